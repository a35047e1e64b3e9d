"""Where things are: the workflow's own files, and a project's inputs and results."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from broodline.project.text import slug

PACKAGE = Path(__file__).resolve().parents[1]
LAUNCH = PACKAGE / "pipeline" / "launch.py"
WORKFLOW = PACKAGE / "bundle" if (PACKAGE / "bundle").is_dir() else PACKAGE.parents[1]
SNAKEFILE = WORKFLOW / "Snakefile"
SCHEMAS = WORKFLOW / "workflow" / "schemas"
STAN = WORKFLOW / "stan"

RESOURCES = Path("resources")
REFRESH_LOG = RESOURCES / "refreshed.txt"
RESULTS = Path("results")
PROGRAMS = RESULTS / ".programs"
COMPARISON_TABLES = {
    "comparison": "model_comparison",
    "points": "loo_points",
}  # a verdict's, as named on disk


def without_outside_paths(paths: Iterable[str]) -> Callable[[str], str]:
    """A function that cuts those of these paths that lie outside the project down to their file's name.

    A report is sent to others, to whom such a path means nothing and may give away too much.
    """
    outside = [path for path in paths if Path(path).is_absolute() or ".." in Path(path).parts]

    def shortened(text: str) -> str:
        for path in sorted(outside, key=len, reverse=True):
            for spelling in (path, str(Path(path))):  # on Windows, with either kind of slash
                text = text.replace(spelling, Path(path).name)
        return text

    return shortened


@dataclass(frozen=True)
class Folder:
    """The results of a study, or of one population in a study of several."""

    root: Path

    @classmethod
    def holding(cls, work_file: str) -> "Folder":
        return cls(Path(work_file).parents[1])

    @property
    def study_path(self) -> Path:
        """Holds the path of the study file."""
        return self.root / "work" / "study.txt"

    @property
    def sources(self) -> Path:
        """Which copy of each outside file the study reads."""
        return self.root / "work" / "sources.json"

    @property
    def plan(self) -> Path:
        """What there is to fit and report: written for a study, and read by the rules."""
        return self.root / "work" / "plan.json"

    @property
    def inputs(self) -> Path:
        """The study file, tidy tables and covariates, as the report needs them."""
        return self.root / "work" / "inputs.json"

    @property
    def wording(self) -> Path:
        """The title and description, which only the documents depend on."""
        return self.root / "work" / "wording.json"

    @property
    def drawing(self) -> Path:
        """The study's keys that only its figures depend on. Its populations share the file."""
        return (self.study if self.is_population else self).root / "work" / "drawing.json"

    @property
    def replication(self) -> Path:
        return self.root / "work" / "replication.json"

    @property
    def comparison(self) -> Path:
        return self.root / "work" / "comparison.json"

    @property
    def ensemble(self) -> Path:
        """Every year's forecast by the members that need no fit."""
        return self.root / "work" / "ensemble.json"

    @property
    def trial(self) -> Path:
        """The job of a fit that comes before the models', where the family asks for one."""
        return self.root / "work" / "trial.json"

    @property
    def changes(self) -> Path:
        """What that trial changes in every model's definition."""
        return self.root / "work" / "changes.json"

    @property
    def assessment(self) -> Path:
        return self.root / "work" / "assessment.json"

    @property
    def evidence(self) -> Path:
        """What the report shows beyond the assessment."""
        return self.root / "work" / "evidence.json"

    @property
    def page(self) -> Path:
        return self.root / "work" / "page.json"

    @property
    def season(self) -> Path:
        """The assessment as the daily counts have updated it, if the study has any."""
        return self.root / "work" / "season.json"

    @property
    def season_evidence(self) -> Path:
        return self.root / "work" / "season_evidence.json"

    @property
    def season_page(self) -> Path:
        return self.root / "work" / "season_page.json"

    @property
    def gallery(self) -> Path:
        """An empty folder that stands for figures/ in Snakemake's own report."""
        return self.root / "work" / "gallery"

    @property
    def pdf_list(self) -> Path:
        """The figures that were last saved as PDF on request."""
        return self.root / "work" / "pdf.txt"

    @property
    def report(self) -> Path:
        return self.root / "report.html"

    @property
    def word(self) -> Path:
        return self.root / "report.docx"

    @property
    def memo(self) -> Path:
        return self.root / "memo.docx"

    @property
    def excel(self) -> Path:
        return self.root / "results.xlsx"

    @property
    def documents(self) -> list[Path]:
        """Those that are written from the report, on request."""
        return [self.memo, self.word, self.excel]

    @property
    def futures(self) -> Path:
        return self.root / "futures.nc"

    @property
    def figures(self) -> Path:
        return self.root / "figures"

    def table(self, name: str) -> Path:
        return self.root / "tables" / f"{name}.csv"

    def model(self, name: str) -> Path:
        """Everything that decides one model's draws."""
        return self.root / "work" / "models" / f"{slug(name)}.json"

    def fit(self, name: str) -> Path:
        return self.root / "fits" / f"{slug(name)}.nc"

    def hindcast(self, model: str, year: int) -> Path:
        return self.root / "work" / "hindcasts" / f"{slug(model)}.{year}.json"

    def rescore(self, model: str) -> Path:
        """The full score of a model that was fitted before it had a rival."""
        return self.root / "work" / "rescores" / f"{slug(model)}.json"

    def folds(self, model: str, folds: int) -> list[Path]:
        return [self.root / "work" / "folds" / f"{slug(model)}.{fold}.{folds}.json" for fold in range(folds)]

    @property
    def is_population(self) -> bool:
        return self.root.parent.name == "populations" and self.study.inputs.is_file()

    @property
    def study(self) -> "Folder":
        """Of a population's folder: that of its study."""
        return Folder(self.root.parents[1])

    def population(self, name: str) -> "Folder":
        return Folder(self.root / "populations" / slug(name))
