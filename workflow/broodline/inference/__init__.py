"""Fitting a model until it converges, and scoring it."""
