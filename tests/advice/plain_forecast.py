"""The forecast ensemble as docs/forecasts.md describes it, one year and one number at a time.

It shares no code or constant with the package, which does the same on whole arrays.
"""

from math import exp, isfinite, log, nan, sqrt

import numpy as np


def at(values, t):
    return values[t] if t >= 0 else nan


def logged(x):
    return log(x) if x > 0 else nan


def faded(values, t, memory):
    """The mean of the known values before t, each year back worth `memory` of the one after."""
    known = [s for s in range(t) if isfinite(values[s])]
    return (
        np.average([values[s] for s in known], weights=[memory ** (t - s) for s in known]) if known else nan
    )


def regress(y, predictors, usual, ridge, t):
    """Ridge regression, as least squares with a made-up row for each slope."""
    x = np.array(predictors).T
    known = [s for s in range(t) if isfinite(y[s] + x[s].sum())]
    if len(known) < 3:
        return nan
    roots, pull = np.sqrt([0.93 ** (t - 1 - s) for s in known]), np.sqrt(ridge)
    design = np.vstack([np.c_[roots, x[known] * roots[:, None]], np.c_[0 * pull, np.diag(pull)]])
    slopes = np.linalg.lstsq(design, np.r_[np.array(y)[known] * roots, pull * usual])[0][1:]
    return x[t] @ slopes + faded(np.array(y) - x @ slopes, t, 0.85)


def spread(errors, t):
    variance, known = 0.7**2, [s for s in range(t) if isfinite(errors[s])]
    for memory in (1, 0.92):
        weights = {s: memory ** (t - 1 - s) for s in known}
        variance = (3 * variance + sum(w * errors[s] ** 2 for s, w in weights.items())) / (
            3 + sum(weights.values())
        )
    return sqrt(variance)


def blend(made, observed, t, start=None):
    """Year t's forecast from each member's series of forecasts, and their weights."""
    squares = [
        {name: (x[s] - observed[s]) ** 2 for name, x in made.items() if isfinite(x[s] - observed[s])}
        for s in range(t)
    ]
    typical = [np.mean(list(year.values())) if year else nan for year in squares]
    prior = 2 * faded(typical, t, 0.92) if any(squares) else 1
    weights = {}
    for name in (name for name, x in made.items() if isfinite(x[t])):
        years = {s: 0.92 ** (t - 1 - s) for s in range(t) if name in squares[s]}
        own = prior + sum(w * squares[s][name] for s, w in years.items())
        weights[name] = (start or {}).get(name, 1) * (
            (prior + sum(w * typical[s] for s, w in years.items())) / own
        ) ** 4
    weights = {name: w / sum(weights.values()) for name, w in weights.items()}
    return sum(w * made[name][t] for name, w in weights.items()) if weights else nan, weights


class Stock:
    """`by_age` holds the returns at each total age. The last year is blank. A covariate is by brood year."""

    def __init__(self, by_age, spawners, covariates):
        self.by_age, self.spawners, self.covariates = by_age, spawners, covariates
        self.totals = sum(by_age.values())
        self.rows, self.logs = range(len(spawners)), [logged(x) for x in self.totals]
        self.floors = [0.001 * exp(faded(self.logs, t + 1, 1)) for t in self.rows]
        self.cycles = [
            max(by_age, key=lambda a: np.nansum(by_age[a][:t] / self.totals[:t])) for t in self.rows
        ]
        self.classes = {age: self.of_class(age) for age in by_age}
        self.summed = [sum(fish[t] for fish, _, _ in self.classes.values()) for t in self.rows]
        self.whole = {"classes": [logged(x) for x in self.summed], **self.naive(self.logs)}
        start = {"classes": 0.7, "last year": 0.1, "one cycle ago": 0.1, "smoothing": 0.1}
        self.centre, self.parts = zip(
            *(blend(self.whole, self.logs, t, start) for t in self.rows), strict=True
        )

    def naive(self, y):
        return {
            "last year": [at(y, t - 1) for t in self.rows],
            "one cycle ago": [at(y, t - self.cycles[t]) for t in self.rows],
            "smoothing": [faded(y, t, 0.5) for t in self.rows],
        }

    def members(self, age, y):
        made = {**self.naive(y), "recent mean": [faded(y, t, 0.85) for t in self.rows]}
        parents = [logged(at(self.spawners, t - age)) for t in self.rows]
        made["spawners"] = [regress(y, [parents], [0.7], [2], t) for t in self.rows]
        if age - 1 in self.by_age:
            young = [at(np.log(self.by_age[age - 1] + self.floors), t - 1) for t in self.rows]
            made["siblings"] = [regress(y, [young], [0.6], [2], t) for t in self.rows]
            made["siblings and spawners"] = [
                regress(y, [young, parents], [0.42, 0.35], [2, 2], t) for t in self.rows
            ]
        known = [[at(x, t - age) for t in self.rows] for x, after in self.covariates.values() if after < age]
        if known:

            def ridges(t):
                return [2] + [10 * len(known) * np.var(x[age : t + 1], ddof=1) for x in known]

            usual = [0.7] + [0] * len(known)
            made["covariates"] = [
                regress(y, [parents, *known], usual, ridges(t), t) if t > age else nan for t in self.rows
            ]
        return made

    def fish(self, log_fish, t):
        return max(exp(log_fish) - self.floors[t - 1], 0.1 * self.floors[t - 1])

    def of_class(self, age):
        y = np.log(self.by_age[age] + self.floors)
        made = self.members(age, y)
        centre, weights = zip(*(blend(made, y, t) for t in self.rows), strict=True)
        lifted = [centre[t] + 0.18 * min(spread(centre - y, t) ** 2, 2) for t in self.rows]
        return [self.fish(lifted[t], t) if t else 0 for t in self.rows], made, weights

    def weight(self, name, t):
        within = sum(fish[t] * weights[t].get(name, 0) for fish, _, weights in self.classes.values())
        return self.parts[t]["classes"] * within / self.summed[t] + self.parts[t].get(name, 0)

    def alone(self, name, t):
        if name in self.whole:
            return self.whole[name][t]
        return log(
            sum(self.fish(made.get(name, made["recent mean"])[t], t) for _, made, _ in self.classes.values())
        )


def carried_over(errors, t):
    """Each population's shift in year t. Every past year counts as one, however many populations it has."""

    def predictors(p, s):
        last = {q: np.clip(own[s - 1], -2, 2) for q, own in enumerate(errors) if isfinite(at(own, s - 1))}
        others = [x for q, x in last.items() if q != p]
        return np.array([last.get(p, 0), np.mean(others) if others else 0])

    squares, products, variances = np.zeros((2, 2)), np.zeros(2), [0.7**2]
    for s in range(t):
        year = {p: np.clip(own[s], -2, 2) for p, own in enumerate(errors) if isfinite(own[s])}
        for p, error in year.items():
            squares += np.outer(predictors(p, s), predictors(p, s)) / len(year)
            products += predictors(p, s) * error / len(year)
        variances += [np.mean(np.square(list(year.values())))] if year else []
    slopes = np.linalg.solve(squares + np.mean(variances) * np.diag([10, 2.5]), products).clip(0, 1)
    return [predictors(p, t) @ slopes for p in range(len(errors))]


def widening(errors, t):
    seen = [
        (0.7 ** (t - 1 - s), min((own[s] / spread(own, s)) ** 2, 9))
        for own in errors
        for s in range(t)
        if isfinite(own[s])
    ]
    return sqrt((20 + sum(w * x for w, x in seen)) / (20 + sum(w for w, _ in seen)))
