"""Salmon integrated population models, from raw tables to a report."""

__version__ = "0.1.0"
