"""Spawner-recruit pairs with no ages, fitted as a regression."""
