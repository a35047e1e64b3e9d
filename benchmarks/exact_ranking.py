"""A study's default scores against a refit for each of some points: python -m benchmarks.exact_ranking.

Run the studies first. The points are drawn at random from those that importance sampling could not score.
"""

import contextlib
import io
import sys
from pathlib import Path

import numpy as np

from broodline.inference.fitting import Fitter
from broodline.outputs.analysis import Analysis
from broodline.project import files
from broodline.project.layout import RESULTS, Folder

CASES = {"middle_fork": "basin-lag4", "chum": "beverton_holt"}


def main(size: str = "8", *studies: str) -> None:
    for study in studies or CASES:
        results, model = Analysis(Folder(RESULTS / study)), CASES[study]
        job, path = files.read_json(results.folder.model(model)), Path(results.folder.fit(model))
        fitter = Fitter.for_job(job, "1").after_saved(path)
        points = results.scored(model).points.query("method != 'psis'").sample(int(size), random_state=1)
        with contextlib.redirect_stdout(io.StringIO()):
            points["exact"] = [
                fitter.score_held_out(job["definition"], 7, [point])[0][0] for point in points.index
            ]
        ours, plain = (points[key] - points["exact"] for key in ("elpd", "elpd_plain"))
        print(points[["kind", "year", "exact", "elpd", "elpd_plain"]].round(2))
        for name, gap in (("as ranked", ours), ("plain", plain)):
            print(
                f"{study}, {name} less exact: mean {gap.mean():.2f} (SE {gap.sem():.2f}),"
                f" mean size {np.abs(gap).mean():.2f}",
                flush=True,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
