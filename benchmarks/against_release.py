"""CPU time to a report, against a release: python -m benchmarks.against_release [COMMIT [CASE...]].

A case is `starter`, `pairs`, `results`, `field` or the name of a study. `pairs` is 20 simulated stocks: their
reports from nothing, a new title on those, and their tables alone from nothing. The other studies are as the
release had them. Both versions run side by side on one core each, with this environment's libraries and the
embedded engine. Set KEEP to a folder to keep what they write.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import yaml

from broodline.project.layout import WORKFLOW
from broodline.project.settings import Settings

STARTER_SEEDS = (1, 2, 3, 4, 5)  # so small a run turns on whether one fit needs a retry
STOCKS, BROODS = 20, 40
STAGES = {
    "fit": "fits",
    "trial": "fits",
    "hindcast": "refits",
    "fold": "refits",
    "assess": "assessing",
    "present": "drawing",
}


class Cost(NamedTuple):
    """Of one run."""

    seconds: float  # of CPU, in the command and all that it starts
    largest: float  # the MB of memory of its largest process
    written: float  # the MB of results afterwards
    stages: Counter[str]  # CPU seconds, as the logs of its jobs give them


Costs = dict[str, Cost]


class Project:
    def __init__(self, code: Path, folder: Path) -> None:
        mirror = next(
            (Path(name).resolve() for name in Settings.of_project().mirrors if Path(name).is_dir()), ""
        )
        self.environment = {
            **os.environ,
            "PYTHONPATH": str(code / "workflow"),
            "BROODLINE_MIRROR": str(mirror),
        }
        self.folder = folder
        folder.mkdir(parents=True)
        self.broodline("init", ".")

    def broodline(self, *words: str) -> tuple[float, float]:
        """The CPU seconds of the command and of all that it starts, and the MB of the largest of them."""
        with (self.folder / "console.txt").open("a") as console:
            command = [sys.executable, "-m", "broodline", *words]
            process = subprocess.Popen(
                command, cwd=self.folder, env=self.environment, stdout=console, stderr=console
            )
            _, process.returncode, usage = os.wait4(process.pid, 0)
        if process.returncode:
            raise RuntimeError((self.folder / "console.txt").read_text()[-3000:])
        return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6

    def run(self, studies: list[str], *targets: str, seed: int = 1) -> Cost:
        config = ["engine=embedded", f"seed={seed}", f"studies=[{','.join(studies)}]"]
        earlier = set(self.logs())
        seconds, largest = self.broodline("run", *targets, "--cores", "1", "--config", *config)
        stages = Counter[str]()
        for log, _ in set(self.logs()) - earlier:
            if found := re.search(r"took (\S+) s of CPU", log.read_text()):
                step = log.stem if log.parent.name == "logs" else log.parent.name
                stages[STAGES.get(step, "other jobs")] += float(found[1])  # type: ignore[assignment]
        written = sum(path.stat().st_size for path in self.folder.glob("results/**/*") if path.is_file())
        return Cost(seconds, largest, written / 1e6, stages)

    def logs(self) -> Iterator[tuple[Path, int]]:
        """Each job's log, and when it was written."""
        return ((log, log.stat().st_mtime_ns) for log in self.folder.glob("results/**/logs/**/*.log"))

    def write_pairs(self, title: str) -> None:
        simulated_pairs(STOCKS).to_csv(self.folder / "data/pairs.csv", index=False)
        study = {"title": title, "fish": "data/pairs.csv", "simulated": True, "pdf": False}
        (self.folder / "config/studies/pairs.yaml").write_text(yaml.safe_dump(study, sort_keys=False))


def simulated_pairs(n_stocks: int) -> pd.DataFrame:
    """Ricker stocks that differ in size and productivity, each seen at both low and high escapements."""
    rng, stocks = np.random.default_rng(1), []
    for k in range(n_stocks):
        alpha, peak = rng.lognormal(np.log(4), 0.3), rng.lognormal(np.log(10_000), 0.8)
        spawners = peak * rng.lognormal(-0.3, 0.6, BROODS)
        recruits = alpha * spawners * np.exp(rng.normal(-spawners / peak, 0.5))
        columns = {"year": 1980 + np.arange(BROODS), "spawners": spawners, "recruits": recruits}
        stocks.append(pd.DataFrame({"stock": f"Stock {k + 1}", **columns}).round())
    return pd.concat(stocks)


def read(path: Path) -> dict:
    return yaml.safe_load(path.read_text())


def studies_of(case: str, release: Path) -> list[str]:
    field = re.search(r"FIELD := (.*)", (release / "Makefile").read_text())
    lists = {
        "results": read(release / "config/config.yaml")["studies"],
        "field": field[1].split(",") if field else [],
    }
    return lists.get(case, [case])


def has_tables_target(code: Path) -> bool:
    return any("rule tables:" in rules.read_text() for rules in code.glob("workflow/rules/*.smk"))


def starter(code: Path, folder: Path) -> Costs:
    """The mean of the seeds."""
    costs = [Project(code, folder / str(seed)).run(["my_stock"], seed=seed) for seed in STARTER_SEEDS]
    seconds, largest, written, stages = zip(*costs, strict=True)
    means = Counter({stage: spent / len(costs) for stage, spent in sum(stages, Counter()).items()})
    return {"starter": Cost(float(np.mean(seconds)), max(largest), float(np.mean(written)), means)}


def pairs(code: Path, folder: Path) -> Costs:
    """A release that cannot make its tables alone needs its whole run for them."""
    project = Project(code, folder / "reports")
    project.write_pairs("Twenty stocks")
    whole = tables = project.run(["pairs"])
    project.write_pairs("Twenty stocks, renamed")
    renamed = project.run(["pairs"])
    if has_tables_target(code):
        project = Project(code, folder / "tables")
        project.write_pairs("Twenty stocks")
        tables = project.run(["pairs"], "tables")
    return {"pairs": whole, "pairs, tables alone": tables, "pairs, a new title": renamed}


def case_named(case: str, release: Path) -> Callable[[Path, Path], Costs]:
    """What to time, given a version's code and an empty folder."""

    def of_studies(code: Path, folder: Path) -> Costs:
        project, studies = Project(code, folder), studies_of(case, release)
        for name in studies:
            shutil.copy(release / f"config/studies/{name}.yaml", folder / "config/studies")
        return {case: project.run(studies)}

    return {"starter": starter, "pairs": pairs}.get(case, of_studies)


def in_words(then: Cost, now: Cost, commit: str) -> str:
    shares = ", ".join(
        f"{stage} {now.stages[stage] / now.seconds:.0%}" for stage in dict.fromkeys(STAGES.values())
    )
    return (
        f"{then.seconds:.1f} CPU s at {commit}, {now.seconds:.1f} now ({now.seconds / then.seconds:.2f})\n"
        f"  Of today's time: {shares}\n"
        f"  Writes {now.written:.0f} MB, against {then.written:.0f}."
        f" Largest job {now.largest:.0f} MB, against {then.largest:.0f}."
    )


def main(commit: str = "ab985ad", *cases: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        release, work = Path(name, "release"), Path(os.environ.get("KEEP", name)).resolve()
        release.mkdir()
        archive = subprocess.run(["git", "-C", WORKFLOW, "archive", commit], check=True, capture_output=True)
        subprocess.run(["tar", "-x", "-C", release], input=archive.stdout, check=True)
        subprocess.run([sys.executable, "-m", "compileall", "-q", release, WORKFLOW / "workflow"], check=True)
        for case in cases or ("starter", "pairs"):
            folders = work / case / "then", work / case / "now"
            with ThreadPoolExecutor() as threads:
                then, now = threads.map(case_named(case, release), (release, WORKFLOW), folders)
            for label in now:
                print(f"{label}: {in_words(then[label], now[label], commit)}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
