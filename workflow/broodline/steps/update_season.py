"""Update a study's assessment by the daily counts, which nothing before this step depends on."""

from pathlib import Path

from broodline.assessment import in_season, saving
from broodline.assessment.evidence import FAMILY, write_evidence
from broodline.errors import Place
from broodline.models import daily_counts
from broodline.project import files
from broodline.project.layout import Folder
from broodline.project.study import CATALOG


def run(output: str) -> None:
    folder = Folder.holding(output)
    inputs, assessment = files.read_json(folder.inputs), saving.load(folder, is_updated=False)
    study, name = inputs["study"], inputs["study"][daily_counts.KEY]["counts"]
    counts = Path(inputs["sources"][name.removeprefix(CATALOG)]["path"] if name.startswith(CATALOG) else name)
    seasons = daily_counts.read(counts, study, Place(daily_counts.KEY, key=daily_counts.KEY))
    earlier = list(assessment.tables)
    write_evidence(folder.season_evidence, {FAMILY: in_season.assess(assessment, study, seasons)})
    saving.save_update(folder, assessment, earlier)
