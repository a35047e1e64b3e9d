"""`looic` against refitting without each point in turn: `python -m benchmarks.exact_loo`.

The brute-force score averages the ordinary likelihood over each refit's draws, so it shares nothing
with the integration and importance sampling that it checks.
"""

import contextlib
import io
import tempfile
from pathlib import Path

import numpy as np

from benchmarks import published
from broodline.compare import loo
from broodline.inference.fitting import REFIT_LIMITS, Fitter
from broodline.project.files import Json

MODELS = ("base", "smolt2_feb_apr_max", "prespawn_nov_mar_max")


def brute_force(fitter: Fitter, definition: Json, points: range, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Each point's elpd, and its Monte Carlo error."""
    scores = []
    for point in points:
        fit = fitter.fit(definition, seed + 10 * point, [point], REFIT_LIMITS)
        (elpd,), error = loo.held_out(fit.groups["log_likelihood"]["y"].to_numpy()[..., [point]])
        scores.append((elpd, error))
    elpds, errors = np.array(scores).T
    return elpds, errors


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        definitions, fitter = published.load("willamette", Path(name))
        for model in MODELS:
            with contextlib.redirect_stdout(io.StringIO()):
                points, error = fitter.cross_validate(
                    definitions[model], fitter.fit(definitions[model], 1), 1
                )
                elpd, errors = brute_force(fitter, definitions[model], range(len(points)), 1000)
            print(
                f"{model}: looic {-2 * points['elpd'].sum():.1f} ± {error:.1f}, "
                f"brute force {-2 * elpd.sum():.1f} ± {2 * np.linalg.norm(errors):.1f}, "
                f"plain {-2 * points['elpd_plain'].sum():.1f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
