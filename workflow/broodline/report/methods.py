"""A methods section, written from the study: its data, model, priors and references."""

from pathlib import Path

import pandas as pd
import yaml

from broodline import __version__
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.project.layout import without_outside_paths
from broodline.project.text import count, listing, sentence
from broodline.words import names

TEXTS: Json = yaml.safe_load(Path(__file__).with_name("methods.yaml").read_bytes())


def of(analysis: Analysis) -> dict[str, list[str]]:
    """Paragraphs by heading. An overview of populations fitted alone is described by its first one."""
    fitted = (
        analysis
        if "data" in analysis.inputs
        else Analysis(analysis.folder.population(analysis.populations[0]))
    )
    topics = [topic for topic in _topics(analysis, fitted) if topic in TEXTS["topics"]]
    cited = {key for topic in topics for key in TEXTS["topics"][topic].get("cites", [])}
    with names.of(fitted):
        found = {
            "Methods": [
                f"Broodline {__version__} made this analysis, from the seed {analysis.inputs['seed']}."
            ],
            "Data and their credit": _data(analysis, fitted),
            "The model": [
                *_candidates(analysis, fitted),
                *(TEXTS["topics"][topic]["text"] for topic in topics),
            ],
            "Priors": _priors(analysis, fitted),
            "References": sorted(TEXTS["references"][key] for key in cited),
        }
    return {heading: paragraphs for heading, paragraphs in found.items() if paragraphs}


def _topics(analysis: Analysis, fitted: Analysis) -> list[str]:
    study, family = analysis.study, analysis.study["family"]
    tables = {path.stem for one in (analysis, fitted) for path in one.folder.root.glob("tables/*.csv")}
    topics = [family]
    if family == "spawner_recruit":
        analyses = [fitted, *(Analysis(analysis.folder.population(name)) for name in analysis.populations)]
        about = [model["about"] for one in analyses for model in one.models.values()]
        shapes = {"pairs" if "recruits" in x.inputs["data"]["fish"] else family for x in analyses}
        topics = [*sorted(shapes), *(x.get(key) for key in ("recruitment", "errors") for x in about)]
        if study.get("pooling") == "partial":
            topics.append("pooled_pairs" if "pairs" in shapes else "pooled")
            topics += ["slopes"] if any("slopes" in x for x in about) else []
            topics += ["groups"] if "groups" in study else []
        if any("productivities" in x for x in about):
            topics.append("both_productivities")
        if study.get("fishery") == "shared":
            topics.append("shared")
        topics += [key for key in TEXTS["options"] if study.get(key)]
        if "random_walk" in study.get("productivity", ""):
            topics.append("random_walk")
    topics += [
        name
        for name in TEXTS["tables"]
        if name in tables and (name != "loo_points" or len(fitted.models) > 1)
    ]
    return list(dict.fromkeys(topics))


def _data(analysis: Analysis, fitted: Analysis) -> list[str]:
    sources = analysis.inputs["sources"]
    inside = without_outside_paths(source["path"] for source in sources.values())
    found = [
        f"{inside(name)}: {source.get('credit') or 'supplied by the authors of this study'}."
        for name, source in sources.items()
    ]
    if "data" in analysis.inputs and "year" in (fish := analysis.data.get("fish", pd.DataFrame())):
        n = fish["pop"].nunique() if "pop" in fish else 1
        found.insert(
            0, f"The data are of {count(n, 'population')}, from {fish['year'].min()} to {fish['year'].max()}."
        )
    for kind, used in (
        ("covariates tried", fitted.covariates),
        ("predictors of the return", fitted.predictors),
    ):
        if used:
            found.append(f"The {kind} were: {'; '.join(map(names.covariate, used))}.")
    return found


def _candidates(analysis: Analysis, fitted: Analysis) -> list[str]:
    if not fitted.models or "convergence" not in fitted.verdict["tables"]:
        return []
    if fitted is not analysis:
        return [
            f"Each of the {len(analysis.populations)} populations was fitted alone, and has its own report."
        ]
    n = len(fitted.models)
    listed = f": {names.models(fitted.models, 8)}" if n <= 8 else ""
    return [f"{count(n, 'model').capitalize()} {'was' if n == 1 else 'were'} fitted{listed}."]


def _priors(analysis: Analysis, fitted: Analysis) -> list[str]:
    if not (path := analysis.folder.table("priors")).is_file():
        has_own = fitted.folder.table("priors").is_file()
        return ["Each population's own report gives its priors."] if has_own else []
    table = pd.read_csv(path).groupby("parameter", sort=False)["prior"].unique()
    return [
        f"{sentence(names.parameter(name))} ({name}): {listing(priors)}." for name, priors in table.items()
    ]
