"""Applying a written reading to a grid of cells, to make the tidy fish table. Nothing here guesses."""
