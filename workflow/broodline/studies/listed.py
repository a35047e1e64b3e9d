"""The rows of replication.csv for the values that a study file lists under `published`."""

from decimal import Decimal

import numpy as np

from broodline.errors import InputError, suggest
from broodline.models import family_named, name_for
from broodline.models.family import StanFamily
from broodline.outputs.results import Results
from broodline.studies.replication import Check, judged, sd_from


def replicate(results: Results) -> list[Check]:
    family, rows = family_named(name_for(results.study["family"], results.data)), results.table("parameters")
    medians: dict[str, dict[str, float]] = {}
    checks = []
    for name, entry in results.study["published"].items():
        first = "as_published" if "as_published" in results.models else results.verdict["featured"]
        if (model := entry.get("model", first)) not in set(rows["model"]):
            raise InputError(f'published.{name}: "{model}" is not a model. {suggest(model, rows["model"])}')
        if model not in medians:
            derived = family.derived(results, model) if isinstance(family, StanFamily) else {}
            own = rows[rows["model"] == model].set_index("parameter")["median"].to_dict()
            medians[model] = {**{key: float(np.median(x)) for key, x in derived.items()}, **own}
        if name not in medians[model]:
            raise InputError(f'published: {model} has no "{name}". {suggest(name, medians[model])}')
        median, limits = entry["median"], [entry[key] for key in ("lower", "upper") if key in entry]
        sd = sd_from(median, *limits, mass=entry.get("interval", 0.95)) if limits else None
        digit = 10.0 ** min(int(Decimal(str(median)).as_tuple().exponent), 0) if median % 1 else 0.0
        checks.append(judged(name, median, medians[model][name], digit=digit, sd=sd, note=f"In {model}."))
    return checks
