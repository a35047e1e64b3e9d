"""Modules that have moved since they were released. The old path gives the very same module."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "checking": "pipeline.checking",
    "documents": "project.documents",
    "files": "project.files",
    "fitting": "inference.fitting",
    "layout": "project.layout",
    "models.extinction": "dynamics.extinction",
    "models.integration": "densities.integration",
    "models.likelihood": "densities.likelihood",
    "models.priors": "densities.priors",
    "models.projection": "dynamics.projection",
    "models.recruitment": "dynamics.recruitment",
    "models.spawner_recruit.conditional": "models.spawner_recruit.scoring.conditional",
    "models.spawner_recruit.forecast": "models.spawner_recruit.forecasting.forecast",
    "models.spawner_recruit.hindcast": "models.spawner_recruit.forecasting.hindcast",
    "models.spawner_recruit.loo": "models.spawner_recruit.scoring.loo",
    "models.spawner_recruit.stock": "models.spawner_recruit.inputs.stock",
    "outcome": "pipeline.outcome",
    "report.closing": "pipeline.closing",
    "results": "outputs.results",
    "retrieval": "pipeline.retrieval",
    "saved": "outputs.saved",
    "settings": "project.settings",
    "steps.build": "steps.compile",
    "steps.calibrate": "steps.simulate_and_fit",
    "steps.fold": "steps.score_fold",
    "steps.index": "steps.write_index",
    "steps.judge": "steps.judge_calibration",
    "steps.publish": "steps.write_report",
    "steps.tabulate": "steps.tabulate_covariates",
    "study": "project.study",
    "tables.fish": "tables.stock.fish",
    "tables.grid": "tables.files.grid",
    "tables.numbers": "tables.files.numbers",
    "text": "project.text",
    "wiring": "pipeline.wiring",
}


class Finder:
    """Finds and loads what MOVED lists."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, rest = name.partition(".")
        return ModuleSpec(name, self) if package == "broodline" and rest in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(f"broodline.{MOVED[module.__name__.partition('.')[2]]}")
