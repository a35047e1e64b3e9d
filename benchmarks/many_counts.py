"""500 populations of 60 years, from a table of counts to the report, beside 50 of them."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import psutil


def run(populations: int) -> tuple[float, float]:
    """CPU seconds, and the most megabytes that all its processes held at once."""
    rng = np.random.default_rng(1)
    logs = rng.normal(7, 1.5, (populations, 1)) + rng.normal(0, 0.25, (populations, 60)).cumsum(axis=1)
    table = pd.DataFrame(np.exp(logs).round(), columns=range(1964, 2024)).rename_axis(
        index="pop", columns="year"
    )
    rows = table.mask(rng.uniform(size=table.shape) < 0.05).stack().rename("S_obs").reset_index()
    before, peak, seen = resource.getrusage(resource.RUSAGE_CHILDREN), 0, dict[int, float]()
    with tempfile.TemporaryDirectory() as name:
        (Path(name) / "config/studies").mkdir(parents=True)
        rows.assign(p_HOS=rng.uniform(0, 0.3, len(rows))).to_csv(Path(name) / "fish.csv", index=False)
        (Path(name) / "config/config.yaml").write_text("studies: [many]")
        (Path(name) / "config/studies/many.yaml").write_text(
            "{family: counts, fish: fish.csv, generation: 4}"
        )
        process = psutil.Popen(
            [sys.executable, "-m", "broodline", "run"], cwd=name, stderr=subprocess.DEVNULL
        )
        while process.poll() is None:
            try:
                family = [process, *process.children(recursive=True)]
                seen |= {one.pid: sum(one.cpu_times()[:2]) for one in family}
                peak = max(peak, sum(one.memory_info().rss for one in family))
            except psutil.NoSuchProcess:
                pass
            time.sleep(0.2)
        assert len(list(Path(name).glob("results/many/populations/*/report.html"))) == populations
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return max(sum(after[:2]) - sum(before[:2]), sum(seen.values())), peak / 1e6


def main() -> None:
    (few, _), (many, memory) = run(50), run(500)
    print(
        f"500 populations: {many:.0f} s of CPU and {memory:.0f} MB, which is {many / few:.1f} times the CPU "
        "of 50"
    )


if __name__ == "__main__":
    main()
