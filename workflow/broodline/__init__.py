"""Salmon integrated population models, from raw tables to a report."""

import sys

from broodline.moved import Finder

__version__ = "0.1.0"

sys.meta_path.append(Finder())
