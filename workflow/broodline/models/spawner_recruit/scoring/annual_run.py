"""One year's fish, free to move while the rest of a draw stays as it is."""

import numpy as np
from scipy.special import expit, logit

from broodline.densities.likelihood import log_positive, normal_likelihood
from broodline.draws import Draws
from broodline.models.spawner_recruit.posterior import Seen, seen_in
from broodline.models.spawner_recruit.scoring.conditional import Conditional

IMPOSSIBLE = -1e4


class AnnualRun:
    """The coordinates are log spawners, the log age ratios of the maiden escapement and the logit share of
    repeats. An estimated harvest rate moves with them as it does in the sampler, so that a catch is kept.

    Arrays are (age, node, draw), or have those last axes.
    """

    def __init__(self, model: Conditional, row: int) -> None:
        self.model, self.row, self.stock = model, row, model.stock
        life, self.rate = self.stock.life, model.rates[row]
        self.log_spawners = np.log(model.spawners[row])[None]
        escaped = life.escaping(model.returns[row], self.rate) if life.by_class else model.returns[row]
        self.log_shares = log_positive(escaped / escaped.sum(axis=0))[:, None]
        self.repeat = np.zeros_like(self.log_spawners)
        if life.has_repeats:
            repeats = model.posterior["repeats"][:, row] * (1 - self.rate * life.repeat_selectivity)
            self.repeat = np.log(repeats / life.spawners(escaped))[None]
        self.latent = self.stock.harvest.latent[row] and not self.stock.fishery
        if self.latent:
            self.slope = self.stock.harvest.slope_and_scale()[0][row]
            self.fixed = logit(self.rate) - self.slope * self._log_selected()

    def at(
        self, log_spawners: Draws | None = None, log_shares: Draws | None = None, repeat: Draws | None = None
    ) -> tuple[Draws, Seen]:
        """The log density of a state, given all but this year's counts and samples; and what those see."""
        rate, prior = self.rate, np.zeros(1)
        if self.latent:
            selected = self._log_selected(log_spawners, log_shares)
            logit_rate = np.minimum(self.fixed + self.slope * selected, 30)
            rate, prior = expit(logit_rate), self.stock.harvest.log_prior(self.row, logit_rate)
        density, seen, _ = self.fished_at(rate, log_spawners, log_shares, repeat)
        return prior + density, seen

    def fished_at(
        self,
        rate: Draws,
        log_spawners: Draws | None = None,
        log_shares: Draws | None = None,
        repeat: Draws | None = None,
    ) -> tuple[Draws, Seen, Draws]:
        """As `at`, but given the harvest rate too; and the catch that it takes."""
        moved = log_spawners
        log_spawners = self.log_spawners if log_spawners is None else log_spawners
        log_shares = self.log_shares if log_shares is None else log_shares
        stock, life, row, p_hos = self.stock, self.stock.life, self.row, self.model.p_hos[self.row]
        wild = np.exp(log_spawners) * (1 - p_hos)
        counted = wild + stock.broodstock[row]
        if life.by_class:
            share = expit(self.repeat if repeat is None else repeat) * life.has_repeats
            shares = np.exp(log_shares)
            returns = life.before_harvest(shares * (counted * (1 - share) / life.spawners(shares)), rate)
            repeats = counted * share / (1 - rate * life.repeat_selectivity)
            log_returns, total = log_positive(returns), returns.sum(axis=0) + repeats
            caught = rate * (life.selected(returns).sum(axis=0) + life.repeat_selectivity * repeats)
            density = np.log(wild / counted) + (self._kelts(wild, repeats) if life.has_repeats else 0)
            seen = seen_in(stock, log_spawners, returns, repeats, rate)
        else:
            total = counted / (1 - rate) + (0 if stock.harvest.latent[row] else stock.catch[row])
            log_returns, caught, seen = (
                log_shares + np.log(total),
                rate * total,
                Seen(log_spawners, log_shares),
            )
            density = np.log(wild / (counted if stock.harvest.latent[row] else total))
        if sd := stock.harvest.catch_sd[row]:
            density = density + normal_likelihood(np.log(stock.catch[row]), log_positive(caught), sd)
        if sd := stock.harvest.run_sd[row]:
            density = density + normal_likelihood(
                np.log(stock.harvest.run[row]), np.log(total / (1 - p_hos)), sd
            )
        return density + self.model.log_density(row, log_returns, moved), seen, caught

    def escaped(self, log_spawners: Draws | None = None) -> Draws:
        """The wild fish that got past the fishery, broodstock included."""
        spawners = np.exp(self.log_spawners if log_spawners is None else log_spawners)
        return spawners * (1 - self.model.p_hos[self.row]) + self.stock.broodstock[self.row]

    def _log_selected(self, log_spawners: Draws | None = None, log_shares: Draws | None = None) -> Draws:
        """Of the fish that escaped, each counted by how open to harvest it was."""
        log_shares = self.log_shares if log_shares is None else log_shares
        life = self.stock.life
        counted = self.escaped(log_spawners)
        if not life.by_class:
            return np.log(counted)
        shares = np.exp(log_shares)
        return log_positive(
            counted * life.selected(shares).sum(axis=0) / np.maximum(life.spawners(shares), 1e-100)
        )

    def _kelts(self, wild: Draws, repeats: Draws) -> Draws:
        """Of this year's repeats given last year's spawners, and of next year's given these."""
        model, row, posterior = self.model, self.row, self.model.posterior

        def survived(share: Draws) -> Draws:
            safe = np.clip(share, 1e-200, 1 - 1e-12)
            z = (logit(safe) - logit(posterior["kelt_survival"])) / posterior["sigma_kelt"]
            return np.where(share < 1, -0.5 * z**2 - np.log1p(-safe), IMPOSSIBLE)

        if row:
            total = survived(repeats / (model.spawners[row - 1] * (1 - model.p_hos[row - 1])))
        else:
            total = -0.5 * (log_positive(repeats / model.early.median) / model.early.sd_log) ** 2
        return (
            total + survived(posterior["repeats"][:, row + 1] / wild)
            if row + 1 < len(model.spawners)
            else total
        )
