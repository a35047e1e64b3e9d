"""Next year's return from past returns, with no spawners and no sampler. docs/forecasts.md has the method."""
