"""How many data sets of each kind there are, and in which batches. Light enough for the Snakefile."""

from broodline.project.files import Json
from broodline.project.layout import RESULTS, Folder

FOLDER = Folder(RESULTS / "_calibration")  # no study can have this name
DEFAULTS: Json = {"sbc_sets": 400, "null_sets": 150, "effect_sets": 25, "effects": [0.2, 0.4, 0.6, 0.8]}
BATCH = 25


def batches(settings: Json) -> list[str]:
    """Names of the form <kind>_<true effect>_<first data set>_<one past the last>."""
    sizes = {**DEFAULTS, **settings}
    kinds = {"sbc_0": sizes["sbc_sets"], "power_0": sizes["null_sets"]}
    kinds |= {f"power_{effect:g}": sizes["effect_sets"] for effect in sizes["effects"]}
    return [
        f"{kind}_{first}_{min(first + BATCH, n)}" for kind, n in kinds.items() for first in range(0, n, BATCH)
    ]
