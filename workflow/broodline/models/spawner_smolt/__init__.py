"""Several populations, from spawners through eggs and smolts. docs/spawner-smolt.md has the equations."""
