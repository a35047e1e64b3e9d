"""Run reconstruction, pooled spawner-recruit curves and viability. docs/viability.md has the method."""
