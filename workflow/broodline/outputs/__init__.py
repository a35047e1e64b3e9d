"""Saved fits, and a study's results as later steps read them."""
