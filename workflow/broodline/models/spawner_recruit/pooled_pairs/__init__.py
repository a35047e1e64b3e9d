"""The spawner-recruit pairs of several populations, fitted together."""
