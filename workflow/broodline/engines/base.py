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
    """What an earlier fit's warm-up learnt, and where its chains ended."""

    inverse_metric: Any  # the diagonal
    step_size: float
    positions: Any  # (chain, parameter)
    resume: bool = False  # the same chains go on, with no warm-up
    names: Sequence[str] = ()  # the variable to which each of the sampler's coordinates belongs
    # CmdStan takes positions on the parameters' own scales, where a correlation matrix has more values than
    # coordinates. This gives the variable of each value. It is empty for positions on the sampler's scale.
    constrained: Sequence[str] = ()

    def carried_to(self, names: Sequence[str], constrained: Sequence[str] = ()) -> "Start | None":
        """For a fit with these parameters, such as one to fewer years.

        A variable of another length is stretched or shrunk to fit, and a new one starts as it would cold:
        at zero on the sampler's scale, or else at NaN, which leaves it to the engine.
        """
        import numpy as np

        if bool(constrained) != bool(self.constrained):  # it is the other engine's
            return None
        if not self.names:
            return self if len(self.inverse_metric) == len(names) else None
        if (list(self.names), list(self.constrained)) == (list(names), list(constrained)):
            return self
        metric = np.append(self.inverse_metric, 1)[_paired(self.names, names)]
        padded = np.pad(self.positions, ((0, 0), (0, 1)), constant_values=np.nan if constrained else 0)
        positions = padded[:, _paired(self.constrained or self.names, constrained or names)]
        return Start(metric, self.step_size, positions, names=names, constrained=constrained)


def _paired(old_names: Sequence[str], new_names: Sequence[str]) -> Any:
    """For each new entry, the index of the old one at the same place in the same variable, or -1."""
    import numpy as np

    old, new = np.array(old_names), np.array(new_names)
    taken = np.full(len(new), -1)
    for name in set(old) & set(new):
        own = np.flatnonzero(old == name)
        taken[new == name] = own[np.linspace(0, len(own) - 1, (new == name).sum()).round().astype(int)]
    return taken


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

        The chains stop early, to be resumed, rather than hold over `most_values` numbers.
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
        axis = "constrained" if start.constrained else "unconstrained"
        labels = {"parameter": ("unconstrained", start.names), "variable": ("constrained", start.constrained)}
        groups["adaptation"] = xr.Dataset(
            {
                "inverse_metric": ("unconstrained", start.inverse_metric),
                "position": (("chain", axis), start.positions),
            },
            {label: (along, list(names)) for label, (along, names) in labels.items() if names},
        )
    return xr.DataTree.from_dict(groups)
