"""One or more stocks, laid end to end, as the data of stan/include/states_data.stan."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import block_diag

from broodline.densities.priors import Prior
from broodline.draws import Draws
from broodline.models.spawner_recruit import options
from broodline.models.spawner_recruit.inputs.harvest import Harvest
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.project.files import Json

LOOSE_SCALE = 0.5  # roughly the SD of log spawners in a year with no count


def states_data(
    stocks: Sequence[Stock],
    priors: Sequence[dict[str, Prior]],
    held_out: Sequence[Sequence[int]],
    drift: bool = False,
    overdispersed: bool = False,
) -> Json:
    """Stocks share their ages, life history and all priors but `early_returns`.

    With `drift`, mean age shares shift from one brood year to the next.
    """
    parts = [_one(stock, points) for stock, points in zip(stocks, held_out, strict=True)]
    fishery, readings = _harvests(stocks, parts), _readings(stocks, parts)
    joined = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    first, shared, life = stocks[0], priors[0], stocks[0].life

    def where(flag: str, year: str, count: str, *names: str) -> Json:
        rows = np.flatnonzero(joined.pop(flag))
        return {year: rows + 1, count: len(rows), **{name: joined.pop(name)[rows] for name in names}}

    unknown = joined.pop("is_unknown")[joined["latent"]]
    latent = ("unknown_mean", "unknown_sd", "harvest_centre", "harvest_slope", "harvest_scale")
    rough = np.array([stock.aged.sum(axis=0) for stock in stocks])
    rough += 0.5 + (len(stocks) > 1) * 10 * rough.sum(axis=0) / max(rough.sum(), 1)
    repeats = {
        name: joined.pop(name)[: None if life.has_repeats else 0] for name in ("n_repeats", "n_maidens")
    }
    return {
        **_layout(stocks, drift, int(rough.sum(axis=0).argmax())),
        "n_unknown": unknown.sum(),
        "unknown": np.flatnonzero(unknown) + 1,
        "reported": np.flatnonzero(~unknown) + 1,
        **where("stated", "stated_year", "n_stated"),
        **where("unstated", "unstated_year", "n_unstated"),
        **where("below", "below_year", "n_below"),
        **where("latent", "latent_year", "n_latent", *latent),
        **where("has_catch", "catch_year", "n_catches", "log_catch", "catch_sd"),
        **where("has_run", "run_year", "n_runs", "log_run_seen", "run_sd"),
        **where("mixed", "mixed_year", "n_mixed", "n_hatchery", "n_wild"),
        **fishery,
        **readings,
        **joined,
        **repeats,
        "early_mean": [
            p["early_returns"].for_stan(stock.scale)[1] for stock, p in zip(stocks, priors, strict=True)
        ],
        "early_sd": shared["early_returns"].sd_log,
        "fit_sigma_obs": int(any(map(uses_sigma_obs, stocks))),
        "rough_shares": rough / rough.sum(axis=1, keepdims=True),
        "overdispersed_ages": int(overdispersed and len(first.ages) > 1),
        "hatchery_success": life.hatchery_success,
        "by_class": int(life.by_class),
        "ages_of_run": int(first.ages_of_run),
        "selectivity": life.selectivity,
        "spawning": life.spawning,
        "repeat_selectivity": life.repeat_selectivity,
        "has_repeats": int(life.has_repeats),
        **{
            f"prior_{name}": shared[name].for_stan()
            for name in ("age_precision", "sigma_obs", "sigma_kelt", *options.PRIORS)
        },
        "prior_q": shared["q"].for_stan()[1:],  # always lognormal
    }


def uses_sigma_obs(stock: Stock) -> bool:
    return bool((np.isfinite(stock.count) & (stock.known_sd == 0)).any())


def loose_indices(stock: Stock) -> list[str]:
    """Those with a value whose SD is to be estimated."""
    return [name for name, x in stock.indices.items() if (np.isfinite(x.values) & (x.known_sd == 0)).any()]


def _one(stock: Stock, held_out: Sequence[int]) -> dict[str, np.ndarray]:
    """Arrays by year."""
    counted, rows = np.select([stock.count > 0, stock.count == 0], [1, 2], 0), np.arange(len(stock.years))
    aged, repeats = stock.aged.copy(), np.column_stack([stock.repeats_aged, stock.aged.sum(axis=1)])
    (logs, weights), names, log_scale = stock.readings(), list(stock.indices), np.log(stock.scale)
    for point in stock.points().iloc[list(held_out)].itertuples() if len(held_out) else []:
        if point.kind == "index":
            weights[names.index(point.series), point.row] = 0
        else:
            {"abundance": counted, "age": aged, "repeats": repeats}[point.kind][point.row] = 0
    weights[-1] *= counted == 1
    indexed = weights[:-1].sum(axis=0) > 0
    total = np.where(indexed, weights.sum(axis=0), 1)
    centre = np.where(indexed & (counted < 2), (logs * weights).sum(axis=0) / total, stock.log_count)
    known = indexed | (counted > 0)
    log_count = np.interp(rows, rows[known], centre[known]) - log_scale if known.any() else 0.0 * rows
    wild = np.exp(log_count) * (1 - stock.n_hatchery / (stock.n_hatchery + stock.n_wild + 1))
    return {
        "counted": np.where(indexed & (counted == 1), 0, counted),
        "stated": (counted == 1) & ~indexed & (stock.known_sd > 0),
        "unstated": (counted == 1) & ~indexed & (stock.known_sd == 0),
        "below": counted == 2,
        "log_count": log_count,
        "known_sd": stock.known_sd,
        "loose_scale": np.where(indexed, (total + 8) ** -0.5, LOOSE_SCALE),
        "is_read": (weights > 0).T & indexed[:, None],
        "index_weight": (weights[:-1] * (counted < 2) / total).T,
        "n_aged": aged,
        "n_repeats": repeats[:, 0],
        "n_maidens": repeats[:, 1],
        "harvest_rate": stock.harvest_rate * ~stock.harvest.latent,
        "caught": stock.catch * ~stock.harvest.latent / stock.scale,
        "broodstock": stock.broodstock / stock.scale,
        "wild": wild,
        "mixed": stock.mixed,
        "n_hatchery": stock.n_hatchery,
        "n_wild": stock.n_wild,
        "log_area": np.log(stock.area[: stock.n_broods]),
    }


def _harvests(stocks: Sequence[Stock], parts: list[dict[str, np.ndarray]]) -> Json:
    """Add to each part its estimated rates. Those of a shared fishery are all in the first."""
    wild, shared = [part.pop("wild") for part in parts], [stock.fishery for stock in stocks if stock.fishery]
    shares, units = (
        [x.vulnerability for x in shared],
        [s.scale / stocks[0].scale for s in stocks if s.fishery],
    )
    for stock, part, own in zip(stocks, parts, wild, strict=True):
        part |= _estimated(stock.harvest, stock.catch, stock.scale, own, part["broodstock"])
        if shared:
            part |= dict.fromkeys(("latent", "is_unknown"), np.zeros(len(own), bool))
    if shared:
        summed = (np.multiply(shares, units) @ np.array(x) for x in (wild, [p["broodstock"] for p in parts]))
        parts[0] |= _estimated(shared[0].harvest, shared[0].catch, stocks[0].scale, *summed)
    return {"shared_fishery": int(bool(shared)), "vulnerability": shares, "pop_unit": units}


def _estimated(
    harvest: Harvest, catch: Draws, unit: float, wild: Draws, broodstock: Draws
) -> dict[str, np.ndarray]:
    """The wild spawners and broodstock are rough, and already in that unit."""
    slope, scale = harvest.slope_and_scale()
    log_catch = np.log(np.where(catch > 0, catch, 1)) - np.log(unit)
    by_rate = harvest.rough - slope * np.log(wild + broodstock)
    by_catch = (
        np.where(harvest.catch_sd > 0, harvest.catch_sd, np.inf) ** -2 * scale**2
    )  # its part in the slope
    return {
        "latent": harvest.latent,
        "is_unknown": harvest.unknown,
        "unknown_mean": harvest.rough,
        "unknown_sd": np.full(len(wild), harvest.spread),
        "harvest_centre": np.where(by_catch > 0.9, log_catch - (1 + slope) * np.log(wild), by_rate),
        "harvest_slope": slope,
        "harvest_scale": scale,
        "has_catch": harvest.catch_sd > 0,
        "log_catch": log_catch,
        "catch_sd": harvest.catch_sd,
        "has_run": harvest.run_sd > 0,
        "log_run_seen": np.log(np.where(harvest.run > 0, harvest.run, 1)) - np.log(unit),
        "run_sd": harvest.run_sd,
    }


def _readings(stocks: Sequence[Stock], parts: list[dict[str, np.ndarray]]) -> Json:
    """An index has its own scale and error in each population."""
    indices = [(k, name) for k, stock in enumerate(stocks) for name in stock.indices]
    loose = [(k, name) for k, stock in enumerate(stocks) for name in loose_indices(stock)]
    rows, first = [], 0
    for k, (stock, part) in enumerate(zip(stocks, parts, strict=True)):
        series = [
            (
                x.values,
                x.known_sd,
                indices.index((k, name)),
                loose.index((k, name)) if (k, name) in loose else 0,
            )
            for name, x in stock.indices.items()
        ] + [(stock.count, stock.known_sd, len(indices), len(loose) + k)]
        for year, which in np.argwhere(part.pop("is_read")):
            values, sd, number, sigma = series[which]
            sigma = len(loose) + len(stocks) if sd[year] > 0 else sigma
            rows.append(
                (first + year + 1, number + 1, sigma + 1, np.log(values[year] / stock.scale), sd[year])
            )
        first += len(stock.years)
    names = ("reading_year", "reading_series", "reading_sigma", "log_reading", "reading_sd")
    return {
        "n_indices": len(indices),
        "n_loose": len(loose),
        "n_readings": len(rows),
        **{name: [row[i] for row in rows] for i, name in enumerate(names)},
        "rough_log_q": [stocks[k].indices[name].rough_log_q for k, name in indices],
        "index_weight": block_diag(*(part.pop("index_weight") for part in parts)),
    }


def _layout(stocks: Sequence[Stock], drift: bool, common_age: int) -> Json:
    """Which cell, brood and group is which, counted from 1."""
    lags, sizes = stocks[0].lags, np.array([len(stock.years) for stock in stocks])
    n_years, pop = sizes.sum(), np.repeat(np.arange(len(stocks)), sizes)
    since = np.concatenate([np.arange(size) for size in sizes])
    until = sizes[pop] - since  # rows left, this one included
    brood_year = np.flatnonzero(until > lags[0])
    group = np.arange(len(brood_year)) if drift else pop[brood_year]
    n_groups, ages = group.max() + 1, np.arange(len(lags))
    seen = until[brood_year, None] > lags  # (brood, age)
    cells = brood_year[:, None] + lags + ages * n_years
    weight = np.full(n_years * len(lags), n_groups * len(lags))
    weight[cells[seen]] = (group[:, None] + ages * n_groups)[seen]
    is_open, early = ~seen.all(axis=1), np.flatnonzero(weight == n_groups * len(lags))
    broods_seen = np.zeros((n_groups, len(lags)))
    np.add.at(broods_seen, group, seen)
    later, first_brood = np.flatnonzero(since > 0), np.flatnonzero(since[brood_year] == 0)
    born = np.concatenate([stock.brood_years for stock in stocks])
    shift = born - born.min() if len(stocks) > 1 and drift else np.arange(n_groups)
    numbered = {
        "common_age": common_age,
        "year_pop": pop,
        "year_group": first_brood[pop] + np.maximum(since - lags[common_age], 0) if drift else pop,
        "group_pop": pop[brood_year] if drift else np.arange(n_groups),
        "group_shift": shift,
        "brood_year": brood_year,
        "brood_cell": np.where(seen, cells, len(weight)).ravel("F"),
        "brood_open": np.where(is_open, is_open.cumsum() - 1, is_open.sum()),
        "cell_weight": weight,
        "open_year": brood_year[is_open],
        "open_group": group[is_open],
        "early_cell": early,
        "early_pop": pop[early % n_years],
        "early_share": pop[early % n_years] + early // n_years * len(stocks),
        "first_year": np.flatnonzero(since == 0),
        "later_year": later,
        "earlier_year": later - 1,
    }
    return {
        "n_pops": len(stocks),
        "n_years": n_years,
        "n_ages": len(lags),
        "n_broods": len(brood_year),
        "n_groups": n_groups,
        "n_shifts": (shift.max() + 1) * drift,
        "n_open": is_open.sum(),
        "n_early": len(early),
        "ages": lags,
        "at_sea": 1.0 * ~seen[is_open],
        "broods_seen": broods_seen,
        **{name: np.asarray(values) + 1 for name, values in numbered.items()},
    }
