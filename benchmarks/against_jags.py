"""Effective draws a CPU second, Broodline against JAGS: `python -m benchmarks.against_jags`.

The measure is the least bulk ESS of the main parameters, warm-up included. Broodline is timed three ways:
fitting (sampling, checks and any retry); with saving, as a job on one machine, whose imports are paid once;
and as a whole process that also starts and imports, as a job on a cluster.
"""

import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks import jags, published
from broodline.compare.convergence import diagnose
from broodline.outputs.saved import load_group

CASES = {"willamette": ("smolt2_feb_apr_max", 50_000), "skagit": ("beverton_holt-all", 30_000)}
SEEDS = (1, 11, 21, 31, 41)
JOB = """
import pickle, sys, time
import h5netcdf, broodline.engines.embedded
from broodline.outputs.saved import save_fit
fitter, definition, path = pickle.load(sys.stdin.buffer)
start = time.process_time()
fit = fitter.fit(definition, int(sys.argv[1]))
fitted = time.process_time()
save_fit(path, fit.groups, {})
print(fitted - start, time.process_time() - start)
"""


def main() -> None:
    for study, (model, iterations) in CASES.items():
        with tempfile.TemporaryDirectory() as name:
            definitions, fitter = published.load(study, Path(name))
            path, runs, fitting, before = Path(name, "fit.nc"), [], np.zeros(2), jags.child_seconds()
            for seed in SEEDS:
                job = pickle.dumps((fitter, definitions[model], path))
                done = subprocess.run(
                    [sys.executable, "-c", JOB, str(seed)], input=job, capture_output=True, check=True
                )
                posterior = load_group(path, "posterior")
                runs.append(diagnose(np.dstack([posterior[parameter] for parameter in jags.MAIN])))
                fitting += np.array(done.stdout.split()[-2:], float)
            whole = jags.child_seconds() - before
        draws, seconds = jags.sample(definitions[model], 4, 5000, iterations, thin=10, seed=1)
        peer, ess = diagnose(draws), sum(run.ess_bulk.min() for run in runs)
        rate = peer.ess_bulk.min() / seconds
        error = np.hypot(peer.mcse_mean, np.linalg.norm([run.mcse_mean for run in runs], axis=0) / len(runs))
        gap = np.abs(np.mean([run.mean for run in runs], axis=0) - peer.mean) / error
        print(f"{study}, {model}")
        print(
            f"  JAGS: least ESS {peer.ess_bulk.min():.0f} in {seconds:.0f} s = {rate:.1f}/s, R-hat"
            f" {peer.r_hat.max():.3f}"
        )
        for label, spent in (("fitting", fitting[0]), ("with saving", fitting[1]), ("whole process", whole)):
            print(
                f"  Broodline, {label}: {ess:.0f} in {spent:.1f} s = {ess / spent:.0f}/s,"
                f" {ess / spent / rate:.0f} times JAGS"
            )
        print(f"  Posterior means differ by at most {gap.max():.1f} Monte Carlo errors", flush=True)


if __name__ == "__main__":
    main()
