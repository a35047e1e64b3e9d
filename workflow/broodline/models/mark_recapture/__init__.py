"""Survival and breeding of marked fish. docs/mark-recapture.md has the equations."""
