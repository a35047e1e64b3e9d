"""broodline init"""

from pathlib import Path

import numpy as np
import pandas as pd

from broodline import files
from broodline.errors import InputError
from broodline.models.spawner_recruit.simulate import Truth, simulate

STARTER = Path(__file__).with_name("starter")


def main(folder: Path) -> None:
    fish, flow = _simulated_tables()
    contents = {
        "config/config.yaml": (STARTER / "config.yaml").read_text(),
        "config/studies/my_stock.yaml": (STARTER / "my_stock.yaml").read_text(),
        "data/simulated_fish.csv": fish.to_csv(index=False),
        "data/simulated_flow.csv": flow.to_csv(index=False),
    }
    if taken := [str(folder / name) for name in contents if (folder / name).exists()]:
        raise InputError(f"{taken[0]} exists already, and nothing was changed. Choose another folder.")
    for name, content in contents.items():
        files.write(folder / name, content)
    print(
        f"Started {folder} with a simulated stock. In that folder, edit config/studies/my_stock.yaml, then:"
    )
    print("  broodline check config/studies/my_stock.yaml\n  broodline run")


def _simulated_tables() -> tuple[pd.DataFrame, pd.DataFrame]:
    rng, years = np.random.default_rng(1), range(2000, 2024)
    truth = Truth(4.0, 1 / 2000, 0.3, 0.35, 0.15, (3, 4, 5), (0.2, 0.55, 0.25), 30)
    flow = rng.normal(900, 200, len(years)).round()
    early = 3000 * rng.lognormal(0, 0.5, (5, 1)) * np.array(truth.age_shares)
    fish, _ = simulate(truth, years, -0.35 * (flow - 900) / 200, early, np.full(len(years), 120), rng, 0.25)
    return fish.assign(S_obs=fish["S_obs"].round().astype(int)), pd.DataFrame(
        {"year": years, "peak_flow": flow}
    )
