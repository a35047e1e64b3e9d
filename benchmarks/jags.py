"""The spawner-recruit model in JAGS: the peer for speed, and an independent check of the posterior."""

import resource
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from broodline.draws import Draws
from broodline.models.candidates import design_matrix
from broodline.models.spawner_recruit.data import priors_of
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.project.files import Json

MAIN = ("alpha", "beta", "gamma", "phi", "sigma_process", "sigma_obs")


def child_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def r_dump(values: Json) -> str:
    lines = []
    for name, value in values.items():
        array = np.asarray(value, dtype=float)
        text = f"c({', '.join('NA' if np.isnan(x) else repr(x) for x in array.ravel('F').tolist())})"
        lines.append(
            f'"{name}" <- ' + (f"structure({text}, .Dim = c{array.shape})" if array.ndim > 1 else text)
        )
    return "\n".join(lines) + "\n"


def data_and_start(definition: Definition) -> tuple[Json, Json]:
    """JAGS starts near the data, as Stan does, so that no chain sticks."""
    stock = stock_of(definition)
    priors, sampled = priors_of(definition, stock), stock.aged.sum(axis=1) > 0
    data = {
        "n_years": len(stock.years),
        "n_broods": stock.n_broods,
        "n_ages": len(stock.ages),
        "n_covariates": len(definition["covariates"]),
        "n_sampled": sampled.sum(),
        "ages": stock.ages,
        "X": design_matrix(definition, stock.n_broods),
        "ricker": definition["recruitment"] == "ricker",
        "log_count": stock.log_count,
        "caught": stock.catch,
        "sampled": np.flatnonzero(sampled) + 1,
        "aged": stock.aged[sampled],
        "n_aged": stock.aged[sampled].sum(axis=1),
        "alpha_sd": priors["alpha"].sd,
        "share_weights": priors["age_shares"].weights,
        "early_mean": np.log(priors["early_returns"].median),
    }
    shares = (stock.aged.sum(axis=0) + 20) / (stock.aged.sum(axis=0) + 20).sum()
    run = stock.scale + stock.catch.max()
    early = np.where(np.arange(stock.ages[-1])[:, None] < stock.ages, np.log(run * shares), np.nan)
    start: Json = {
        "alpha": 2,
        "inverse_beta": stock.scale,
        "phi": 0,
        "process_variance": 0.2,
        "obs_variance": 0.1,
    }
    start |= {"age_shares": shares, "age_precision": 20, "p": np.tile(shares, (stock.n_broods, 1))}
    return data, {**start, "log_R": np.full(stock.n_broods, np.log(run)), "log_early": early}


def sample(
    definition: Definition, chains: int, warmup: int, iterations: int, thin: int, seed: int
) -> tuple[Draws, float]:
    """Draws (chain, draw, scalar) of the MAIN parameters, and the CPU seconds that they took."""
    return run(
        "spawner_recruit.jags", *data_and_start(definition), MAIN, chains, warmup, iterations, thin, seed
    )


def run(
    model: str,
    data: Json,
    start: Json,
    monitored: Sequence[str],
    chains: int,
    warmup: int,
    iterations: int,
    thin: int,
    seed: int,
) -> tuple[Draws, float]:
    with tempfile.TemporaryDirectory() as name:
        folder, before, draws = Path(name), child_seconds(), []
        (folder / "data.R").write_text(r_dump(data))
        script = [
            f'model in "{Path(__file__).with_name(model)}"',
            'data in "data.R"\ncompile\nparameters in "start.R"\ninitialize',
            f"adapt {warmup // 2}\nupdate {warmup // 2}",
            *(f"monitor {parameter}, thin({thin})" for parameter in monitored),
            f"update {iterations}\ncoda *\nexit\n",
        ]
        (folder / "script").write_text("\n".join(script))
        for chain in range(chains):
            generator = '".RNG.name" <- "base::Mersenne-Twister"\n'
            (folder / "start.R").write_text(generator + r_dump({**start, ".RNG.seed": 100 * seed + chain}))
            done = subprocess.run(["jags", "script"], cwd=folder, capture_output=True, text=True)
            if done.returncode:
                raise RuntimeError(done.stdout + done.stderr)
            draws.append(np.loadtxt(folder / "CODAchain1.txt")[:, 1].reshape(-1, iterations // thin).T)
        return np.array(draws), child_seconds() - before
