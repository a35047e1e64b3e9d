"""The density of one year's state given the rest of a draw: only the few broods that it touches."""

from collections.abc import Collection
from typing import Any

import numpy as np

from broodline.draws import Draws, Posterior
from broodline.dynamics.recruitment import log_crowding
from broodline.models.spawner_recruit import lags
from broodline.models.spawner_recruit.data import priors_of
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.models.spawner_recruit.posterior import harvest_rates, hatchery_fraction, parents_of, shocks


class Errors:
    """The process errors as a multivariate normal: its gradient, and entries of its precision."""

    def __init__(self, kind: str, posterior: Posterior) -> None:
        self.kind, self.variance = kind, posterior["sigma_process"] ** 2
        self.phi = posterior.get("phi", np.zeros_like(self.variance))
        gradient = shocks(kind, posterior).T.copy()
        self.last = len(gradient) - 1
        if kind == "ma1":
            for brood in range(self.last - 1, -1, -1):
                gradient[brood] -= self.phi * gradient[brood + 1]
        else:
            following = self.phi * gradient[1:]
            gradient[0] *= np.sqrt(1 - self.phi**2)
            gradient[:-1] -= following
        self.gradient = gradient / self.variance

    def precision(self, i: int, j: int) -> Draws | None:
        """None where it is zero."""
        if self.kind == "ma1":
            carried = (1 - self.phi ** (2 * (self.last - max(i, j) + 1))) / (1 - self.phi**2)
            return (-self.phi) ** abs(i - j) * carried / self.variance
        if i == j:
            return (1 + self.phi**2 * (0 < i < self.last)) / self.variance
        return -self.phi / self.variance if abs(i - j) == 1 and self.kind == "ar1" else None

    def given_others(self, i: int, error: Draws) -> tuple[Draws, Draws]:
        """The mean and SD of one brood's error, now at `error`, given those of all other broods."""
        precision = self.precision(i, i)
        assert precision is not None
        return error - self.gradient[i] / precision, precision**-0.5

    def log_change(self, moves: dict[int, Draws]) -> Draws | float:
        """The change in log density when these broods' errors move by these amounts."""
        total: Draws | float = 0.0
        for i, move in moves.items():
            pull = self.gradient[i]
            for j, other in moves.items():
                if j <= i and (entry := self.precision(i, j)) is not None:
                    pull = pull + (entry / 2 if i == j else entry) * other
            total = total - move * pull
        return total


class Conditional:
    """Arrays here have the draw on their last axis. `unseen` are the points that the fit left out."""

    def __init__(self, definition: Definition, posterior: Posterior, unseen: Collection[int]) -> None:
        self.stock = stock = stock_of(definition)
        self.points, self.unseen = list(stock.points().itertuples()), unseen
        self.curve, self.beta = definition["recruitment"], posterior["beta"]
        self.early = priors_of(definition, stock)["early_returns"]
        shares = posterior["age_shares"].T if stock.fishery and "age_shares" in posterior else None
        even = np.ones((len(stock.ages), 1))
        self.early_medians = self.early.median * (even if shares is None else len(even) * shares)  # by age
        self.errors = Errors(definition["errors"], posterior)
        self.spawners, self.p_hos = posterior["S"].T, hatchery_fraction(stock, posterior).T
        self.returns = np.ascontiguousarray(posterior["N"].transpose(1, 2, 0))
        self.log_recruits = np.ascontiguousarray(np.log(posterior["R"]).T)
        self.at_sea = posterior["at_sea"].T if "at_sea" in posterior else np.zeros((0, len(self.beta)))
        self.precision = posterior.get("age_precision", np.zeros_like(self.beta))
        self.weights = self.precision * posterior.get("age_shares", np.ones((1, 1))).T
        parents = parents_of(stock, posterior)[:, : stock.n_broods]
        self.crowders = lags.crowders(parents, posterior).T
        self.lag_shares = posterior.get("lag_shares", np.ones((1, 1))).T
        self.posterior, self.rates = posterior, harvest_rates(stock, posterior).T

    def observed(self, row: int) -> list[Any]:
        """The points of this row that the fit saw."""
        return [point for point in self.points if point.row == row and point.Index not in self.unseen]

    def weight(self, row: int, age: int) -> Draws:
        """The Dirichlet weight of the fish of this age that return in this row."""
        if "brood_shares" in self.posterior:
            return self.precision * self.posterior["brood_shares"][:, row - self.stock.lags[age], age]
        return self.weights[age]

    def siblings(self, row: int, age: int) -> Draws:
        """The rest of the brood whose fish of this age return in this row."""
        brood, lags = row - self.stock.lags[age], self.stock.lags
        seen = [
            self.returns[brood + lag, a]
            for a, lag in enumerate(lags)
            if a != age and brood + lag < len(self.returns)
        ]
        still_out = brood + lags[-1] - len(self.returns)
        return sum(seen, self.at_sea[still_out] if still_out >= 0 else np.zeros_like(self.beta))

    def log_density(self, row: int, log_returns: Draws, log_spawners: Draws | None = None) -> Draws:
        """Of a row's log returns (age, node, draw), and of its spawners if they move too."""
        total = np.zeros(log_returns.shape[1:])
        moves: dict[int, Draws] = {}
        for age, lag in enumerate(self.stock.lags):
            brood = int(row - lag)
            if brood < 0:
                total -= 0.5 * ((log_returns[age] - np.log(self.early_medians[age])) / self.early.sd_log) ** 2
                continue
            log_recruits = np.log(self.siblings(row, age) + np.exp(log_returns[age]))
            total += self.weight(row, age) * log_returns[age] - self.precision * log_recruits
            moves[brood] = log_recruits - self.log_recruits[brood]
        if log_spawners is not None and row < self.stock.n_broods:
            moves |= self._moves_of(row, log_spawners)
        return total + self.errors.log_change(moves)

    def _moves_of(self, row: int, log_spawners: Draws) -> dict[int, Draws]:
        """How a row's spawners move the error of their own brood, and of any later ones that they crowd."""
        more = (np.exp(log_spawners) - self.spawners[row]) * self.stock.life.worth(self.p_hos[row])
        moves = {}
        for brood, share in zip(range(row, self.stock.n_broods), self.lag_shares, strict=False):
            beta, now = self.beta / self.stock.area[brood], self.crowders[brood]
            moved = np.maximum(now + share * more, 0)
            moves[brood] = log_crowding(self.curve, beta * moved) - log_crowding(self.curve, beta * now)
        moves[row] = moves[row] + np.log(self.spawners[row]) - log_spawners
        return moves
