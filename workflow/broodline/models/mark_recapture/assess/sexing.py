"""How well steroids tell the sexes apart."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.assessment.record import Assessment
from broodline.draws import Data, Draws
from broodline.models.mark_recapture.steroids import HORMONES, assign_sex


@dataclass
class SexTree:
    assigned: int  # fish of no recorded sex
    accuracy: float
    confusion: pd.DataFrame  # steroid_accuracy.csv
    classes: list[str]
    levels: list[Draws]  # a grid for each hormone
    regions: np.ndarray  # (estradiol, testosterone): which of the classes the tree predicts


def assess(assessment: Assessment, data: Data) -> SexTree:
    sexing, samples = assign_sex(data), data["steroids"]
    assert sexing.left_out is not None
    confusion = (
        pd.crosstab(sexing.left_out["class"], sexing.left_out["predicted"])
        .add_prefix("predicted ")
        .reset_index()
    )
    assessment.add_table("steroid_accuracy", confusion)
    levels = [np.geomspace(samples[name].min() / 1.3, samples[name].max() * 1.3, 150) for name in HORMONES]
    x, y = np.meshgrid(*levels)
    chances = sexing.tree.predict_proba(pd.DataFrame(np.log([x.ravel(), y.ravel()]).T, columns=HORMONES))
    regions = chances.argmax(axis=1).reshape(x.shape).astype(np.int8)
    classes = sexing.tree.classes_.tolist()
    return SexTree(sexing.assigned, sexing.accuracy, confusion, classes, levels, regions)
