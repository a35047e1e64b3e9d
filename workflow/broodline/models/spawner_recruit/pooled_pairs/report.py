"""A pool of pairs has the overview of any other pool."""

from broodline.models.spawner_recruit.pooled.report import present

__all__ = ["present"]
