"""How far a run has come, worked out from the jobs that start and end."""

import contextlib
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from broodline.errors import InputError
from broodline.pipeline import builds
from broodline.project import files
from broodline.project.layout import RESULTS, Folder

STAGES = {
    "retrieve": "retrieving",
    "prepare": "checking",
    "compile": "compiling",
    "trial": "fitting",
    "fit": "fitting",
    "score_fold": "cross-validating",
    "compare": "comparing",
    "await_ranking": "comparing",
    "hindcast": "hindcasting",
    "assess": "assessing",
    "update_season": "assessing",
    "simulate_and_fit": "simulating",
    "rescore": "cross-validating",
    "present": "drawing",
    **dict.fromkeys(("write_word", "write_memo", "write_excel"), "writing the documents"),
}
SAMPLING = ("trial", "fit", "rescore", "score_fold", "hindcast")


def stage_of(rule: str) -> str:
    return STAGES.get(rule, "reporting")


@dataclass(frozen=True)
class Snapshot:
    """Where a run stands at one moment."""

    unit: str = ""  # the study or population of the latest job
    stage: str = ""
    fits_done: int = 0
    fits: int = 0
    seconds_left: float | None = None  # of fitting, in the studies that have finished a fit
    untimed: int = 0  # studies that wait to be fitted, and have finished no fit
    compiling: str = ""  # what the program that CmdStan is compiling will take

    @property
    def line(self) -> str:
        return f"{self.unit}: {self.activity}" if self.unit else self.activity

    @property
    def activity(self) -> str:
        parts = [self.stage] if self.stage else []
        if self.compiling:
            whose = "which" if self.stage == stage_of("compile") else "and compiling, which"
            parts.append(f"{whose} takes {self.compiling}")
        if self.fits:
            parts.append(f"{self.fits_done} of {self.fits} fits done")
        if (left := self.seconds_left) is not None:
            parts.append(f"about {f'{left / 60:.0f} min' if left > 90 else f'{left:.0f} s'} of fitting left")
            if self.untimed:
                parts.append(
                    f"and {self.untimed} {'study' if self.untimed == 1 else 'studies'} not yet timed"
                )
        return ", ".join(parts)


@dataclass
class Progress:
    root: Path
    studies: list[str]
    running: dict[int, tuple[str, str]] = field(default_factory=dict)  # by job: its study and rule
    outputs: dict[int, Path] = field(default_factory=dict)  # of the fits, by job
    compiling: dict[int, str] = field(default_factory=dict)  # by job: what it will take
    fits: set[Path] = field(default_factory=set)
    stale: set[Path] = field(default_factory=set)
    cuts: set[Path] = field(default_factory=set)  # the populations' parts of pooled fits, which take no time
    latest: tuple[str, str] = ("", "")
    fitted: Counter[str] = field(default_factory=Counter)  # in this run, by study
    spent: dict[str, float] = field(default_factory=dict)  # seconds of fitting, by study
    clock: float = 0.0

    def start(self, job: int, rule: str, wildcards: dict[str, str], now: float) -> None:
        self._charge(now)
        self.running[job] = self.latest = (wildcards.get("study", wildcards.get("unit", "")), rule)
        if rule == "compile" and (cost := builds.cost_in_words(wildcards.get("build", ""))):
            self.compiling[job] = cost
        if rule == "fit":
            if not self.outputs:
                self._read_plans()
            self.outputs[job] = Folder(self.root / RESULTS / wildcards["unit"]).fit(wildcards["model"])
            self.stale.add(self.outputs[job])

    def end(self, job: int, now: float, ok: bool = True) -> None:
        self._charge(now)
        _, rule = self.running.pop(job, ("", ""))
        self.compiling.pop(job, None)
        if rule == "prepare":
            self._read_plans()
        if ok and job in self.outputs:
            self.stale.discard(self.outputs[job])
            if self.outputs[job] not in self.cuts:
                self.fitted[self._study(self.outputs[job])] += 1

    def snapshot(self, now: float) -> Snapshot:
        """Each study goes on at its own pace. One can be a hundred times another's, so none is guessed."""
        self._charge(now)
        unit, rule = next(reversed(self.running.values()), self.latest)
        waiting = Counter(map(self._study, self.stale - self.cuts))
        timed = [study for study in waiting if study in self.fitted]
        left = sum(waiting[study] * self.spent.get(study, 0.0) / self.fitted[study] for study in timed)
        return Snapshot(
            unit=unit,
            stage=stage_of(rule) if rule else "",
            fits_done=len(self.fits - self.stale),
            fits=len(self.fits),
            seconds_left=left if timed else None,
            untimed=len(waiting) - len(timed),
            compiling=next(reversed(self.compiling.values()), ""),
        )

    def _charge(self, now: float) -> None:
        """Share the time since the last event among the jobs that were sampling."""
        sampling = [unit.partition("/")[0] for unit, rule in self.running.values() if rule in SAMPLING]
        for study in sampling:
            self.spent[study] = self.spent.get(study, 0.0) + (now - self.clock) / len(sampling)
        self.clock = now

    def _study(self, fit: Path) -> str:
        return fit.relative_to(self.root / RESULTS).parts[0]

    def _read_plans(self) -> None:
        for study in self.studies:
            top = Folder(self.root / RESULTS / study)
            with contextlib.suppress(OSError, InputError):
                for name, unit in files.read_json(top.plan).items():
                    folder = top.population(name) if name else top
                    for model in unit.get("models", []):
                        self.fits.add(fit := folder.fit(model))
                        if unit.get("pooled"):
                            self.cuts.add(fit)
                        if not fit.is_file() or fit.stat().st_mtime < folder.model(model).stat().st_mtime:
                            self.stale.add(fit)
