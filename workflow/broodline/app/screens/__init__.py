"""The five steps, a module each. Importing them puts their routes on the blueprint of `app/pages.py`."""

from broodline.app.pages import pages
from broodline.app.screens import choices, data, report, run, table

__all__ = ["choices", "data", "pages", "report", "run", "table"]
