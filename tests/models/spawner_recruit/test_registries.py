"""Curves and options are each declared once, and what is not declared is refused."""

import numpy as np
import pandas as pd
import pytest

from broodline.advice.equilibrium import Curve
from broodline.dynamics import recruitment
from broodline.errors import InputError
from broodline.models.spawner_recruit import options
from broodline.pipeline.checking import check_study
from broodline.project.documents import schema
from broodline.project.layout import STAN
from broodline.project.study import load_study
from support import fish_table

PAIRS = pd.DataFrame({"year": range(2000, 2012), "S_obs": range(100, 1300, 100), "recruits": 900})


@pytest.mark.parametrize(
    ("name", "words"), [("hockey_stik", "no spawner-recruit curve"), ("exponential", "no limit")]
)
def test_a_curve_without_reference_points_is_refused(name, words):
    with pytest.raises(InputError, match=words):
        Curve(name, np.ones(1), np.ones(1))


def test_each_curve_has_its_branch_in_stan():
    text = (STAN / "include/recruitment.stan").read_text()
    for form in recruitment.FORMS.values():
        assert f"curve == {form.number}" in text or f"curve != {form.number}" in text
        assert f"// {form.title}:" in text


def test_a_registered_curve_needs_no_change_to_the_schema(project, monkeypatch):
    keys = {
        "recruitment": "shepherd",
        "priors": {"shepherd": {"gamma": {"dist": "normal", "mean": 0, "sd": 1}}},
    }
    assert len(load_study(project.study(**keys)).problems) == 2
    monkeypatch.setattr(recruitment, "LIMITED", (*recruitment.LIMITED, "shepherd"))
    monkeypatch.setitem(recruitment.FORMS, "shepherd", recruitment.FORMS["beverton_holt"])
    schema.cache_clear()
    try:
        assert load_study(project.study(**keys)).problems == []
    finally:
        schema.cache_clear()


def test_every_key_is_declared_and_every_parameter_can_be_given_a_prior():
    rules = schema("spawner_recruit")["properties"]
    assert {option.key for option in options.OPTIONS} == set(rules)
    assert set(options.PRIORS) <= set(rules["priors"]["properties"])


def test_a_key_that_pairs_accepted_and_ignored_gets_a_caution(project):
    study = project.study(table=PAIRS, ages_of="run", rule_years=10)
    (caution,) = check_study(load_study(study), {}).cautions
    assert "makes no use of `rule_years` and `ages_of`" in caution.text


@pytest.mark.parametrize(
    ("table", "keys", "words"),
    [
        (PAIRS, {"age_drift": True}, "`age_drift` does not work with spawner-recruit pairs"),
        (PAIRS, {"productivity": ["random_walk"]}, "`productivity: random_walk` does not work"),
        (fish_table(), {"shared_count_error": True}, "needs `pooling: partial`"),
    ],
)
def test_a_variant_refuses_what_it_is_not_declared_to_allow(project, table, keys, words):
    with pytest.raises(InputError, match=words):
        check_study(load_study(project.study(table=table, **keys)), {})
