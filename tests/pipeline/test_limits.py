"""Work that would never end is refused before any of it is begun."""

import pytest

from broodline.commands.check import examine
from broodline.errors import InputError
from support import fish_table


@pytest.mark.parametrize(
    ("key", "most", "too_much"),
    [
        ("viability", {"runs": 10_000}, {"runs": 10_001}),
        ("viability", {"draws": 100_000, "runs": 100}, {"draws": 100_000, "runs": 100_000}),
        ("viability", {"runs": 1000, "years": 1000}, {"runs": 1001, "years": 1000}),
        ("sampler", {"draws": 250_000}, {"draws": 250_001}),
        ("sampler", {"draws": 2000, "thin": 1000}, {"draws": 2500, "thin": 1000}),
    ],
)
def test_check_takes_a_study_up_to_each_limit_and_no_further(project, key, most, too_much):
    project.configure(sampler={})
    assert examine(str(project.study(table=fish_table(12), **{key: most})))[0].units[""].models
    with pytest.raises(InputError) as refused:
        examine(str(project.study(table=fish_table(12), **{key: too_much})))
    assert [problem.key for problem in refused.value.records] == [key]


def test_the_configs_sampler_is_limited_in_a_run_too(project):
    project.configure(sampler={"chains": 64, "draws": 1_000_000})
    project.study(table=fish_table(12))
    assert "64,000,000" in project.run("check", ok=False)
