"""Refits that start from the full fit, against cold ones: `python -m benchmarks.warm_refits`.

Each hindcast and each held-out score is made both ways, with several seeds. A gap is the difference of the
two means, in standard errors. A warm start that changed the answer would leave gaps well over 2.
"""

import contextlib
import io
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks import published
from broodline.draws import Draws, flatten
from broodline.inference.fitting import Fitter
from broodline.models.protocols import Refits

CASES = {"willamette": "smolt2_feb_apr_max", "skagit": "beverton_holt-all", "chilkat": "constant-base"}
SEEDS, YEARS, POINTS = 6, 2, (2, 11, 20)


def answers(fitter: Fitter, definition: dict, seed: int) -> Draws:
    """The log of each hindcast's median and 90% interval, and the elpd of some points that are held out."""
    assert isinstance(fitter.family, Refits)
    found = list(fitter.score_held_out(definition, seed, POINTS)[0])
    for year in definition["fish"]["year"][-YEARS:]:
        returns = fitter.family.look_back(
            definition, year, lambda past: flatten(fitter.refit(past, seed).groups["posterior"]), seed
        )["draws"]
        found += list(np.log(np.quantile(returns, [0.05, 0.5, 0.95])))
    return np.array(found)


def main() -> None:
    for study, model in CASES.items():
        with tempfile.TemporaryDirectory() as name, contextlib.redirect_stdout(io.StringIO()):
            definitions, cold = published.load(study, Path(name))
            warm, made, seconds = cold.after(cold.fit(definitions[model], 1).groups), [], []
            for k, fitter in enumerate((warm, cold)):
                begun = time.process_time()
                made.append(
                    [answers(fitter, definitions[model], 100 * seed + 50 * k) for seed in range(SEEDS)]
                )
                seconds.append(time.process_time() - begun)
        means, variances = np.mean(made, axis=1), np.var(made, axis=1, ddof=1)
        gaps = (means[0] - means[1]) / np.sqrt(variances.sum(axis=0) / SEEDS)
        print(
            f"{study}: {len(gaps)} gaps, with a root mean square {np.sqrt(np.mean(gaps**2)):.1f} and at most"
            f" {np.abs(gaps).max():.1f}. Warm refits took {seconds[0] / seconds[1]:.2f} times the CPU.",
            flush=True,
        )


if __name__ == "__main__":
    main()
