"""Proposing the keys that a study has not written, and asking where the table leaves doubt."""
