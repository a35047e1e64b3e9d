"""The rows of replication.csv for the values that a study file lists under `published`."""

from decimal import Decimal

import numpy as np

from broodline.errors import InputError, suggest
from broodline.models import family_named, name_for
from broodline.models.protocols import Derives
from broodline.outputs.analysis import Analysis
from broodline.studies.replication import Check, judged, sd_from


def replicate(analysis: Analysis) -> list[Check]:
    family, rows = (
        family_named(name_for(analysis.study["family"], analysis.data)),
        analysis.table("parameters"),
    )
    medians: dict[tuple[str, int | None], dict[str, float]] = {}
    checks = []
    for name, entry in analysis.study["published"].items():
        year, quantity = entry.get("review"), entry.get("quantity", name)
        first = "as_published" if "as_published" in analysis.models else analysis.verdict["featured"]
        models = analysis.verdict["weighted"] if year else list(rows["model"].unique())
        if (model := entry.get("model", models[0] if year and first not in models else first)) not in models:
            raise InputError(f'published.{name}: "{model}" is not a model. {suggest(model, models)}')
        if year and year not in analysis.inputs["review"]:
            raise InputError(f"published.{name}: there is no review of {year}. Add that year to `review`.")
        if (model, year) not in medians:
            derived = {}
            if isinstance(family, Derives):
                derived = family.derived(analysis, model, year)
            own = {} if year else rows[rows["model"] == model].set_index("parameter")["median"].to_dict()
            medians[model, year] = {**{key: float(np.median(x)) for key, x in derived.items()}, **own}
        if quantity not in (ours := medians[model, year]):
            raise InputError(f'published: {model} has no "{quantity}". {suggest(quantity, ours)}')
        median, limits = entry["median"], [entry[key] for key in ("lower", "upper") if key in entry]
        sd = sd_from(median, *limits, mass=entry.get("interval", 0.95)) if limits else None
        digit = 10.0 ** min(int(Decimal(str(median)).as_tuple().exponent), 0) if median % 1 else 0.0
        checks.append(judged(name, median, ours[quantity], digit=digit, sd=sd, note=f"In {model}."))
    return checks
