"""Find a study's outside files, and record where each came from."""

import json
from dataclasses import asdict
from pathlib import Path

from broodline.pipeline.retrieval import retrieve
from broodline.project import files
from broodline.project.layout import Folder
from broodline.project.settings import Settings
from broodline.project.study import load_study


def run(study: str, settings: str, output: str) -> None:
    files.update(Folder.holding(output).study_path, study)
    copies = retrieve(load_study(Path(study)), Settings(**json.loads(settings)))
    files.write(Path(output), files.to_json({name: asdict(copy) for name, copy in copies.items()}))
