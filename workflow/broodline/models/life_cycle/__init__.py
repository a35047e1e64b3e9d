"""Redd counts through a dammed migration corridor. docs/life-cycle.md has the equations."""
