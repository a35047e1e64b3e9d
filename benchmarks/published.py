"""The published studies' models, ready to fit outside the workflow."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from broodline.engines import embedded
from broodline.engines.choice import program_source
from broodline.inference.fitting import Fitter
from broodline.models import name_for, stan_family
from broodline.pipeline.checking import Checked, check_study
from broodline.pipeline.retrieval import paths_of, retrieve
from broodline.project.settings import Settings, find_study
from broodline.project.study import load_study


def checked(name: str) -> Checked:
    study = load_study(find_study(name))
    return check_study(study, paths_of(retrieve(study, Settings.of_project())))


def load(name: str, folder: Path) -> tuple[dict[str, Any], Fitter]:
    """Each model's definition, and a fitter with the study's settings whose program is built in `folder`."""
    study, unit = load_study(find_study(name)), checked(name).units[""]
    fitter = fitter_of(name_for(study.family, unit.data), folder, **study.get("sampler", {}))
    return {model.name: model.definition for model in unit.models}, fitter


def fitter_of(name: str, folder: Path, **sampler: Any) -> Fitter:
    family = stan_family(name)
    embedded.build(program_source(family.program), folder / family.program)
    return Fitter(family, "embedded", folder / family.program, replace(family.sampler, **sampler))
