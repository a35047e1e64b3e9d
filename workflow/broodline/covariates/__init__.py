"""Summaries of a series over a window of each brood year."""
