"""A pool of pairs is assessed as any other pool is."""

from broodline.models.spawner_recruit.pooled.assess import assess

__all__ = ["assess"]
