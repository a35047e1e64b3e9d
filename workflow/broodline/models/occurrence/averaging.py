"""Predictions averaged over the confidence set, by fixed effects alone."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit

from broodline.covariates.changes import changed
from broodline.draws import Draws
from broodline.models.occurrence.formulas import Term
from broodline.models.occurrence.laplace import Estimate
from broodline.models.occurrence.survey import Survey, design
from broodline.project.files import Json

DRAWS = 2000


@dataclass
class Member:
    name: str
    weight: float
    terms: list[Term]
    estimate: Estimate

    @property
    def variables(self) -> set[str]:
        return {name for term in self.terms for name in term}


@dataclass
class Average:
    survey: Survey
    members: list[Member]

    def predict(self, frame: pd.DataFrame) -> Draws:
        scores = self.survey.scores(frame)
        return np.sum(
            [m.weight * expit(design(scores, m.terms, len(frame)) @ m.estimate.beta) for m in self.members],
            axis=0,
        )

    def draws(self, frame: pd.DataFrame, seed: int) -> Draws:
        """(draw, row): a model by its weight, then coefficients by their sampling error."""
        rng, scores = np.random.default_rng(seed), self.survey.scores(frame)
        sizes = rng.multinomial(DRAWS, [member.weight for member in self.members])
        betas = (
            rng.multivariate_normal(m.estimate.beta, m.estimate.covariance, n)
            for m, n in zip(self.members, sizes, strict=True)
        )
        return np.vstack(
            [
                expit(beta @ design(scores, m.terms, len(frame)).T)
                for m, beta in zip(self.members, betas, strict=True)
            ]
        )

    def reaches(self, scenario: Json) -> pd.DataFrame:
        """Each reach in an average year, under a scenario's changes."""
        rows = self.survey.rows
        frame = rows.groupby("reach").first().assign(**rows.groupby("reach")[self.survey.variables].mean())
        return frame.assign(
            **{name: changed(frame[name].to_numpy(), change) for name, change in scenario.items()}
        )
