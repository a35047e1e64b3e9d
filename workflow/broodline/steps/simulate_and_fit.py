"""Simulate and fit one batch of calibration data sets."""

import json
import logging
from dataclasses import replace
from pathlib import Path

from broodline.calibration import power, sbc
from broodline.inference.fitting import Fitter
from broodline.models import stan_family
from broodline.project import files

log = logging.getLogger(__name__)


def run(built: str, settings_text: str, output: str) -> None:
    settings, family = json.loads(settings_text), stan_family("spawner_recruit")
    engine = Path(built).name.split("-")[1]
    fitter = Fitter(family, engine, Path(built), replace(family.sampler, **settings["sampler"]))
    kind, effect, first, stop = Path(output).stem.split("_")
    rows = []
    for index in range(int(first), int(stop)):
        seed = files.seed_for(settings["seed"], kind, effect, index)
        log.info("Data set %d", index)
        rows += (
            sbc.one_set(fitter, index, seed) if kind == "sbc" else power.one_set(fitter, float(effect), seed)
        )
    files.write(Path(output), files.to_json({kind: rows}))
