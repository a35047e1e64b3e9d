"""Tables go in as a user would give them, and `broodline run tables` assesses them."""

import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

import pandas as pd
import yaml

from broodline.project import files
from broodline.project.layout import Folder


def assessed(project: Path, name: str, tables: Mapping[str, pd.DataFrame], cores: int) -> dict[str, Folder]:
    """The results of each table, with default settings. What a project already holds is not fitted again."""
    studies = {stock: name if "recruits" in table else f"{name}_aged" for stock, table in tables.items()}
    for study in set(studies.values()):
        fish = pd.concat({x: tables[x] for x in tables if studies[x] == study}, names=["pop"]).reset_index(0)
        values = {"fish": f"data/{study}.csv", **({} if "recruits" in fish else {"hindcast_years": 0})}
        files.update(project / "data" / f"{study}.csv", fish.to_csv(index=False))
        files.update(project / "config" / "studies" / f"{study}.yaml", yaml.safe_dump(values))
    config = {"engine": "embedded", "offline": True, "studies": sorted(set(studies.values()))}
    files.update(project / "config" / "config.yaml", yaml.safe_dump(config))
    command = [sys.executable, "-m", "broodline", "run", "tables", "--cores", str(cores)]
    subprocess.run(command, cwd=project, check=True, stdout=subprocess.DEVNULL)
    return {stock: Folder(project / "results" / study).population(stock) for stock, study in studies.items()}
