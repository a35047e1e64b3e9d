"""Recruitment curves, projection and extinction: arrays in, arrays out."""
