"""Pages, and the figures and sections that the families share."""
