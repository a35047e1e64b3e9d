"""Status, trends and a percentile goal from counts alone. docs/status.md has the methods."""
