"""The fitted epsilon when half of breeders are missed: `python -m benchmarks.missed_breeders`."""

import tempfile
from pathlib import Path

import numpy as np

from broodline.engines import embedded
from broodline.engines.base import Sampler
from broodline.engines.choice import program_source
from broodline.inference.fitting import Fitter
from broodline.models.mark_recapture.definition import Definition
from broodline.models.mark_recapture.family import FAMILY
from broodline.models.mark_recapture.histories import histories
from broodline.models.mark_recapture.steroids import assign_sex
from broodline.studies import sturgeon


def main() -> None:
    data = sturgeon.draw(values={**sturgeon.VALUES, "epsilon": np.array([0.5, 0.5])})
    definition: Definition = {
        **histories(data, assign_sex(data).sex),
        "covariates": {},
        "priors": {},
        "as_published": False,
    }
    with tempfile.TemporaryDirectory() as folder:
        built = Path(folder) / FAMILY.program
        embedded.build(program_source(FAMILY.program), built)
        fitter = Fitter(FAMILY, "embedded", built, Sampler(2, 200, 400, retries=0))
        for as_published in (True, False):
            summary = fitter.fit({**definition, "as_published": as_published}, 1).summary
            print(f"as_published: {as_published}", summary.filter(like="epsilon", axis=0), sep="\n")


if __name__ == "__main__":
    main()
