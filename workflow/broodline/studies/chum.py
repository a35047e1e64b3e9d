"""Lower Columbia River chum (Buhle, Bentley, Buehrens, Scheuerell and Hillson 2020)."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from broodline.models.family import Data
from broodline.models.spawner_smolt.forecast import Future, forecast
from broodline.studies.replication import Check, near, relative
from broodline.tables.fish import age_column

if TYPE_CHECKING:
    from broodline.report.page import Page
    from broodline.results import Results

AGES = (3, 4, 5)
KEYS = ["pop", "year"]
# The median and SD of each, as printed for the Beverton-Holt model. mu_MS prints as 0.00.
PRINTED = {
    "mu_E[3]": (2332.64, 40.50), "mu_E[4]": (2587.48, 22.15), "mu_E[5]": (2552.29, 85.35),
    "sigma_E[3]": (606.38, 30.59), "sigma_E[4]": (670.13, 15.69), "sigma_E[5]": (709.50, 62.90),
    "mu_Emax": (1.21, 1.06), "sigma_Emax": (2.40, 0.93),
    "mu_EM": (0.90, 0.06), "sigma_pop_EM": (0.80, 0.72), "rho_EM": (0.33, 0.40),
    "sigma_year_EM": (1.08, 0.63), "sigma_EM": (1.36, 0.32),
    "rho_MS": (0.55, 0.23), "sigma_year_MS": (1.00, 0.24), "sigma_MS": (0.58, 0.06),
    "mu_p[3]": (0.20, 0.02), "mu_p[4]": (0.75, 0.02), "mu_p[5]": (0.05, 0.01),
    "sigma_pop_p[3]": (0.16, 0.15), "sigma_pop_p[4]": (0.13, 0.12), "R_pop_p[3-4]": (0.42, 0.57),
    "sigma_p[3]": (1.49, 0.13), "sigma_p[4]": (0.80, 0.09), "R_p[3-4]": (0.73, 0.07),
    "mu_tau_M": (0.08, 0.02), "sigma_tau_M": (1.30, 0.15),
    "mu_tau_S": (0.12, 0.01), "sigma_tau_S": (1.00, 0.06),
}  # fmt: skip
FORECAST_2020 = {
    "Cascade_MS": 5228, "Duncan_Creek": 152, "Grays_CJ": 2851, "Grays_MS": 10003, "Grays_WF": 7924,
    "Hamilton_Channel": 1903, "Hamilton_Creek": 442, "Hardy_Creek": 282, "Horsetail": 888, "Ives": 1645,
    "Multnomah": 778, "St_Cloud": 291,
}  # fmt: skip


def tidy(paths: dict[str, Path]) -> Data:
    raw = {key: pd.read_csv(path).rename(columns=str.strip) for key, path in paths.items()}
    pop_of = raw["locations"].set_index("Location.Reach")["Population2"]

    def located(key: str, year: str) -> pd.DataFrame:
        """Sites with no population, such as hatcheries, drop out."""
        return (
            raw[key]
            .assign(pop=raw[key]["Location.Reach"].map(pop_of), year=raw[key][year])
            .dropna(subset="pop")
        )

    parts = [
        _adults(located("adults", "Return.Yr."), raw["dispositions"].set_index("Disposition")["HW"]),
        _samples(located("samples", "Return.Yr.")),
        _smolts(located("smolts", "Outmigration.Year")),
    ]
    fish = pd.concat(parts, axis=1).sort_index()
    fish = fish[fish[["S_obs", "M_obs"]].notna().any(axis=1).groupby("pop").cummax()].reset_index()
    fish = fish.fillna(dict.fromkeys([*parts[1], "B_take_obs"], 0))
    first_release = fish["pop"].map(raw["hatcheries"].groupby("pop")["start_brood_year"].min() + 1)
    fish["fit_p_HOS"] = ((fish["year"] >= first_release) | (fish["n_H_obs"] > 0)).astype(int)
    females = raw["fecundity"].rename(columns={"Age": "age_E", "Estimated Fecundity": "E_obs"})
    return {"fish": fish, "fecundity": females.loc[females["age_E"].isin(AGES), ["age_E", "E_obs"]].dropna()}


def _log_sd(mean: pd.Series, sd: pd.Series) -> pd.Series:
    """The SD of the log of a lognormal estimate; an SD of zero means unknown."""
    return np.sqrt(np.log1p((sd / mean) ** 2)).where(sd > 0)


def _adults(rows: pd.DataFrame, kind: pd.Series) -> pd.DataFrame:
    taken = rows["Disposition"].map(kind) == "H"
    none = taken | ((rows["pop"] == "Duncan_Creek") & (rows["year"] >= 2004))
    rows = rows.assign(fish=rows["Abund.Mean"].mask(none & rows["Abund.Mean"].isna(), 0)).set_index(KEYS)
    wild, take = rows[~taken.to_numpy()], rows[taken.to_numpy()].groupby(KEYS)["fish"].sum()
    take = take.reindex(wild.index, fill_value=0)
    return pd.DataFrame(
        {
            "S_obs": wild["fish"] + take,
            "tau_S_obs": _log_sd(wild["fish"], wild["Abund.SD"]),
            "B_take_obs": take,
        }
    )


def _samples(rows: pd.DataFrame) -> pd.DataFrame:
    wild = rows["Origin"] == "Natural_spawner"
    kinds = {age_column(age): wild & (rows["Age"] == f"Age-{age}") for age in AGES} | {
        "n_W_obs": wild,
        "n_H_obs": ~wild,
    }
    return (
        rows[KEYS]
        .assign(**{name: rows["Count"].where(kind) for name, kind in kinds.items()})
        .groupby(KEYS)
        .sum()
    )


def _smolts(rows: pd.DataFrame) -> pd.DataFrame:
    rows = rows.dropna(subset="Abund_Median").set_index(KEYS)
    return pd.DataFrame(
        {"M_obs": rows["Abund_Median"], "tau_M_obs": _log_sd(rows["Abund_Mean"], rows["Abund_SD"])}
    )


def replicate(results: "Results") -> list[Check]:
    ours = results.scored("as_published").summary["median"]
    rounded = "Half a printed SD."
    checks = [
        near(name, median, ours[name], sd / 2, rounded)
        for name, (median, sd) in PRINTED.items()
        if name in ours
    ]
    future = Future(
        results.definition("as_published"), results.posterior("as_published"), {}, 1, results.seed("forecast")
    )
    last = {name: values[:, -1] for name, (_, values) in forecast(future).items()}
    note = "Ours is projected from the draws; the paper refitted with empty years added."
    lower, median, upper = np.quantile(last[""], [0.05, 0.5, 0.95])
    return [
        *checks,
        relative("2020 forecast, total, median", 39117, median, 0.3, note),
        relative("2020 forecast, total, 5%", 8820, lower, 0.3),
        relative("2020 forecast, total, 95%", 280157, upper, 0.3),
        *(
            relative(f"2020 forecast, {pop}", n, np.median(last[pop]), 0.3)
            for pop, n in FORECAST_2020.items()
            if pop in last
        ),
    ]


def extend(page: "Page", results: "Results") -> None:
    fish = results.data["fish"]
    per_spawner = fish.groupby("pop")["M_obs"].shift(-1) / fish["S_obs"]
    impossible = per_spawner > results.data["fecundity"]["E_obs"].mean() / 2
    all_taken = fish[(fish["B_take_obs"] > 0) & (fish["B_take_obs"] == fish["S_obs"])]
    page.warnings += [
        (
            "The counts include fish taken as broodstock, but are compared with spawners left after that"
            f" removal, as in the paper. In {len(all_taken)} rows the take is the whole count"
            f" ({', '.join(all_taken['pop'].unique())})."
        ),
        (
            f"In {impossible.sum()} of {per_spawner.notna().sum()} pairs of counts there are more smolts a"
            " spawner than half a female's eggs, which cannot be; one trap catches fish from populations"
            " upstream. Egg-to-smolt survival is pushed toward 1, so do not read it, or marine survival, at"
            " face value."
        ),
    ]
    page.say(
        "as_published follows the authors' program where it departs from their equations: it multiplies the"
        " likelihood of each count by one over the state, spares age 3 from broodstock and gives the take an"
        " error, centres the year effects on their mean, and starts populations from priors centred on one"
        " fish with part of each thrown away. The candidates do none of that, and keep the same data and"
        " hyperpriors."
    )
