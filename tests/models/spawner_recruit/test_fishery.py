"""Several stocks in one fishery, from the table to the report."""

from dataclasses import replace

import h5netcdf
import numpy as np
import pandas as pd
import pytest
from benchmarks import fishery
from benchmarks.exact_loo import brute_force

import broodline
from broodline.compare import loo
from broodline.draws import flatten
from broodline.engines.base import Sampler
from broodline.errors import InputError
from broodline.models.spawner_recruit.pooled import hindcast
from broodline.models.spawner_recruit.pooled.family import FAMILY
from broodline.models.spawner_recruit.pooled.pool import Pool, population_data
from broodline.models.spawner_recruit.pooled.posterior import population_draws
from broodline.models.spawner_recruit.posterior import point_likelihood
from broodline.models.spawner_recruit.scoring.conditional import Conditional
from broodline.models.spawner_recruit.scoring.shared_run import SharedRun
from broodline.pipeline.checking import check_study
from broodline.project.layout import Folder
from broodline.project.study import load_study
from broodline.steps import assess, compare
from stan_probe import posterior_at, stan_model
from support import fish_table, fits_in, fitter_for, published


@pytest.fixture(scope="module")
def pooled_fitter(tmp_path_factory):
    return fitter_for("spawner_recruit.pooled", tmp_path_factory.mktemp("build"))


def simulated(stocks=3, years=16):
    return fishery.simulate(stocks, years, np.random.default_rng(1))[0]


def pool_of(project, table, **keys):
    checked = check_study(load_study(project.study(table=table, **{"fishery": "shared", **keys})), {})
    return Pool.of(checked.units[""].models[0].definition["populations"])


def test_the_catch_may_be_repeated_given_once_or_kept_in_rows_or_a_file_of_its_own(project):
    fish = simulated()
    catch, counts = (
        fish.groupby("year")[["catch", "cv_catch"]].first(),
        fish.drop(columns=["catch", "cv_catch"]),
    )
    project.write("data/catch.csv", catch.reset_index())
    for pool in (
        pool_of(project, fish),
        pool_of(project, fish.assign(catch=fish["catch"].where(fish["pop"] == "Creek 2"))),
        pool_of(project, pd.concat([counts, catch.reset_index().assign(pop="Fishery")])),
        pool_of(project, counts, fish=["data/creek.csv", "data/catch.csv"]),
    ):
        assert pool.names == ["Creek 1", "Creek 2", "Creek 3"]
        for stock in pool.stocks:
            np.testing.assert_allclose(stock.fishery.catch, catch["catch"])


@pytest.mark.parametrize(
    ("change", "keys", "message"),
    [
        (
            lambda x: x.assign(catch=x["catch"] + 99 * (x.index == 3)),
            {},
            "differs among the populations in 2003",
        ),
        (lambda x: x.drop(columns=["catch", "cv_catch"]), {}, "has no catch"),
        (
            lambda x: x.drop(columns=["catch", "cv_catch"]).assign(F_rate=0.3),
            {},
            "gives F_rate by population",
        ),
        (
            lambda x: x.assign(S_obs=x["S_obs"].where(x["pop"] != "Creek 3")),
            {},
            "no count above zero for Creek 3",
        ),
        (lambda x: x, {"vulnerability": {"Creek 9": 0.5}}, '"Creek 9" is not a population'),
        (lambda x: x, {"vulnerability": {f"Creek {k}": 0.5 for k in (1, 2, 3)}}, "one must have 1"),
        (lambda x: x, {"pooling": "none"}, "are fitted together"),
        (lambda x: x, {"hindcast_years": 2}, "no population's return is observed"),
        (lambda x: x, {"fishery": "separate", "vulnerability": {"Creek 1": 0.5}}, "needs `fishery: shared`"),
    ],
)
def test_what_a_shared_fishery_cannot_use_is_refused(project, change, keys, message):
    with pytest.raises(InputError, match=message):
        pool_of(project, change(simulated()), **keys)


@pytest.mark.parametrize("tradeoff", [True, False])
def test_only_a_pool_that_is_fished_together_is_also_fitted_with_independent_productivities(
    project, tradeoff
):
    table = pd.concat({name: fish_table(14) for name in "ab"}, names=["pop"]).reset_index(0)
    study = project.study(table=table, pooling="partial", tradeoff=tradeoff, errors=["ar1", "independent"])
    models = check_study(load_study(study), {}).units[""].models
    pools = [FAMILY.stan_data(model.definition)["pools_alpha"] for model in models]
    assert pools == ([1, 1, 0, 0] if tradeoff else [1, 1])
    assert len({model.name for model in models}) == len(models)


def test_the_kuskokwim_is_read_as_published(mirror):
    pool = Pool.of(published("kuskokwim", mirror).models[0].definition["populations"])
    assert len(pool.names) == 13 and {len(stock.years) for stock in pool.stocks} == {42}
    assert sum(np.isfinite(stock.count).sum() for stock in pool.stocks) == 275
    assert sum(stock.aged.any() for stock in pool.stocks) == 6


def test_a_count_is_scored_as_a_refit_scores_it_though_the_catch_informs_it(pooled_fitter):
    """Creek 2 is seldom counted, so at any one harvest rate the catch would all but fix its spawners."""
    definition = fishery.defined(simulated(2, 14))
    fitter = replace(pooled_fitter, sampler=Sampler(chains=2, warmup=200, draws=1000, thin=1, retries=0))
    points, _ = fitter.cross_validate(definition, fitter.fit(definition, 1), 1, refits=False)
    some = points.index[(points["kind"] == "abundance") & (points["pop"] == "Creek 2")][:2]
    exact, _ = brute_force(fitter, definition, some, 100)
    assert points["elpd"][some].mean() == pytest.approx(exact.mean(), abs=0.1)


@pytest.mark.parametrize(
    "keys",
    [{}, {"vulnerability": {"Creek 1": 0.5}, "selectivity": {"3": 0.1, "4": 0.5}, "ages_of": "run"}],
)
def test_moving_one_years_spawners_changes_the_density_as_it_does_in_stan(keys):
    """Some counts and age samples are left out, as in a refit.

    The sampler centres the productivities and year effects on the fish, so those are put back after a move.
    """
    definition = fishery.defined(simulated(3, 10), **keys)
    pool = Pool.of(definition["populations"])
    unseen = pool.points().groupby(["pop", "kind"]).nth(1)
    stan = stan_model(FAMILY, definition, list(unseen.index))
    start = np.random.default_rng(1).normal(0, 0.5, stan.n_unconstrained)
    starts = np.vstack([start, start + np.eye(len(start))])
    draws = posterior_at(FAMILY, definition, stan, starts)
    first = {name: x[:1] for name, x in draws.items()}
    models = [
        Conditional(
            pool.definition_of(definition, name),
            population_draws(pool, first, name),
            list(unseen["own"][unseen["pop"] == name]),
        )
        for name in pool.names
    ]
    levels = np.column_stack([np.log(draws["alpha"]), np.log(draws["mean_alpha"]), draws["year_effect"]])
    shifts, follow = levels - levels[0], {"alpha", "mean_alpha", "year_effect", "process_error", "K"}
    rest = np.column_stack([x.reshape(len(x), -1) for name, x in draws.items() if name not in follow])
    free = (rest == rest[0]).all(axis=1)
    moves = np.argwhere(draws["S"] != draws["S"][0])
    assert len(moves) == 30
    for move, cell in moves:
        model, row = models[cell // 10], cell % 10
        year = SharedRun(model, row, [other for other in models if other is not model])
        density, seen = year.at(log_spawners=np.log(draws["S"][[0, move], cell, None]))
        observed = [point_likelihood(model.stock, model.posterior, x, seen) for x in model.observed(row)]
        ((before,), (after,)) = density + sum(observed)
        back = np.linalg.lstsq(shifts[free].T, shifts[move], rcond=None)[0] @ (starts[free] - start)
        in_stan = stan.log_prob_grad(starts[move] - back)[0] - stan.log_prob_grad(start)[0]
        assert after - before == pytest.approx(in_stan, abs=1e-3)


def test_a_refit_scores_its_count_alike_with_the_spawners_integrated_out(pooled_fitter):
    """Without a count, integrating its spawners out must give the same mean likelihood as drawing them."""
    definition = fishery.defined(simulated(2, 14))
    fitter = replace(pooled_fitter, sampler=Sampler(chains=2, warmup=200, draws=1000, thin=1, retries=0))
    points = Pool.of(definition["populations"]).points()
    some = points.index[points["kind"] == "abundance"][1::3][:3]
    assert len(some) == 3
    for point in some:
        fit = fitter.fit(definition, point, [point])
        drawn, error = loo.held_out(fit.groups["log_likelihood"]["y"].to_numpy()[..., [point]])
        integrated, _ = loo.held_out(fitter.pointwise(definition, fit, [point], True, 1))
        assert integrated == pytest.approx(drawn, abs=3 * error)


def test_nothing_from_the_forecast_year_on_leaks_into_a_pools_hindcast(pooled_fitter):
    quick = replace(pooled_fitter, sampler=Sampler(chains=1, warmup=30, draws=20, max_treedepth=4, retries=0))

    def forecast(spoil):
        tables = {"a": fish_table(16), "b": fish_table(14, 2, 2002), "late": fish_table(7, 3, 2009)}
        fish, flow = pd.concat(tables, names=["pop"]).reset_index(0), np.sin(np.arange(13.0))
        fish.loc[fish["year"] >= 2013, fish.columns.difference(["pop", "year"])] += spoil
        flow[np.arange(2000, 2013) + 4 >= 2013] += spoil
        definition = {"recruitment": "ricker", "errors": "independent", "priors": {}}
        definition["populations"] = population_data(fish, {}, [])
        definition["covariates"] = {"flow": {"values": list(flow), "known_after": 4}}
        return hindcast.look_back(
            definition, 2013, lambda x: flatten(quick.refit(x, 1).groups["posterior"]), 1
        )

    clean, spoilt = forecast(0)["members"], forecast(777)["members"]
    assert list(clean) == ["a", "b"]
    for name in clean:
        np.testing.assert_array_equal(clean[name]["draws"], spoilt[name]["draws"])


def test_a_shared_fishery_goes_from_its_table_to_a_trade_off_and_rules(project):
    project.configure(sampler={"adapt_delta": 0.96})
    rules = {"Hard": {"harvest_rate": 0.8}, "Floor": {"harvest_rule": {"escapement": 12000, "max_rate": 0.5}}}
    aims = {"Each": {"spawners": 3000}, "Sum": {"spawners": 11000, "summed": True}}
    asked = {"objectives": aims, "future": {"years": 12}, "scenarios": rules, "rule_years": 12}
    project.study(table=simulated(3, 24), fishery="shared", **asked)
    project.run()
    result = broodline.load("results/creek")
    curve = result.table("tradeoff").pivot(index="harvest_rate", columns="quantity", values="median")
    alpha, beta = (result.draws()[name].to_numpy().reshape(-1, 3) for name in ("alpha", "beta"))
    spawners = (np.maximum(np.log(alpha * 0.7), 0) / beta).sum(axis=1)
    assert curve.loc[0.3, "spawners"] == pytest.approx(np.median(spawners), rel=0.03)
    assert curve.loc[0.3, "catch"] == pytest.approx(np.median(spawners) * 3 / 7, rel=0.03)
    fitted = result.table("fishery").query("quantity == 'catch'")["median"]
    np.testing.assert_allclose(fitted, simulated(3, 24).groupby("year")["catch"].first(), rtol=0.2)
    scored = result.table("harvest_rules").set_index("scenario")
    np.testing.assert_allclose(scored[["red", "amber", "green"]].sum(axis=1), 3)
    assert scored.loc["Hard", "red"] > scored.loc["Floor", "red"] + 0.5
    summary, limits = result.table("summary").set_index("quantity"), result.table("tradeoff_limits")
    assert set(limits["productivities"]) == {"pooled", "independent"}
    assert summary["median"]["harvest_rate"] == pytest.approx(limits["harvest_rate"].min())
    assert summary["median"]["harvest_rate"] < summary["median"]["tradeoff"]
    fits = result.table("tradeoff_fits").query("quantity == 'U_10_overfished'").set_index("productivities")
    leading = result.table("tradeoff_points").set_index("quantity")["median"]["U_10_overfished"]
    assert leading == fits["median"]["independent"] < fits["median"]["pooled"]
    for one in (result, result.population("Creek 1")):
        weights = one.table("model_comparison").set_index("model")["average_weight"]
        assert dict(weights) == {"unpooled-base": 1, "base": 0}
    chances = result.table("objectives").set_index(["pop", "scenario"])["chance"]
    own = result.population("Creek 1").table("objectives").set_index("scenario")["chance"]
    assert own.to_dict() == chances["Creek 1"].drop("Floor").to_dict()
    assert chances["all", "Hard"] < 0.1 < chances["all", "Floor"]
    assert list(summary.index[:2]) == ["objective"] * 2
    assert result.futures()["catch"].shape == (3, 3, 12, 1000)
    assert_no_rate_from_pooled_productivities_alone(Folder(result.folder), result.populations)


def assert_no_rate_from_pooled_productivities_alone(study, names):
    with h5netcdf.File(study.fit("unpooled-base"), "a") as fit:
        fit.attrs["faults"] = "R-hat 2 is over 1.01"
    parts = [study.population(name) for name in names]
    for folder in (study, *parts):
        compare.run(str(folder.comparison))
    for folder in (*parts, study):
        assess.run(str(folder.assessment))
        medians = pd.read_csv(folder.table("summary")).set_index("quantity")["median"]
        assert np.isnan(medians["harvest_rate"]) and pd.isna(medians.get("goal"))
        assert pd.read_csv(folder.table("model_comparison"))["average_weight"].sum() == 0


def test_pairs_have_a_trade_off_only_when_asked_and_it_names_who_is_left_out(project):
    rng, tables = np.random.default_rng(1), {}
    for name, alpha, n in (("Weak", 1.8, 30), ("Strong", 8, 30), ("Brief", 4, 3)):
        spawners = rng.uniform(200, 3000, n)
        recruits = alpha * spawners * np.exp(rng.normal(-spawners / 1500, 0.2))
        tables[name] = pd.DataFrame(
            {"brood_year": range(1980, 1980 + n), "spawners": spawners, "recruits": recruits}
        )
    table = pd.concat(tables, names=["pop"]).reset_index(0)
    project.configure(sampler={})
    project.study(table=table, tradeoff=True)
    project.run()
    assert list(project.table("tradeoff_stocks")["pop"]) == ["Weak", "Strong"]
    (advised,) = project.table("summary").query("quantity == 'harvest_rate'")["median"]
    assert 0.1 < advised < 1 - 1 / 1.8  # the weak stock can bear it
    assert "Brief was left out, because" in (project.root / "results/creek/report.html").read_text()
    project.study(table=table)
    assert fits_in(project.run()) == []
    assert "tradeoff" not in broodline.load("results/creek").tables
    assert list(project.table("summary")["quantity"]).count("harvest_rate") == 1
