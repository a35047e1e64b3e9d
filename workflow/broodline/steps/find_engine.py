"""Name the build of the spawner-recruit program that the engine here makes."""

from pathlib import Path

from broodline.engines.choice import choose_engine
from broodline.project import files


def run(setting: str, output: str) -> None:
    files.write(Path(output), files.to_json({"build": choose_engine(setting).build_name("spawner_recruit")}))
