"""A grid of 100 cells for five populations over 30 years, against a cell at a time.

`python -m benchmarks.decision_table`. The posteriors are made up, so nothing is fitted. Each population has
two models, one of them with a covariate, which is the dearer case: its draws come in twenty batches.
"""

import resource
import time

import numpy as np

from broodline.covariates.build import Covariate
from broodline.draws import Posterior
from broodline.futures.cohorts import Sample
from broodline.futures.needed import cells_of, keys_of
from broodline.futures.objectives import Objective, Record
from broodline.futures.prospects import FUTURES, Prospects
from broodline.futures.scenarios import scenario_of
from broodline.futures.sharing import Share, paired
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from broodline.models.spawner_recruit.inputs.stock import stock_definition
from broodline.models.spawner_recruit.simulate import Truth, simulate

NAMES, YEARS, DRAWS = tuple("ABCDE"), range(1991, 2021), 2400
BROODS = YEARS[:-3]
GRID = {"harvest_rate": np.linspace(0, 0.6, 10), "productivity": np.linspace(0.8, 1.7, 10)}
PEERS = 5  # cells that are run one at a time
MOST_SECONDS, MOST_MB = 20, 500


def posterior(rng: np.random.Generator) -> Posterior:
    return {
        "alpha": rng.lognormal(1, 0.2, DRAWS),
        "beta": rng.lognormal(-8, 0.2, DRAWS),
        "gamma": rng.normal(0.2, 0.1, (DRAWS, 1)),
        "sigma_process": rng.lognormal(-0.7, 0.1, DRAWS),
        "phi": rng.uniform(0, 0.6, DRAWS),
        "first_shock": np.zeros(DRAWS),
        "process_error": rng.normal(0, 0.5, (DRAWS, len(BROODS))),
        "age_precision": np.full(DRAWS, 40.0),
        "age_shares": rng.dirichlet([25, 50, 25], DRAWS),
        "S": rng.lognormal(7.7, 0.3, (DRAWS, len(YEARS))),
        "at_sea": rng.lognormal(7, 0.3, (DRAWS, 2)),
    }


def made_up() -> Prospects:
    rng = np.random.default_rng(1)
    truth = Truth(3.0, 1 / 3000, 0.3, 0.4, 0.15, (3, 4, 5), (0.25, 0.5, 0.25), 40)
    flow, n = Covariate("flow", dict(zip(BROODS, rng.normal(100, 20, len(BROODS)), strict=True))), len(YEARS)
    table, _ = simulate(truth, YEARS, np.zeros(n), np.full((5, 3), 1000.0), np.full(n, 150), rng, 0.2)
    fits = {name: posterior(rng) for name in NAMES}

    def sample(name: str, share: Share, failure: float) -> Sample:
        definition: Definition = {
            **stock_definition(table, {}),
            "recruitment": "ricker",
            "errors": "ar1",
            "priors": {},
            "covariates": {"flow": {"values": list(flow.values.values())}} if share.model == "flow" else {},
        }
        return sample_of(definition, share.of(fits[name]), {"flow": flow}, failure, name, 0.4)

    batches = paired({name: {"base": 0.4, "flow": 0.6} for name in NAMES}, FUTURES, rng)
    return Prospects({name: Record({}, 4) for name in NAMES}, batches, sample, 1)


def main() -> None:
    by = YEARS[-1] + 30
    objectives = [Objective("Each", (name,), "spawners", 2000, by) for name in NAMES]
    objectives += [
        Objective("Sum", NAMES, x, n, by, summed=True) for x, n in (("spawners", 1e4), ("catch", 5e3))
    ]
    cells = [scenario_of(keys_of(cell)) for cell in cells_of({k: x.tolist() for k, x in GRID.items()})]
    prospects, start = made_up(), time.process_time()
    together = prospects.chances(objectives, cells)
    seconds, peak = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    start = time.process_time()
    alone = np.hstack([prospects.chances(objectives, [cell]) for cell in cells[:: len(cells) // PEERS]])
    peer = (time.process_time() - start) * len(cells) / PEERS
    np.testing.assert_array_equal(alone, together[:, :: len(cells) // PEERS])
    print(f"{len(cells)} cells of {FUTURES:,} futures: {seconds:.1f} CPU seconds, {peak:.0f} MB")
    print(f"{peer / seconds:.0f} times as fast as a cell at a time, with the same chances")
    if seconds > MOST_SECONDS or peak > MOST_MB:
        raise SystemExit(f"That is over {MOST_SECONDS} seconds or {MOST_MB} MB.")


if __name__ == "__main__":
    main()
