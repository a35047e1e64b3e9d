"""Three of the redd study's models against lme4, in results and time: `python -m benchmarks.against_lme4`."""

import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from broodline.draws import Draws
from broodline.models.occurrence.formulas import candidate_set, terms_of
from broodline.models.occurrence.laplace import Nesting, fit
from broodline.models.occurrence.survey import Survey, design, variables_of
from broodline.project.layout import WORKFLOW
from broodline.project.study import load_study
from broodline.studies import redds

MODELS = ("m1-1-1-1", "m10-3-1-4", "m14-2-2-2")
# At its default tolerance, lme4 stops short of the mode of the intercepts, and its likelihood is low.
SCRIPT = """
suppressMessages(library(lme4))
rows <- read.csv("rows.csv")
x <- as.matrix(rows[-(1:3)])
control <- glmerControl("bobyqa", calc.derivs = FALSE, tolPwrss = 1e-12)
took <- system.time(m <- glmer(y ~ 0 + x + (1 | reach) + (1 | basin), rows, binomial, control = control))
cat(sprintf("%.6f", c(took[[1]] + took[[2]], logLik(m), fixef(m), getME(m, "theta"))))
"""


def lme4(x: Draws, y: Draws, nesting: Nesting) -> tuple[float, Draws]:
    """CPU seconds; and the log likelihood, the coefficients and the two SDs."""
    rows = pd.DataFrame({"y": y, "reach": nesting.reach, "basin": nesting.basin[nesting.reach]})
    with tempfile.TemporaryDirectory() as folder:
        rows.join(pd.DataFrame(x)).to_csv(Path(folder, "rows.csv"), index=False)
        printed = subprocess.check_output(["Rscript", "-e", SCRIPT], cwd=folder, text=True)
    seconds, *values = map(float, printed.split())
    return seconds, np.array(values)


def main() -> None:
    study = load_study(WORKFLOW / "config/studies/redds.yaml")
    survey = Survey.of(redds.draw(), variables_of(study.values), study.get("logged"))
    formulas = {name: f for batch in candidate_set(study.get("hypotheses")) for name, f in batch.items()}
    for name in MODELS:
        x = design(survey.scores(survey.rows), terms_of(formulas[name]), len(survey.rows))
        start = time.process_time()
        ours = fit(x, survey.present, survey.nesting())
        seconds = time.process_time() - start
        theirs, values = lme4(x, survey.present, survey.nesting())
        gaps = np.abs(values - [ours.log_lik, *ours.beta, *ours.sds])
        print(
            f"{name}: {seconds:.2f} s against {theirs:.1f} s, {theirs / seconds:.0f} times;"
            f" log likelihoods differ by {gaps[0]:.4f}, estimates by at most {gaps[1:].max():.4f}",
            flush=True,
        )


if __name__ == "__main__":
    main()
