"""How far a run has come, worked out from the jobs that start and end."""

import contextlib
from dataclasses import dataclass, field
from pathlib import Path

from broodline.errors import InputError
from broodline.project import files
from broodline.project.layout import RESULTS, Folder

STAGES = {
    "retrieve": "retrieving",
    "prepare": "checking",
    "tabulate_covariates": "checking",
    "compile": "compiling",
    "fit": "fitting",
    "score_fold": "cross-validating",
    "compare": "comparing",
    "hindcast": "hindcasting",
    "simulate_and_fit": "simulating",
}


@dataclass
class Progress:
    root: Path
    studies: list[str]
    running: dict[int, tuple[str, str]] = field(default_factory=dict)  # by job: its study and rule
    outputs: dict[int, Path] = field(default_factory=dict)  # of the fits, by job
    fits: set[Path] = field(default_factory=set)
    stale: set[Path] = field(default_factory=set)
    first_fit: float | None = None
    latest: tuple[str, str] = ("", "")
    fitted: int = 0  # in this run

    def start(self, job: int, rule: str, wildcards: dict[str, str], now: float) -> None:
        self.running[job] = self.latest = (wildcards.get("study", wildcards.get("unit", "")), rule)
        if rule == "fit":
            if self.first_fit is None:
                self.first_fit = now
                self._read_plans()
            self.outputs[job] = Folder(self.root / RESULTS / wildcards["unit"]).fit(wildcards["model"])
            self.stale.add(self.outputs[job])

    def end(self, job: int, ok: bool = True) -> None:
        _, rule = self.running.pop(job, ("", ""))
        if rule == "prepare":
            self._read_plans()
        if ok and job in self.outputs:
            self.stale.discard(self.outputs[job])
            self.fitted += 1

    def line(self, now: float) -> str:
        study, rule = next(reversed(self.running.values()), self.latest)
        parts = [": ".join(filter(None, [study, STAGES.get(rule, "reporting")]))] if rule else []
        if self.fits:
            parts.append(f"{len(self.fits - self.stale)} of {len(self.fits)} fits done")
        if self.fitted and self.stale and self.first_fit is not None:
            left = (now - self.first_fit) / self.fitted * len(self.stale)
            parts.append(f"about {f'{left / 60:.0f} min' if left > 90 else f'{left:.0f} s'} of fitting left")
        return ", ".join(parts)

    def _read_plans(self) -> None:
        for study in self.studies:
            top = Folder(self.root / RESULTS / study)
            with contextlib.suppress(OSError, InputError):
                for name, unit in files.read_json(top.plan).items():
                    folder = top.population(name) if name else top
                    for model in unit.get("models", []):
                        self.fits.add(fit := folder.fit(model))
                        if not fit.is_file() or fit.stat().st_mtime < folder.model(model).stat().st_mtime:
                            self.stale.add(fit)
