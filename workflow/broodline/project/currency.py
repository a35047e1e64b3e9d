"""Whether a report is of a study as it now stands."""

from broodline.project import files
from broodline.project.layout import Folder

EARLIER = (
    "This result is from an earlier run. The study or its data have changed since, and no run with them has"
    " finished. Run it again."
)


def is_earlier(folder: Folder, assessed: str) -> bool:
    """Snakemake removes what a failed job should have written, and `assessed` is a checksum of inputs."""
    if not assessed:  # of a calibration, or of a release that kept no such record
        return False
    study = folder if folder.root.parent.name != "populations" or folder.plan.is_file() else folder.study
    prepared = all(path.is_file() for path in (study.sources, study.plan, folder.inputs))
    return not prepared or files.checksum(folder.inputs.read_bytes()) != assessed
