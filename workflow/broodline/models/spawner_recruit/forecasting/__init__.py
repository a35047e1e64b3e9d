"""Forecasts from a fit, hindcasts, and the returns that the ensemble works from."""
