"""One population, spawners to recruits, with age structure. docs/model.md has the equations."""
