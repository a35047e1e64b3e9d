"""Judging fits: convergence, cross-validation, stacking and forecast scores."""
