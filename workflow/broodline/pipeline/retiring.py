"""Moving files that are not present results to retired/, where they are neither lost nor taken for current.

No step removes a file. After each, its job retires what the step did not write in its own places.
"""

import filecmp
import itertools
from collections.abc import Iterable, Iterator
from pathlib import Path

from broodline.project import files
from broodline.project.layout import COMPARISON_TABLES, Folder

SEASON_TABLES = ("in_season", "in_season_hindcasts", "summary")


def retire(paths: Iterable[Path]) -> None:
    """Each goes to the retired/ of its study or population. A namesake there is kept, under a number."""
    for path in sorted(paths):
        in_population = len(path.parts) > 4 and path.parts[2] == "populations"
        root = Path(*path.parts[: 4 if in_population else 2])
        target = root / "retired" / path.relative_to(root)
        target.parent.mkdir(parents=True, exist_ok=True)
        if target.exists() and not filecmp.cmp(path, target, shallow=False):
            numbered = (target.with_stem(f"{target.stem}.{number}") for number in itertools.count(1))
            target.rename(next(free for free in numbered if not free.exists()))
        files.replace(path, target)


def after_step(step: str, output: Path, written: set[Path]) -> None:
    if step in _LEFT_BY:
        unit = Folder(output.parent) if step == "write_report" else Folder.holding(str(output))
        candidates = set(_LEFT_BY[step](unit, written))
        retire(path for path in candidates - written if path.exists())


def _unplanned(study: Folder, written: set[Path]) -> Iterator[Path]:
    """The populations, fits and records that a study no longer asks for."""
    plans = {
        study.population(name) if name else study: unit for name, unit in files.read_json(study.plan).items()
    }
    plans |= {page: {} for page in _pages(study)}
    yield from (path for path in study.root.glob("populations/*") if Folder(path) not in plans)
    for folder, plan in plans.items():
        models = plan.get("models", [])
        yield from set(folder.root.glob("fits/*.nc")) - {folder.fit(model) for model in models}
        yield from (folder.ensemble, folder.trial)
        if not models:
            yield folder.comparison
        if not plan.get("trial"):
            yield folder.changes


def _tables(unit: Folder, written: set[Path]) -> Iterator[Path]:
    """All but those of other steps."""
    inputs, earlier = files.read_json(unit.inputs), []
    if inputs["models"]:
        compared = files.read_json(unit.comparison)["tables"]
        earlier = ["covariates", *(COMPARISON_TABLES.get(name, name) for name in compared)]
    if inputs.get("replicated"):
        earlier.append("replication")
    if _is_in_season(unit):
        earlier += SEASON_TABLES
    else:
        yield from (unit.season, unit.season_evidence, unit.season_page)
    for folder in (unit, *_pages(unit)):
        yield from set(folder.root.glob("tables/*.csv")) - {unit.table(name) for name in earlier}


def _of_an_earlier_page(unit: Folder, written: set[Path]) -> Iterator[Path]:
    """A PDF that was made on request stays while its figure is unchanged."""
    for folder in (unit, *_pages(unit)):
        figures = set(folder.figures.glob("*.p[nd][gf]"))
        figures -= set(folder.figures.glob("in_season*")) if _is_in_season(unit) else set()
        yield from (*folder.documents, *(path for path in figures if path.suffix == ".png"))
        for pdf in (path for path in figures if path.suffix == ".pdf"):
            png = pdf.with_suffix(".png")
            if png not in written or png.stat().st_mtime_ns > pdf.stat().st_mtime_ns:
                yield pdf


def _of_an_earlier_day(unit: Folder, written: set[Path]) -> Iterator[Path]:
    yield from (*unit.documents, *unit.figures.glob("in_season*"))


def _of_an_earlier_report(unit: Folder, written: set[Path]) -> Iterator[Path]:
    return (path for folder in (unit, *_pages(unit)) for path in folder.documents)


def _is_in_season(unit: Folder) -> bool:
    return "in_season" in files.read_json(unit.inputs)["study"]


def _pages(unit: Folder) -> list[Folder]:
    """The populations that have no jobs of their own, and whose results the study's jobs write."""
    return [unit.population(name) for name in files.read_json(unit.inputs).get("pages", [])]


_LEFT_BY = {
    "prepare": _unplanned,
    "assess": _tables,
    "present": _of_an_earlier_page,
    "present_season": _of_an_earlier_day,
    "write_report": _of_an_earlier_report,
}
