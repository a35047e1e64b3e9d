"""Sex from blood steroids, by a classification tree."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from broodline.draws import Data
from broodline.errors import InputError

FEWEST_KNOWN = 20
HORMONES = ["T", "E2"]


@dataclass
class Sexing:
    sex: pd.Series  # by id: as recorded, else as the tree assigns it
    assigned: int = 0
    tree: Any = None
    left_out: pd.DataFrame | None = None  # each known sample's class, and its prediction from all the others

    @property
    def accuracy(self) -> float:
        assert self.left_out is not None
        return float((self.left_out["class"] == self.left_out["predicted"]).mean())


def assign_sex(data: Data) -> Sexing:
    """A fish that looks immature, or whose samples disagree, stays unknown."""
    recorded = data["fish"].set_index("id")["sex"].astype(object)
    if "steroids" not in data:
        return Sexing(recorded)
    from sklearn.model_selection import LeaveOneOut, cross_val_predict
    from sklearn.tree import DecisionTreeClassifier

    samples = data["steroids"]
    levels, known = np.log(samples[HORMONES]), samples["class"].notna()
    if known.sum() < FEWEST_KNOWN:
        raise InputError(
            f"the steroids table needs {FEWEST_KNOWN} samples of known class, and has {known.sum()}."
        )
    tree = DecisionTreeClassifier(min_samples_split=20, min_samples_leaf=7, ccp_alpha=0.01, random_state=0)
    classes = samples["class"][known].to_numpy(str)
    left_out = pd.DataFrame(
        {"class": classes, "predicted": cross_val_predict(tree, levels[known], classes, cv=LeaveOneOut())}
    )
    votes = (
        samples["class"]
        .astype(object)
        .fillna(pd.Series(tree.fit(levels[known], classes).predict(levels), samples.index))
    )
    by_fish = votes[votes != "immature"].groupby(samples["id"])
    sex = recorded.fillna(by_fish.first()[by_fish.nunique() == 1])
    return Sexing(sex, int(sex.count() - recorded.count()), tree, left_out)
