"""A study with real CmdStan, against the embedded engine. These tests share one compiling of its program.

They skip without CmdStan, unless BROODLINE_TEST_CMDSTAN is set, as in CI. To spare the compiling when
they are run again, set BROODLINE_PROGRAM_CACHE.
"""

import os
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from broodline.compare.convergence import diagnose
from broodline.draws import flatten
from broodline.engines.base import Sampler
from broodline.engines.choice import choose_engine
from broodline.errors import InputError
from broodline.inference.fitting import Fitter
from broodline.outputs.saved import load_group
from broodline.pipeline import builds
from broodline.project import files
from broodline.project.layout import PROGRAMS, RESULTS, Folder
from broodline.project.settings import PROGRAM_CACHE
from support import Project, definition_of, fish_table

pytestmark = pytest.mark.slow
MOST_ERRORS = 4  # Monte Carlo errors between two means. Chance passes this once in 16,000 quantities.
HINDCAST_TOLERANCE = 0.15  # of a quartile, which 1,000 draws give to about 3%
PARAMETERS = ["alpha", "beta", "phi", "sigma_process", "sigma_obs", "age_shares", "age_precision", "S", "R"]
LAST_YEAR = 2019


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    try:
        build = choose_engine("cmdstan").build_name("spawner_recruit")
    except InputError as error:
        (pytest.fail if os.environ.get("BROODLINE_TEST_CMDSTAN") else pytest.skip)(f"needs CmdStan: {error}")
    shared = os.environ.get(PROGRAM_CACHE) or str(tmp_path_factory.mktemp("shared programs"))
    project = Project(tmp_path_factory.mktemp("project"))
    project.configure(engine="cmdstan", sampler={}, program_cache=shared)
    project.study(table=fish_table(harvest_rate=0.2), hindcast_years=1)
    said = project.run("tables", cores=1, env={"PYTHONUTF8": "1"})  # with `env`, it is a plain `snakemake`
    folder = Folder(project.root / RESULTS / "creek")
    definition = files.read_json(folder.model("base"))["definition"]
    built = project.root / PROGRAMS / build
    return SimpleNamespace(
        project=project, said=said, shared=shared, folder=folder, definition=definition, built=built
    )


def largest_gap(first, second, names=PARAMETERS):
    """Between the means of two posteriors, in Monte Carlo errors."""
    ours, theirs = (diagnose(np.dstack([draws[name] for name in names])) for draws in (first, second))
    gaps = np.abs(ours.mean - theirs.mean) / np.hypot(ours.mcse_mean, theirs.mcse_mean)
    print(f"largest gap: {gaps.max():.2f} Monte Carlo errors over {len(gaps)} quantities")
    return gaps.max()


def test_a_study_gives_the_embedded_engines_fit_and_hindcast(study, fitter):
    def answers(definition):
        fit = fitter.fit(definition, 1)
        warm = fitter.after(fit.groups)
        past = fitter.family.look_back(
            definition, LAST_YEAR, lambda past: flatten(warm.refit(past, 2).groups["posterior"]), 3
        )
        return fit.groups["posterior"], past

    saved = study.folder.fit("base")
    posterior = load_group(saved, "posterior")
    hindcast = files.read_json(study.folder.hindcast("base", LAST_YEAR))
    assert (load_group(saved).attrs["engine"], load_group(saved).attrs["faults"]) == ("cmdstan", "")
    assert not hindcast["faults"] and "goal" in set(study.project.table("summary")["quantity"])

    def hindcast_gap(other):
        ours, theirs = (np.quantile(one["draws"], [0.25, 0.5, 0.75]) for one in (hindcast, other))
        print(f"quartiles of the hindcast: {ours.round()} and {theirs.round()}")
        return np.abs(np.log(ours / theirs)).max()

    same_fit, same_hindcast = answers(study.definition)
    assert largest_gap(posterior, same_fit) < MOST_ERRORS
    assert hindcast_gap(same_hindcast) < HINDCAST_TOLERANCE
    # Both checks fail for the same counts with twice the harvest rate.
    other_fit, other_hindcast = answers(definition_of(fish_table(harvest_rate=0.2).assign(F_rate=0.4)))
    assert largest_gap(posterior, other_fit, ["alpha"]) > MOST_ERRORS
    assert hindcast_gap(other_hindcast) > HINDCAST_TOLERANCE


def test_a_refit_to_fewer_years_keeps_the_saved_fits_tuning(study, fitter):
    saved = study.folder.fit("base")
    warm = Fitter(fitter.family, "cmdstan", study.built, Sampler()).after_saved(saved)
    refit = warm.refit(definition_of(fish_table(harvest_rate=0.2)[:-3]), 1)
    before, after = load_group(saved, "adaptation"), refit.groups["adaptation"]
    assert not refit.faults and after.sizes["unconstrained"] < before.sizes["unconstrained"]
    np.testing.assert_allclose(after["inverse_metric"][:3], before["inverse_metric"][:3], rtol=1e-5)


def test_the_program_was_compiled_the_quick_way(study):
    """`build` falls back on CmdStan's own way, which would only make CI slow."""
    assert b"sampling_only" in study.built.read_bytes()


def test_the_engines_agree(study, fitter):
    definition = definition_of(fish_table(harvest_rate=0.2), covariates={"x": np.sin(np.arange(17))})
    engines = [fitter, replace(fitter, engine="cmdstan", built=study.built)]
    fits = [engine.fit(definition, seed) for seed, engine in enumerate(engines)]
    assert not any(fit.faults for fit in fits)
    assert largest_gap(*(fit.groups["posterior"] for fit in fits), [*PARAMETERS, "gamma"]) < MOST_ERRORS


def test_the_wait_is_announced_and_another_project_is_spared_it(study, project):
    assert builds.cost_in_words(study.built.name) in study.said
    project.configure(engine="cmdstan", program_cache=study.shared)
    project.study()
    copy = PROGRAMS / study.built.name
    project.run(str(copy), env={"MAKE": "false"})  # so that it cannot compile
    assert copy.read_bytes() == study.built.read_bytes()
    project.configure(engine="cmdstan")  # which remakes nothing, and Windows' name has a rule too
    planned = project.run(str(copy), f"{copy}.exe", "--dry-run")
    assert planned.count(builds.cost_in_words(copy.name)) == 1
