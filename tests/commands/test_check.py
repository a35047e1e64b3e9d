"""`broodline check`, and the list of problems that it shares with the workflow."""

import io

import pandas as pd
import pytest

from broodline.cli import main
from support import fish_table, fits_in

STUDY = "config/studies/creek.yaml"


def faulty(project):
    fish = fish_table(7).assign(F_rate=0.2)
    fish.loc[1, "S_obs"], fish.loc[2, "F_rate"] = -4, 1.0
    project.write("data/flat.csv", pd.DataFrame({"year": range(1990, 2030), "x": 5}))
    project.write("data/late.csv", pd.DataFrame({"year": range(2002, 2030), "x": range(28)}))
    covariates = {
        "flat": {"source": "data/flat.csv"},
        "late": {"source": "data/late.csv"},
        "odd": {"source": "npgo", "lagg": 1},
    }
    project.study(table=pd.concat([fish, fish.tail(1)]), recruitmnet="ricker", covariates=covariates)
    return [
        "year 2006 appears more than once",
        "row 3 (2001): S_obs is -4.0, but cannot be negative",
        "row 4 (2002): F_rate is 1.0",
        "too short",
        "covariate flat: it is constant",
        "covariate late: it does not cover brood year 2000-2001",
        'line 3: "recruitmnet" is not a known key. Did you mean "recruitment"?',
        'Did you mean "lag"?',
    ]


def test_every_problem_is_in_one_list(project, capsys):
    expected = faulty(project)
    assert main(["check", STUDY]) == 1
    out, err = capsys.readouterr()
    assert out == ""
    assert err.startswith("8 problems:")
    assert [text for text in expected if text not in err] == []


def test_the_workflow_gives_the_same_list_before_any_fit(project):
    expected = faulty(project)
    output = project.run(ok=False)
    last_lines = output.rpartition("failed (log:")[2]
    assert [text for text in expected if last_lines.count(text) != 1] == []
    assert "Traceback" not in output
    assert fits_in(output) == []


def test_the_tidy_table_keeps_a_skipped_year_in_its_place(project, capsys, monkeypatch, tmp_path_factory):
    fish = fish_table()
    study = project.study(table=fish.drop(index=5)[::-1], covariates={"flow": {"source": "usgs:01234567"}})
    monkeypatch.chdir(tmp_path_factory.mktemp("elsewhere"))
    assert main(["check", str(study)]) == 0
    out, err = capsys.readouterr()
    tidy = pd.read_csv(io.StringIO(out))
    pd.testing.assert_frame_equal(tidy.drop(index=5), fish.drop(index=5), check_dtype=False)
    assert tidy.loc[5].dropna().to_dict() == {"year": 2005}
    assert "no row for 2005" in err
    assert "has not been retrieved yet" in err


RECOVERY, MANY = "question: recovery\n", list(range(1, 33))


@pytest.mark.parametrize(("n_populations", "status"), [(4, 0), (5, 1)])
def test_the_work_of_a_grid_is_limited(project, capsys, n_populations, status):
    """Each population has 200 years of the baseline and 1,000 cells."""
    table = pd.concat(fish_table().assign(pop=f"Creek {k}") for k in range(n_populations))
    grid = dict.fromkeys(("capacity", "productivity"), MANY[:10]) | {"mortality": [k / 10 for k in range(10)]}
    project.study(table=table, objectives={"Up": {"spawners": 9}}, grid=grid, future={"years": 200})
    assert main(["check", STUDY]) == status
    assert ("1,001,000" in capsys.readouterr().err) == bool(status)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("recruitment: riker", 'line 2: recruitment is "riker". Did you mean "ricker"?'),
        ("fish: data/other.csv", 'line 2: "fish" is given twice'),
        ("title: Coho: a study", "line 2: this is not valid YAML"),
        ("family: spawner-recruit", 'Did you mean "spawner_recruit"?'),
        ("candidates: {wet: [flow]}", '"flow" is not a covariate'),
        ("scenarios: {more: {harvest_rate: 25}}", "must be a proportion"),
        ("objectives: {Up: {spawners: 9, by: 2019}}", "from 2020 to 2219"),
        ("objectives: {Up: {spawners: 9, catch: 9}}", "just one of"),
        ("objectives: {Up: {spawners: {Elk: 9}}}", '"Elk" is not a population'),
        ("objectives: {Up: {spawners: 9, chance: 75}}", "between 0 and 1"),
        ("needed: [capacity]", "needs `objectives`"),
        (f"{RECOVERY}needed: [capasity]", 'Did you mean "capacity"?'),
        (f"{RECOVERY}needed: [marine_survival]", "needs counts of smolts"),
        (f"{RECOVERY}grid: {{harvestrate: [0, 0.1]}}", 'Did you mean "harvest_rate"?'),
        (f"{RECOVERY}grid: {{harvest_rate: [0, 30]}}", "must be a proportion"),
        (f"{RECOVERY}grid: {{covariates.sea.centre: [1, 2]}}", '"sea" is not a covariate'),
        (f"{RECOVERY}grid: {{capacity: {MANY}, productivity: {MANY}}}", "1,024 cells"),
        ("future: {years: 201}", "from 1 to 200"),
        ("priors: {alpha: {dist: beta, a: 1, b: 1}}", "the prior for alpha: it cannot be beta"),
        ("priors: {alpha: {dist: normal, sd: 1}}", "normal takes mean and sd"),
        ("priors: {age_shares: {dist: dirichlet, weights: [1, 2]}}", "needs 3 weights"),
        ("covariates: {x: {source: 'usgs:1234567'}}", "leading zeros"),
        ("covariates: {x: {source: npgoo}}", 'Did you mean "npgo"?'),
        ("covariates: {x: {source: npgo, begin: 1001, end: '03-31'}}", "a month and day in quotes"),
        ("covariates: {x: {source: data/none.csv}}", "there is no such file"),
        ("ages: [2]", "fish were aged 3, 4 and 5"),
        ("featured: best", '"best" is not a model'),
        ("title: &a [*a]", "refers to itself"),
    ],
)
def test_mistakes_in_a_study_file(project, capsys, text, message):
    project.study()
    project.write(STUDY, f"fish: data/creek.csv\n{text}\n")
    assert main(["check", STUDY]) == 1
    assert message in capsys.readouterr().err
