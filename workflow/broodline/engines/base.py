"""What the engines share."""

from collections.abc import Sequence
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
    """What an earlier fit's warm-up learnt. The embedded engine starts from it."""

    inverse_metric: Any  # the diagonal
    step_size: float
    positions: Any  # (chain, parameter)
    resume: bool = False  # the same chains go on, with no warm-up
    names: Sequence[str] = ()  # the variable to which each parameter belongs

    def carried_to(self, names: Sequence[str]) -> "Start | None":
        """For a fit with these parameters, such as one to fewer years.

        A variable of another length is stretched or shrunk to fit, and a new one starts as it would cold.
        """
        import numpy as np

        if len(self.inverse_metric) == len(names) and (
            not len(self.names) or list(self.names) == list(names)
        ):
            return self
        if not len(self.names):
            return None
        old, new = np.array(self.names), np.array(names)
        taken = np.full(len(new), -1)
        for name in set(old) & set(new):
            own = np.flatnonzero(old == name)
            taken[new == name] = own[np.linspace(0, len(own) - 1, (new == name).sum()).round().astype(int)]
        positions = np.pad(self.positions, ((0, 0), (0, 1)))[:, taken]
        return Start(np.append(self.inverse_metric, 1)[taken], self.step_size, positions, names=names)


class Engine(Protocol):
    def build(self, source: str, target: Path) -> None:
        """Compile a program, its includes already in place, to the file `target`."""

    def sample(
        self,
        built: Path,
        data: Json,
        sampler: Sampler,
        seed: int,
        threads: int,
        start: Start | None = None,
        most_values: int | None = None,
    ) -> "xr.DataTree":
        """Run NUTS. The draws depend on the seed, not on the threads.

        An engine that can resume its chains stops early, rather than hold over `most_values` numbers.
        """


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
            },
            {"parameter": ("unconstrained", list(start.names))} if len(start.names) else None,
        )
    return xr.DataTree.from_dict(groups)
