"""Inputs from outside the project: what they are, where they come from, and their formats."""
