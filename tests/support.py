"""Simulated stocks and scratch projects for the tests."""

import io
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
import yaml

import warm_runs
from broodline.assessment import saving
from broodline.engines.choice import program_source
from broodline.inference.fitting import Fitter
from broodline.models import family_named
from broodline.models.spawner_recruit.inputs.stock import stock_definition
from broodline.models.spawner_recruit.simulate import Truth, simulate
from broodline.pipeline.checking import check_study
from broodline.pipeline.retrieval import paths_of, retrieve
from broodline.project.layout import Folder
from broodline.project.settings import Settings
from broodline.project.study import load_study
from release.columns import lost_columns
from stan_builds import mir_of

ROOT = Path(__file__).parents[1]
SNAKEMAKE = [sys.executable, "-m", "snakemake"]
QUICK = {"chains": 2, "warmup": 150, "draws": 500, "thin": 1, "retries": 0}
TRUTH = Truth(3.0, 1 / 4000, 0.3, 0.4, 0.15, (3, 4, 5), (0.25, 0.5, 0.25), 40)


def words_of(records):
    return " ".join(record.text for record in records)


def fish_table(n_years=20, seed=1, first=2000, effect=None, harvest_rate=0.0, **changes):
    truth, rng = replace(TRUTH, **changes), np.random.default_rng(seed)
    early = 4000 * rng.lognormal(0, 0.6, (truth.ages[-1], 1)) * np.array(truth.age_shares)
    effect = np.zeros(n_years) if effect is None else effect
    table, _ = simulate(
        truth, range(first, first + n_years), effect, early, np.full(n_years, 150), rng, harvest_rate
    )
    return table.assign(S_obs=table["S_obs"].round())


def populations_table(n_populations, n_years=20):
    return pd.concat(
        [fish_table(n_years, seed=k).assign(pop=f"Creek {k}") for k in range(1, n_populations + 1)]
    )


def definition_of(fish, recruitment="ricker", errors="ar1", covariates=None, priors=None, **options):
    used = {name: {"values": list(values), "known_after": 1} for name, values in (covariates or {}).items()}
    shared = stock_definition(fish, options)
    return {
        **shared,
        "recruitment": recruitment,
        "errors": errors,
        "covariates": used,
        "priors": priors or {},
        **{
            key: options[key] for key in ("productivity", "age_drift", "overdispersed_ages") if key in options
        },
    }


def fitter_for(name, folder):
    family = family_named(name)
    (folder / name).write_text(mir_of(program_source(family.program)))
    return Fitter(family, "embedded", folder / name, family.sampler)


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def need_r(package):
    command = ["Rscript", "-e", f"quit(status = !nzchar(system.file(package = '{package}')))"]
    if not shutil.which("Rscript") or subprocess.run(command).returncode:
        pytest.skip(f"needs R and its {package} package")


def published(name, mirror):
    """A study that ships with the workflow, checked against the mirror's files."""
    study = load_study(ROOT / "config" / "studies" / f"{name}.yaml")
    copies = retrieve(study, Settings(offline=True, mirrors=[str(mirror)]))
    return check_study(study, paths_of(copies)).units[""]


def crowded_sentences(texts):
    """Those with over three figures. A range is one; an interval in brackets, a date or a row is none."""

    def figures(sentence):
        plain = re.sub(
            r'\([^()]* to [^()]*\)|"[^"]*"|(?<=.)[A-Z]\w+ \d+\b|row \d[^:]*:|\b(19|20)\d\d(-\d\d)*\b',
            "",
            sentence,
        )
        return len(re.findall(r"(?<![\w(/])\d[\d,.]*%?(?: to (?:over )?\d[\d,.]*)?", plain))

    return [one for text in texts for one in re.split(r"(?<=[.?]) ", text) if figures(one) > 3]


def check_results(root):
    """What must hold of every report that any test writes."""
    for path in root.glob("results/**/work/assessment.json"):
        if "retired" not in path.parts and (found := saving.load(Folder(path.parents[1]))).answers:
            texts = [*found.leading, *(note.text for note in found.notes)]
            assert crowded_sentences(texts) == []
            assert lost_columns(path.parents[1]) == []


class Project:
    """Its warm runs draw rough figures (see job_server.py). A test that looks at them sets `true_figures`."""

    def __init__(self, root, true_figures=False):
        self.root, self.workflow, self.true_figures = root, ROOT, true_figures
        self.configure()

    def write(self, name, content):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, pd.DataFrame):
            content = content.to_csv(index=False)
        elif isinstance(content, dict):
            content = yaml.safe_dump(content, sort_keys=False, allow_unicode=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def configure(self, **changes):
        config = {
            "studies": ["creek"],
            "engine": "embedded",
            "offline": True,
            "mirrors": ["mirror"],
            "sampler": QUICK,
        }
        self.write("config/config.yaml", {**config, **changes})

    def study(self, name="creek", table=None, **values):
        self.write(f"data/{name}.csv", fish_table() if table is None else table)
        study = {"fish": f"data/{name}.csv", "hindcast_years": 0, **values}
        study.setdefault("pdf", False)  # to save time
        return self.write(f"config/studies/{name}.yaml", study)

    def command(self, *arguments, cores=2):
        return [*SNAKEMAKE, *arguments, "-s", str(self.workflow / "Snakefile"), "--cores", str(cores)]

    def run(self, *arguments, ok=True, cores=2, env=None, **options):
        command = self.command(*arguments, cores=cores)
        if warm_runs.IS_POSSIBLE and self.workflow == ROOT and not (env or options or "--profile" in command):
            status, said = warm_runs.snakemake(command[len(SNAKEMAKE) :], self.root, self.true_figures)
        else:
            done = subprocess.run(
                command,
                cwd=self.root,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                env={**os.environ, **(env or {})},
                **options,
            )
            status, said = done.returncode, done.stdout
        assert (status == 0) == ok, said[-1500:]
        if ok and "-n" not in arguments:  # a dry run leaves any damage as it is
            check_results(self.root)
        return said

    def table(self, name, study="creek"):
        return pd.read_csv(self.root / "results" / study / "tables" / f"{name}.csv")


def fits_in(output):
    """The job list of a run: each fit that it started, as study/model."""
    return sorted(
        f"{study}/{model}" for study, model in re.findall(r"output: results/(\S+)/fits/(\S+)\.nc", output)
    )
