"""What the rules ask: which files and resources a job needs. Nothing heavy is imported here."""

import contextlib
import locale
import os
import re
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import lru_cache
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError
from snakemake.logging import logger

from broodline.calibration import plan as calibration
from broodline.engines.choice import choose_engine, left_to_conda
from broodline.errors import InputError
from broodline.pipeline import (
    access,
    clusters,
    freshness,
    locks,
    obstacles,
    receipts,
    retiring,
    serving,
    snakemake_internals,
)
from broodline.pipeline.launch import PROJECT, QUIET
from broodline.pipeline.outcome import closing_message
from broodline.project import files, open_files, outdated
from broodline.project.files import Json
from broodline.project.layout import LAUNCH, PACKAGE, PROGRAMS, REFRESH_LOG, RESULTS, SCHEMAS, STAN, Folder
from broodline.project.records import Needs, UnitPlan, Verdict
from broodline.project.settings import Settings
from broodline.project.settings import config_file as config_file
from broodline.project.study import Study, load_study
from broodline.sources.needs import sources_of

NAME = r"[A-Za-z0-9][A-Za-z0-9_+-]*"
UNIT = rf"{NAME}(/populations/{NAME})?"  # a study, or one of its populations
SHOWN = {"shown": True}  # on a log record that our console prints at once


def growing(first: int) -> Callable[..., int]:
    """A resource that doubles each time that a job is retried."""
    return lambda wildcards, attempt: first * 2 ** (attempt - 1)


def job(step: str, windows: bool = os.name == "nt") -> str:
    """A rule's command, for the system's shell. The log comes first, and the step's first output last."""
    python, launch = (
        f'"%{name}%"' if windows else f'"${name}"' for name in ("BROODLINE_PYTHON", "BROODLINE_JOB")
    )
    return f"{python} -P {launch} {{log:q}} {step}"


def as_argument(settings: Json) -> str:
    """JSON that any shell passes on whole. Its own quotes end cmd.exe's, and would lay bare the & of R&D."""
    return re.sub(r"[&|<>^%!]", lambda found: f"\\u{ord(found[0]):04x}", files.to_json(settings))


def _can_be_input(path: Path) -> bool:
    """Whether Snakemake can follow one of the user's files.

    It takes a brace for a wildcard, lists its inputs in a file in the system's code page, and reads them.
    """
    try:
        str(path).encode(locale.getpreferredencoding(False))
        path.open("rb").close()
    except (UnicodeError, OSError):
        return False
    return "{" not in str(path)


@lru_cache(maxsize=64)
def _read(path: Path, stamp: int) -> Any:
    return files.read_json(path)


def _current(path: Path) -> Any:
    """A checkpoint's output, parsed once however many jobs ask."""
    try:
        return _read(path, path.stat().st_mtime_ns)
    except InputError as error:
        raise WorkflowError(str(error)) from None


class Wiring:
    """The answers for one run. Methods that take `wildcards` are input functions of the rules.

    They give each file as a `Path`. Snakemake would leave the backslashes of Windows in a string, which
    then matches no rule's output.
    """

    def __init__(self, config: Json, checkpoints: Any, workflow: Any) -> None:
        conda = any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method)
        try:
            self.settings = Settings.from_config(config)
            self.studies = self.settings.study_files()
            self.engine = (left_to_conda if conda else choose_engine)(self.settings.engine)
            if workflow.is_main_process:
                access.require_writable(Path(), self.studies)
        except InputError as error:
            raise WorkflowError(str(error)) from None
        self.checkpoints, self.workflow, self.started = checkpoints, workflow, time.time()
        if workflow.is_main_process:
            snakemake_internals.log_in_utf8(workflow)
            _take_over()
        self._read_by: dict[str, list[Path]] = {}
        self._loaded: dict[str, Study] = {}
        self.has_console = "broodline" in workflow.output_settings.log_handler_settings
        if self.has_console:
            _tell_console(list(self.studies))
        given = {key: value for key, value in asdict(self.settings).items() if value is not None}
        finding: Json = {
            key: given[key] for key in ("mirrors", "offline", "usgs_url", "download_url") if key in given
        }
        fitting = {"engine": self.engine.name, "seed": given["seed"], "sampler": given["sampler"]}
        self.retrieval_settings = lambda wildcards: as_argument(finding)
        self.preparation_settings = lambda wildcards: as_argument(
            {**finding, **fitting, "folds": given["folds"]}
        )
        self.fitting_settings = lambda wildcards: as_argument(fitting)
        self.calibration_batches = calibration.batches(self.settings.calibration)
        code = [*PACKAGE.rglob("*.py"), *PACKAGE.glob("report/templates/*"), *PACKAGE.glob("*/*.yaml")]
        code += [*SCHEMAS.glob("*.yaml"), *STAN.rglob("*.stan")]
        self.code_version = files.checksum(b"".join(path.read_bytes() for path in sorted(code)))[:12]
        # Outside the jobs' commands, so that moving the installation refits nothing.
        os.environ["BROODLINE_PYTHON"] = "python" if conda else sys.executable
        os.environ["BROODLINE_JOB"] = str(LAUNCH)
        os.environ[PROJECT] = os.getcwd()
        os.environ.setdefault("PYTHONUTF8", "1")  # Windows would read and write in a code page
        os.environ[QUIET] = "1" if self.has_console else ""

    # Repairs

    def repair(
        self, output: str, is_whole: Callable[[Path], bool] = receipts.is_whole, after: Sequence[str] = ()
    ) -> Callable[[Any], list[str]]:
        """An input function that adds no input, but has the job run again unless all that it wrote is whole.

        Args:
            output: The rule's first output.
            is_whole: The test of the job's files.
            after: Inputs that the output must not be older than. Snakemake would pass over one with the
                same content as before, though it stands for tables or figures that have changed.
        """

        def no_inputs(wildcards: Any) -> list[str]:
            path, *sources = (pattern.format_map(dict(wildcards.items())) for pattern in (output, *after))
            if self.workflow.is_main_process and (
                not is_whole(Path(path)) or any(outdated.is_older(Path(path), Path(x)) for x in sources)
            ):
                snakemake_internals.force(self.workflow, path)
            return []

        return no_inputs

    # Inputs

    def study_file(self, wildcards: Any) -> str:
        return self._study_file(wildcards.study).as_posix()

    def study_inputs(self, wildcards: Any) -> list[Path]:
        """The study file, and whatever else on this machine decides what it reads."""
        study = wildcards.study
        if study not in self._read_by:
            paths = [self._study_file(study), *self._other_inputs(study)]
            self._say_if_open([*paths, *self._counts(study)])
            # The list of checksums stands for any file that Snakemake cannot follow.
            self._read_by[study] = [*filter(_can_be_input, paths), freshness.checksum_list(study, paths)]
        return self._read_by[study]

    def orphaned(self, wildcards: Any) -> list[str]:
        return outdated.orphaned(RESULTS)

    def fit_inputs(self, wildcards: Any) -> Json:
        folder, plan = _folder(wildcards), self._plan(wildcards)
        return {
            "job": folder.model(wildcards.model),
            "built": PROGRAMS / plan["build"] if plan["build"] else [],
            "pooled": folder.study.fit(wildcards.model) if plan.get("pooled") else [],
            "changes": folder.changes if plan.get("trial") else [],
        }

    def trial_inputs(self, wildcards: Any) -> Json:
        built = PROGRAMS / str(self._plan(wildcards)["build"])
        return {"job": _folder(wildcards).trial, "built": built}

    def comparison_inputs(self, wildcards: Any) -> Json:
        folder, plan = _folder(wildcards), self._plan(wildcards)
        return {
            "prepared": folder.inputs,
            "fits": [folder.fit(model) for model in plan["models"]],
            "folds": [path for model, n in plan["folds"].items() for path in folder.folds(model, n)],
            "rescores": [folder.rescore(model) for model in plan.get("rescored", [])],
            "pooled": folder.study.comparison if plan.get("pooled") else [],
        }

    def compared(self, wildcards: Any) -> Json:
        return {**self.comparison_inputs(wildcards), "verdict": _folder(wildcards).comparison}

    def assessment_inputs(self, wildcards: Any) -> list[Path]:
        folder, plan = _folder(wildcards), self._plan(wildcards)
        parts = [folder.population(name).assessment for name in plan.get("populations", [])]
        if not plan.get("models"):  # nothing is fitted, or it is an overview of populations fitted alone
            return [folder.inputs, *parts]
        fitted = folder.study if plan.get("pooled") else folder
        leading = self._verdict(wildcards)["leading"] if plan["hindcasts"] else []
        hindcasts = [fitted.hindcast(model, year) for model in leading for year in plan["hindcasts"]]
        tables = [folder.replication] if plan["replicated"] else []
        tables += [folder.ensemble] if plan.get("ensemble") else []
        fits = self.comparison_inputs(wildcards)["fits"]
        return [
            folder.inputs,
            folder.comparison,
            *hindcasts,
            *tables,
            *self.reviews(wildcards),
            *fits,
            *parts,
        ]

    def counts(self, wildcards: Any) -> list[Path]:
        """The user's daily counts. `counts_version` stands for any that Snakemake cannot follow."""
        return [path for path in self._counts(wildcards.unit) if _can_be_input(path)]

    def counts_version(self, wildcards: Any) -> list[str]:
        return [freshness.checksum(path) for path in self._counts(wildcards.unit) if path.is_file()]

    def season_page(self, wildcards: Any) -> list[Path]:
        return [_folder(wildcards).season_page] if self._is_in_season(wildcards.unit) else []

    def seasons(self, wildcards: Any) -> list[Path]:
        return [Folder(RESULTS / name).season for name in self.studies if self._is_in_season(name)]

    def wording(self, wildcards: Any) -> Path:
        self._plan(wildcards)
        return _folder(wildcards).wording

    def drawing(self, wildcards: Any) -> Path:
        self._plan(wildcards)
        return _folder(wildcards).drawing

    def population_pages(self, wildcards: Any) -> list[Path]:
        folder, plan = _folder(wildcards), self._plan(wildcards)
        return [folder.population(name).page for name in plan.get("populations", [])]

    def population_reports(self, wildcards: Any) -> list[Path]:
        folder, plan = _folder(wildcards), self._plan(wildcards)
        return [folder.population(name).report for name in plan.get("populations", [])]

    def pdf_inputs(self, wildcards: Any) -> list[Path]:
        folder, plan = _folder(wildcards), self._plan(wildcards)
        parts = [folder.population(name).pdf_list for name in plan.get("populations", [])]
        return [folder.page, *self.season_page(wildcards), *parts]

    def reviews(self, wildcards: Any) -> list[Path]:
        """A fit to the data up to one year is the hindcast of the next, so the two share a job."""
        folder, plan = _folder(wildcards), self._plan(wildcards)
        if not (years := plan.get("review")):
            return []
        weighted = self._verdict(wildcards)["weighted"]
        fitted = folder.study if plan.get("pooled") else folder
        return [fitted.hindcast(model, year + 1) for model in weighted for year in years]

    def calibration_program(self, wildcards: Any) -> Path:
        return PROGRAMS / _current(Path(self.checkpoints.find_engine.get().output[0]))["build"]

    # Resources

    def report_group(self, wildcards: Any) -> str | None:
        """On a cluster, one job assesses and draws. A study's must wait for those of its populations."""
        if self.workflow.dryrun:  # which would list groups even for a run on one machine
            return None
        return "populations" if "/" in wildcards.unit else "studies"

    def fit_threads(self, wildcards: Any) -> int:
        return self._needs(wildcards)["threads"]

    def fit_memory(self, wildcards: Any, attempt: int) -> int:
        return growing(self._needs(wildcards)["mem_mb"])(wildcards, attempt)

    def fit_minutes(self, wildcards: Any, attempt: int) -> int:
        return growing(self._needs(wildcards)["minutes"])(wildcards, attempt)

    # Start and end

    def begin(self) -> None:
        workflow = self.workflow
        if not workflow.local_exec:
            clusters.check_paths(workflow)
        locks.claim(workflow.local_exec)
        if self.has_console:  # only now are the targets known
            _tell_console(self._asked_for())
        altered = {path for study in self.studies for path in receipts.altered(RESULTS / study)}
        obstacles.require_closed(altered | obstacles.at_stake(workflow.dag.needrun_jobs()))
        retiring.retire(altered)  # before Snakemake or a job can replace them
        for study in self.studies:
            for partial in (RESULTS / study).rglob(files.PARTIAL):
                if partial.stat().st_mtime < self.started:
                    partial.unlink()
        snakemake_internals.lift_local_rate_limit(workflow)
        snakemake_internals.explain_open_outputs(obstacles.refusal)
        if workflow.local_exec and not workflow.deployment_settings.deployment_method:
            serving.start()
        logger.info(f"Broodline samples with {self.engine.version}: {self.engine.reason}.", extra=SHOWN)

    def conclude(self, failed: bool = False) -> None:
        locks.release()
        with contextlib.suppress(OSError):  # the disk may be full, which the closing lines say
            for study in self.studies:
                receipts.renew_dates(RESULTS / study)
            if failed:  # link the studies that did finish
                from broodline.report.html import write_index

                write_index(RESULTS / "index.html")
        if not self.has_console:
            studies = [*self.studies, calibration.FOLDER.root.name]
            print(closing_message(studies, self.started, failed), file=sys.stderr)

    def _say_if_open(self, paths: list[Path]) -> None:
        """Changes that are not yet saved have no part in the run. A job reports a file that is unreadable."""
        for path in dict.fromkeys(paths):
            if open_files.is_open_elsewhere(path) and freshness.checksum(path) != freshness.UNREADABLE:
                logger.warning(open_files.read_as_saved(path), extra=SHOWN)

    def _asked_for(self) -> list[str]:
        """All the studies, unless every target is a file among the results of one of them."""
        homes = {Path(*Path(target).parts[:2]) for target in self.workflow.dag_settings.targets}
        named = [name for name in self.studies if RESULTS / name in homes]
        return named if named and len(named) == len(homes) else list(self.studies)

    def _study_file(self, name: str) -> Path:
        if name not in self.studies:
            raise WorkflowError(f'"{name}" is not among the studies. Add it: --config studies=[{name}]')
        return self.studies[name]

    def _study(self, name: str) -> Study | None:
        """None for a population, or for a file whose faults its first job will report."""
        if name in self.studies and name not in self._loaded:
            with contextlib.suppress(InputError):
                self._loaded[name] = load_study(self.studies[name])
        return self._loaded.get(name)

    def _is_in_season(self, name: str) -> bool:
        return bool((study := self._study(name)) and study.get("in_season"))

    def _counts(self, name: str) -> list[Path]:
        return study.own_counts() if (study := self._study(name)) else []

    def _other_inputs(self, name: str) -> list[Path]:
        if not (study := self._study(name)):
            return []
        names = [name for source in sources_of(study) for name in source.mirrored_as()]
        mirrored = [Path(mirror, name) for mirror in self.settings.mirrors for name in names]
        counts = [] if study.get("fish") else study.own_counts()  # whose sums are then the returns
        return [
            path for path in (*study.own_files(), *counts, REFRESH_LOG, *mirrored) if os.path.isfile(path)
        ]

    def _plan(self, wildcards: Any) -> UnitPlan:
        """A unit's part of its study's plan; Snakemake prepares the study first if need be."""
        study, _, population = wildcards.unit.partition("/populations/")
        return _current(Path(self.checkpoints.prepare.get(study=study).output[0]))[population]

    def _verdict(self, wildcards: Any) -> Verdict:
        """Snakemake fits and compares the unit's models first if need be."""
        self.checkpoints.await_ranking.get(unit=wildcards.unit)
        return _current(_folder(wildcards).comparison)

    def _needs(self, wildcards: Any) -> Needs:
        study, _, population = wildcards.unit.partition("/populations/")
        try:
            return _current(Folder(RESULTS / study).plan)[population]["needs"]
        except (OSError, KeyError, WorkflowError):  # it is yet to be prepared, or to be prepared again
            return Needs(threads=1, mem_mb=1000, minutes=10)


def _tell_console(studies: list[str]) -> None:
    logger.info(f"Studies: {', '.join(studies)}", extra={"studies": studies, "folder": Path.cwd()})


def _take_over() -> None:
    """Clear the lock of a run that was killed, and any damaged program."""
    with contextlib.suppress(InputError):  # the run may be alive, and Snakemake will say what to do
        if said := locks.clear_stale(Path()):
            logger.warning(said)
    locks.announce()
    for program in receipts.altered(PROGRAMS):  # to force its job would refit every model that uses it
        program.unlink()


def _folder(wildcards: Any) -> Folder:
    return Folder(RESULTS / wildcards.unit)
