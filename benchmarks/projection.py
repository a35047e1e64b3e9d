"""The steelhead study's 16 cells, against a loop over single runs: `python -m benchmarks.projection`.

Needs the results of the willamette_steelhead study.
"""

import resource
import time
from dataclasses import replace

import numpy as np

from broodline.assessment.viability import criteria_of
from broodline.futures.driver import drive_alone
from broodline.futures.extinction import losses
from broodline.models.viability.assess.projections import projected, scenarios
from broodline.outputs.analysis import Analysis
from broodline.project.layout import RESULTS, Folder


def main() -> None:
    results = Analysis(Folder(RESULTS / "willamette_steelhead"))
    criteria, cases, populations = criteria_of(results), list(scenarios(results).values()), projected(results)
    for factor in (1, 10):
        start = time.process_time()
        for population in populations.values():
            losses(population.samples, cases, replace(criteria, runs=factor * criteria.runs), 1)
        seconds, runs = time.process_time() - start, factor * criteria.runs * criteria.draws
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(f"16 cells of {runs:,} runs: {seconds:.1f} s, {peak:.0f} MB", flush=True)
    start = time.process_time()
    for draw in range(200):
        list(drive_alone(population.samples[0].picked(np.zeros(1, int)), cases[:1], criteria.years, draw))
    print(f"{(time.process_time() - start) / 200 / (seconds / 16 / runs):.0f} times a loop over single runs")


if __name__ == "__main__":
    main()
