"""Tables go in as a user would give them, and `broodline run tables` assesses them."""

import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

import pandas as pd
import yaml

from broodline.project import files
from broodline.project.layout import Folder


def assessed(project: Path, study: str, tables: Mapping[str, pd.DataFrame], cores: int) -> dict[str, Folder]:
    """The results of each table, with default settings. What a project already holds is not fitted again."""
    fish = pd.concat(tables, names=["pop"]).reset_index(0)
    values = {"fish": f"data/{study}.csv", **({} if "recruits" in fish else {"hindcast_years": 0})}
    files.update(project / "data" / f"{study}.csv", fish.to_csv(index=False))
    files.update(project / "config" / "studies" / f"{study}.yaml", yaml.safe_dump(values))
    files.update(
        project / "config" / "config.yaml",
        yaml.safe_dump({"engine": "embedded", "offline": True, "studies": [study]}),
    )
    command = [sys.executable, "-m", "broodline", "run", "tables", "--cores", str(cores)]
    subprocess.run(command, cwd=project, check=True, stdout=subprocess.DEVNULL)
    return {name: Folder(project / "results" / study).population(name) for name in tables}
