"""Larkin's curve against Ricker's on the cyclic Fraser sockeye: CPU time to a converged fit."""

import contextlib
import io
import tempfile
import time
from pathlib import Path

import pandas as pd

from benchmarks import published

SEEDS = (1, 2, 3)


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        fitter = published.fitter_of("spawner_recruit", Path(folder))
        for name, unit in published.checked("fraser_sockeye").units.items():
            for model, seed in ((m, seed) for m in unit.models for seed in SEEDS if len(unit.models) > 1):
                start = time.process_time()
                with contextlib.redirect_stdout(io.StringIO()):
                    fit = fitter.fit(model.definition, seed)
                rows.append((name, model.about["recruitment"], time.process_time() - start, not fit.faults))
    table = pd.DataFrame(rows, columns=["stock", "curve", "seconds", "converged"])
    seconds = table.pivot_table("seconds", "stock", "curve")
    print(seconds.assign(ratio=seconds["larkin"] / seconds["ricker"]).round(2))
    print(f"{table['converged'].sum()} of {len(table)} fits converged")


if __name__ == "__main__":
    main()
