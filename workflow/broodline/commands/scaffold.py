"""The files that let plain `snakemake` run a project."""

from pathlib import Path

from broodline.project import files
from broodline.project.layout import WORKFLOW

STARTER = Path(__file__).with_name("starter")
PROFILE = "profiles/default/config.yaml"


def add_snakefile(folder: Path) -> bool:
    """Write a Snakefile and its profile, unless the folder has a workflow already. True if it had none."""
    if any((folder / name).exists() for name in ("Snakefile", "workflow/Snakefile")):
        return False
    files.write(folder / "Snakefile", (STARTER / "Snakefile").read_bytes())
    if not (folder / PROFILE).exists():
        files.write(folder / PROFILE, (WORKFLOW / PROFILE).read_bytes())
    return True
