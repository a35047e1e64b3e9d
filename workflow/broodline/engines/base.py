"""What the engines share."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from broodline.project.files import Json

if TYPE_CHECKING:
    import xarray as xr

# Stan's sampler columns, by ArviZ's names for them.
STATISTICS = {
    "lp": "lp__",
    "acceptance_rate": "accept_stat__",
    "step_size": "stepsize__",
    "tree_depth": "treedepth__",
    "n_steps": "n_leapfrog__",
    "diverging": "divergent__",
    "energy": "energy__",
}
# Every program is written so that zero, on the unconstrained scale, is near the data.
INIT_RADIUS = 1.0


@dataclass(frozen=True)
class Sampler:
    chains: int = 4
    warmup: int = 200
    draws: int = 1000
    thin: int = 1  # iterations for each draw that is kept
    adapt_delta: float = 0.85
    max_treedepth: int = 10
    retries: int = 3


class Start(NamedTuple):
    """What an earlier fit's warm-up learnt.

    The embedded engine starts from it, if the parameters are as many.
    """

    inverse_metric: Any  # the diagonal
    step_size: float
    positions: Any  # (chain, parameter)
    resume: bool = False  # the same chains go on, with no warm-up


class Engine(Protocol):
    def build(self, source: str, target: Path) -> None:
        """Compile a program, its includes already in place, to the file `target`."""

    def sample(
        self, built: Path, data: Json, sampler: Sampler, seed: int, threads: int, start: Start | None = None
    ) -> "xr.DataTree":
        """Run NUTS. The draws depend on the seed, not on the threads."""


def to_datatree(
    variables: dict[str, Any], statistics: dict[str, Any], start: Start | None = None
) -> "xr.DataTree":
    """A posterior and its sampler statistics, from arrays whose first axes are chain and draw."""
    import xarray as xr

    def dataset(arrays: dict[str, Any]) -> xr.Dataset:
        chains, draws = statistics["lp__"].shape
        named = {
            name: (["chain", "draw", *(f"{name}_dim_{i}" for i in range(array.ndim - 2))], array)
            for name, array in arrays.items()
            if array.size
        }
        return xr.Dataset(named, coords={"chain": range(chains), "draw": range(draws)})

    stats = {name: statistics[column] for name, column in STATISTICS.items()}
    stats["diverging"] = stats["diverging"].astype(bool)
    groups = {"posterior": dataset(variables), "sample_stats": dataset(stats)}
    if start:
        groups["adaptation"] = xr.Dataset(
            {
                "inverse_metric": ("unconstrained", start.inverse_metric),
                "position": (("chain", "unconstrained"), start.positions),
            }
        )
    return xr.DataTree.from_dict(groups)
