"""Several populations fitted together, with parameters drawn about common means."""
