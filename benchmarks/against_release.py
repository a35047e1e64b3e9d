"""CPU time to a report, against a release: python -m benchmarks.against_release [COMMIT [CASE...]].

A case is `starter`, `results`, `field` or the name of a study. The studies and curves are those that the
release had. Both versions run from nothing, side by side on one core each, with this environment's libraries
and the embedded engine. Set KEEP to a folder to keep what they write.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import yaml

from broodline.project.layout import WORKFLOW
from broodline.project.settings import Settings

STARTER_SEEDS = (1, 2, 3, 4, 5)  # so small a run turns on whether one fit needs a retry
SAVINGS = ("pdf", "hindcast_models")  # without these keys a study writes all that it did in the release
STAGES = {
    "fit": "fits",
    "trial": "fits",
    "hindcast": "refits",
    "fold": "refits",
    "assess": "reports",
    "present": "reports",
}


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
        self.code, self.folder, self.largest = code, folder, 0.0
        folder.mkdir(parents=True)
        self.broodline("init", ".")

    def broodline(self, *words: str) -> float:
        """The CPU seconds of the command and of all that it starts."""
        with (self.folder / "console.txt").open("a") as console:
            command = [sys.executable, "-m", "broodline", *words]
            process = subprocess.Popen(
                command, cwd=self.folder, env=self.environment, stdout=console, stderr=console
            )
            _, process.returncode, usage = os.wait4(process.pid, 0)
        if process.returncode:
            raise RuntimeError((self.folder / "console.txt").read_text()[-3000:])
        self.largest = max(self.largest, usage.ru_maxrss * 1024 / 1e6)
        return usage.ru_utime + usage.ru_stime

    def take(self, studies: list[str], release: Path) -> None:
        for name in studies:
            own, then = (read(code / f"config/studies/{name}.yaml") for code in (self.code, release))
            own.pop("recruitment", None)
            own |= {"recruitment": then["recruitment"]} if "recruitment" in then else {}
            (self.folder / f"config/studies/{name}.yaml").write_text(yaml.safe_dump(own, sort_keys=False))

    def run(self, studies: list[str], seed: int) -> float:
        config = ["engine=embedded", f"seed={seed}", f"studies=[{','.join(studies)}]"]
        return self.broodline("run", "--cores", "1", "--config", *config)

    def by_stage(self) -> Counter[str]:
        """CPU seconds, as each job's log gives them."""
        spent = Counter[str]()
        for log in self.folder.glob("results/**/logs/**/*.log"):
            if found := re.search(r"took (\S+) s of CPU", log.read_text()):
                step = log.stem if log.parent.name == "logs" else log.parent.name
                spent[STAGES.get(step, "other jobs")] += float(found[1])  # type: ignore[assignment]
        return spent

    def megabytes(self) -> float:
        return sum(path.stat().st_size for path in self.folder.glob("results/**/*") if path.is_file()) / 1e6

    def more_for_everything(self, studies: list[str], seed: int) -> float:
        """What it would have added to write every file. The fits would be the same, so they are kept."""
        before = self.by_stage().total()
        for path in self.folder.glob("config/studies/*.yaml"):
            kept = {key: value for key, value in read(path).items() if key not in SAVINGS}
            path.write_text(yaml.safe_dump(kept, sort_keys=False))
        for figures in list(self.folder.glob("results/**/figures")):
            shutil.rmtree(figures)
        self.run(studies, seed)
        return self.by_stage().total() - before


def read(path: Path) -> dict:
    return yaml.safe_load(path.read_text())


def studies_of(case: str, release: Path) -> list[str]:
    field = re.search(r"FIELD := (.*)", (release / "Makefile").read_text())
    lists = {
        "results": read(release / "config/config.yaml")["studies"],
        "field": field[1].split(",") if field else [],
    }
    return lists.get(case, [case])


def measure(case: str, seed: int, release: Path, folder: Path) -> Counter[str]:
    then, now = Project(release, folder / "then"), Project(WORKFLOW, folder / "now")
    studies = ["my_stock"] if case == "starter" else studies_of(case, release)
    for project in (then, now) if case != "starter" else ():
        project.take(studies, release)
    with ThreadPoolExecutor() as threads:
        earlier = threads.submit(then.run, studies, seed)
        found = {"now": now.run(studies, seed), "MB now": now.megabytes(), **now.by_stage()}
        found["everything"] = found["now"] + now.more_for_everything(studies, seed)
        found |= {"then": earlier.result(), "MB then": then.megabytes()}
    return Counter(found | {"largest then": then.largest, "largest now": now.largest})


def main(commit: str = "bfeee7b", *cases: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        release, work = Path(name, "release"), Path(os.environ.get("KEEP", name)).resolve()
        release.mkdir()
        archive = subprocess.run(["git", "-C", WORKFLOW, "archive", commit], check=True, capture_output=True)
        subprocess.run(["tar", "-x", "-C", release], input=archive.stdout, check=True)
        subprocess.run([sys.executable, "-m", "compileall", "-q", release, WORKFLOW / "workflow"], check=True)
        for case in cases or ("starter", "results", "field"):
            seeds = STARTER_SEEDS if case == "starter" else (1,)
            total = sum(
                (measure(case, seed, release, work / f"{case}-{seed}") for seed in seeds), Counter[str]()
            )
            x = {key: value / len(seeds) for key, value in total.items()}
            shares = ", ".join(
                f"{stage} {x.get(stage, 0) / x['now']:.0%}" for stage in dict.fromkeys(STAGES.values())
            )
            print(
                f"{case}: {x['then']:.1f} CPU s at {commit}, {x['now']:.1f} now ({x['now'] / x['then']:.2f}),"
                f" and {x['everything']:.1f} with every file ({x['everything'] / x['then']:.2f})\n"
                f"  Of today's time: {shares}\n"
                f"  Writes {x['MB now']:.0f} MB, against {x['MB then']:.0f}."
                f" Largest job {x['largest now']:.0f} MB, against {x['largest then']:.0f}.",
                flush=True,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
