"""Lower Columbia River chum (Buhle, Bentley, Buehrens, Scheuerell and Hillson 2020)."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from broodline.draws import Data
from broodline.futures.scenarios import Scenario
from broodline.models.spawner_smolt.basin import basin_definition, basin_of
from broodline.models.spawner_smolt.samples import histories_of, sample_of, wild_spawners
from broodline.studies import conclusions
from broodline.studies.replication import Check, judged, with_limits
from broodline.tables.stock.fish_columns import age_column
from broodline.words import names

if TYPE_CHECKING:
    from broodline.assessment.record import Assessment
    from broodline.outputs.analysis import Analysis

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
PRINTED_EXPONENTIAL = {
    "mu_E[3]": (2332.00, 40.20), "mu_E[4]": (2585.87, 22.63), "mu_E[5]": (2551.56, 82.05),
    "sigma_E[3]": (606.34, 29.95), "sigma_E[4]": (670.04, 16.28), "sigma_E[5]": (707.70, 66.11),
    "mu_EM": (0.71, 0.08), "sigma_pop_EM": (0.80, 0.32), "rho_EM": (0.56, 0.31),
    "sigma_year_EM": (0.84, 0.40), "sigma_EM": (1.08, 0.23),
    "rho_MS": (0.55, 0.22), "sigma_year_MS": (0.99, 0.23), "sigma_MS": (0.64, 0.06),
    "mu_p[3]": (0.20, 0.02), "mu_p[4]": (0.75, 0.02), "mu_p[5]": (0.05, 0.01),
    "sigma_pop_p[3]": (0.18, 0.15), "sigma_pop_p[4]": (0.12, 0.11), "R_pop_p[3-4]": (0.42, 0.57),
    "sigma_p[3]": (1.49, 0.13), "sigma_p[4]": (0.79, 0.08), "R_p[3-4]": (0.73, 0.07),
    "mu_tau_M": (0.08, 0.02), "sigma_tau_M": (1.30, 0.15),
    "mu_tau_S": (0.12, 0.01), "sigma_tau_S": (1.00, 0.06),
}  # fmt: skip
PRINTED_RICKER = {
    "mu_E[3]": (2332.48, 41.35), "mu_E[4]": (2586.72, 22.65), "mu_E[5]": (2551.46, 85.93),
    "sigma_E[3]": (605.95, 29.48), "sigma_E[4]": (670.21, 16.84), "sigma_E[5]": (709.86, 61.80),
    "mu_Emax": (0.78, 1.18), "sigma_Emax": (2.21, 1.02),
    "mu_EM": (0.88, 0.06), "sigma_pop_EM": (0.88, 0.70), "rho_EM": (0.29, 0.42),
    "sigma_year_EM": (0.83, 0.56), "sigma_EM": (1.36, 0.32),
    "rho_MS": (0.53, 0.24), "sigma_year_MS": (1.01, 0.24), "sigma_MS": (0.58, 0.06),
    "mu_p[3]": (0.20, 0.02), "mu_p[4]": (0.75, 0.02), "mu_p[5]": (0.05, 0.01),
    "sigma_pop_p[3]": (0.16, 0.15), "sigma_pop_p[4]": (0.12, 0.11), "R_pop_p[3-4]": (0.41, 0.57),
    "sigma_p[3]": (1.49, 0.13), "sigma_p[4]": (0.79, 0.09), "R_p[3-4]": (0.73, 0.07),
    "mu_tau_M": (0.08, 0.02), "sigma_tau_M": (1.30, 0.15),
    "mu_tau_S": (0.12, 0.01), "sigma_tau_S": (1.00, 0.06),
}  # fmt: skip
TABLES = {"beverton_holt": PRINTED, "exponential": PRINTED_EXPONENTIAL, "ricker": PRINTED_RICKER}
INPUTS = ("mu_E[", "sigma_E[")  # all but the mean and SD of the females measured
# Beverton-Holt: 5%, median and 95%. The total is "".
FORECAST_LIMITS = {
    "": (8820, 39117, 280157), "Cascade_MS": (838, 5228, 48968), "Duncan_Creek": (20, 152, 1779),
    "Grays_CJ": (548, 2851, 22293), "Grays_MS": (1722, 10003, 87444), "Grays_WF": (1161, 7924, 82872),
    "Hamilton_Channel": (295, 1903, 18195), "Hamilton_Creek": (73, 442, 3906), "Hardy_Creek": (42, 282, 2410),
    "Horsetail": (132, 888, 7598), "Ives": (267, 1645, 14709), "Multnomah": (132, 778, 7814),
    "St_Cloud": (45, 291, 2957),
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
    return {
        "fish": fish,
        "fecundity": females.loc[females["age_E"].isin(AGES), ["age_E", "E_obs"]].dropna(),
        "moved": _moved(located("adults", "Return.Yr.")),
    }


def _moved(rows: pd.DataFrame) -> pd.DataFrame:
    """The paper counts these as broodstock, but they spawn in the channel whose smolts are Duncan's."""
    rows = rows[(rows["Disposition"] == "Duncan_Channel") & (rows["Abund.Mean"] > 0)]
    moved = rows.groupby(["year", "pop"], as_index=False)["Abund.Mean"].sum()
    return moved.set_axis(["year", "from_pop", "n_moved"], axis=1).assign(to_pop="Duncan_Creek")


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


def replicate(analysis: "Analysis") -> list[Check]:
    checks = []
    for model in analysis.models:
        definition = analysis.definition(model)
        if not definition["as_published"]:
            continue
        curve, ours = definition["recruitment"], analysis.scored(model).summary["median"]
        checks += [
            judged(
                f"{curve}: {name}",
                median,
                ours[name],
                digit=0.01,
                sd=sd,
                kind="input" if name.startswith(INPUTS) else "result",
            )
            for name, (median, sd) in TABLES[curve].items()
            if name in ours
        ]
        if curve == "beverton_holt":
            checks += _forecasts(analysis, model)
    return checks


def _forecasts(analysis: "Analysis", model: str) -> list[Check]:
    """As in the paper, productivity is that of the long run, and there is no hatchery."""
    note = "Ours is projected from the draws; the paper refitted with empty years added."
    samples = {name: sample_of(history, {}) for name, history in histories_of(analysis, model).items()}
    found = wild_spawners(samples, Scenario(p_HOS=0), 1, analysis.seed("forecast"))
    last = {name: fish for (name, _), fish in found.items()}
    return [
        check
        for pop, printed in FORECAST_LIMITS.items()
        if pop in last
        for check in with_limits(
            f"2020 forecast, {pop or 'total'}",
            printed,
            np.quantile(last[pop], [0.05, 0.5, 0.95]),
            digit=1,
            mass=0.9,
            note=note,
        )
    ]


@dataclass
class Evidence:
    pairs: int  # of counts of spawners and of their smolts, as the paper reads the data
    impossible: int


def assess(assessment: "Assessment", analysis: "Analysis") -> Evidence:
    paper = {name: analysis.data[name] for name in ("fish", "fecundity")}
    impossible, pairs = basin_of(basin_definition(paper, {})).impossible_pairs()
    assessment.warn(
        "The counts include fish taken as broodstock, but are compared with spawners left after that removal,"
        " as in the paper. So a fish moved to Duncan Creek also spawns where it was caught.",
        topic="broodstock in the counts",
    )
    return Evidence(pairs, impossible)


def conclude(assessment: "Assessment", analysis: "Analysis") -> list[str]:
    lower, median, upper = FORECAST_LIMITS[""]
    found = (
        "Buhle and others (2020), in a working draft, tentatively chose a Beverton-Holt curve, and forecast"
        f" {median:,} wild spawners in all for 2020 (90% interval {lower:,} to {upper:,})."
    )
    ours = (
        "Our answer can differ because it averages models that read the data another way: the Grays River"
        " trap also counts smolts from upstream, and adults moved to Duncan Creek spawn there. It also starts"
        " from recent survival, where theirs used the long run."
    )
    if total := conclusions.checks_of(analysis).get("2020 forecast, total, median"):
        same = f"Our fit of their model gives {names.fish(total.ours)}, which {conclusions.verdict(total)}."
        ours = f"{same} {ours}"
    return [found, ours]
