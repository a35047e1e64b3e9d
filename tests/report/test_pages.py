"""Reports as a reader meets them: in plain words, and in a real browser."""

import html
import json
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from broodline.assessment import prior_sensitivity, saving
from broodline.assessment.closing import merged_notes
from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.covariates.wording import describe
from broodline.densities.priors import Prior
from broodline.models import stan_family
from broodline.notes import Note
from broodline.project.layout import Folder
from broodline.words import names
from support import Project, fish_table

BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
FLOW = {"source": "usgs:14191000", "stat": "max", "begin": "02-01", "end": "04-30", "lag": 2}
PROBE = """<body><script>
const faults = [];
for (const [page, width] of CASES) {
  const frame = Object.assign(document.createElement("iframe"), {src: page, width, height: 800});
  frame.onload = () => {
    const root = frame.contentDocument.documentElement, all = name => [...root.querySelectorAll(name)];
    const say = fault => faults.push([page, width, fault]);
    all("details").forEach(one => one.open = true);
    if (root.scrollWidth > root.clientWidth) say("the page overflows");
    if (width > 1000) all(".scroll").filter(one => one.scrollWidth > one.clientWidth + 1)
      .forEach(one => say("cut off: " + one.previousElementSibling.textContent.slice(0, 60)));
    all("img").filter(one => !one.naturalWidth).forEach(one => say("broken image"));
    for (const link of all("a")) {
      if (link.hash && !frame.contentDocument.querySelector(link.hash)) say("broken anchor");
      if (!link.hash && link.protocol !== "data:") say("link " + decodeURIComponent(link.pathname));
    }
    frame.contentWindow.scrollTo(0, 3000);
    all("nav").filter(one => Math.abs(one.getBoundingClientRect().top) > 5)
      .forEach(one => say("contents scroll away"));
    say("seen");
  };
  document.body.append(frame);
}
onload = () => document.body.textContent = JSON.stringify(faults);
</script>"""


def browse(pages, scratch):
    """What is wrong with each page at the widths of a phone and of a laptop."""
    cases = [(page.resolve().as_uri(), width) for page in pages for width in (390, 1100)]
    (scratch / "probe.html").write_text(PROBE.replace("CASES", json.dumps(cases)))
    flags = [
        "--headless",
        "--no-sandbox",
        "--allow-file-access-from-files",
        "--disable-background-networking",
    ]
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={scratch}/profile", "--dump-dom"]
    shown = subprocess.run(
        [BROWSER, *flags, (scratch / "probe.html").as_uri()], capture_output=True, text=True, timeout=200
    ).stdout
    found = json.loads(html.unescape(re.search(r"<body>(.*)</body>", shown, re.DOTALL)[1]))
    assert sum(fault == "seen" for *_, fault in found) == len(cases)
    return [
        row
        for row in found
        if row[2] != "seen" and not (row[2].startswith("link ") and Path(row[2][5:]).is_file())
    ]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("pages"), true_figures=True)
    flow = np.random.default_rng(1).normal(0, 1, 25)
    project.configure(sampler={})
    project.write("data/river.csv", pd.DataFrame({"year": range(2002, 2027), "flow": 50_000 + 18_000 * flow}))
    covariates = {
        "q_smolt_2": {
            "source": "data/river.csv",
            "stat": "mean",
            "column": "flow",
            "lag": 2,
            "units": "ft3/s",
        }
    }
    table = fish_table(25, effect=-0.6 * flow, harvest_rate=0.2)
    project.study(table=table, covariates=covariates, viability={"draws": 50, "runs": 5, "years": 20})
    project.run()
    return project.root / "results"


@pytest.mark.slow
def test_findings_are_few_and_in_a_biologists_words(results):
    assessment = saving.load(Folder(results / "creek"))
    answers = {answer.quantity: answer for answer in assessment.summary}
    assert len([answer for answer in answers.values() if answer.figure]) == 6
    assert list(answers) == ["effect", "goal", "status", "harvest_rate", "forecast", "risk", "S_MSY"]
    lead = re.match(
        r"Each rise of ([\d,]+) ft3/s in mean flow, two years after spawning, costs (\d+)% of recruits",
        answers["effect"].text,
    )
    truth = -100 * np.expm1(-0.6 * float(lead[1].replace(",", "")) / 18_000)
    assert int(lead[2]) == pytest.approx(truth, abs=10)
    assert not re.search(r"\w_\w|\b[01]\.00+\b|\b(100|0)%", " ".join(assessment.leading + assessment.further))


@pytest.mark.slow
@pytest.mark.skipif(not BROWSER, reason="needs Chromium")
def test_pages_fit_a_phone_and_a_laptop_and_nothing_is_broken(results, tmp_path):
    report, spoilt = results / "creek/report.html", results / "creek/spoilt.html"
    extra = '<p style="width: 500px"><img src="lost.png"><a href="lost.csv">a</a><a href="#lost">b</a></main>'
    spoilt.write_text(report.read_text().replace("</main>", extra))
    assert "creek/figures/effects.png" in (results / "index.html").read_text()
    found = browse([results / "index.html", report, spoilt], tmp_path)
    assert {page for page, *_ in found} == {spoilt.as_uri()}
    assert {fault.split("/")[-1] for *_, fault in found} == {
        "the page overflows",
        "broken image",
        "broken anchor",
        "lost.csv",
    }


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "peak flow in February-April, two years after spawning"),
        (
            {"begin": "11-01", "end": "03-31", "lag": -1},
            "peak flow in November-March, from one year before spawning",
        ),
        (
            {"source": "usgs:14191000:temperature", "stat": "days_above", "threshold": 18, "lag": 0},
            "days with water temperature above 18 in February-April, in the year of spawning",
        ),
        ({"label": "spring floods"}, "spring floods"),
    ],
)
def test_a_covariate_is_named_from_its_definition(changes, words):
    assert describe("x", FLOW | changes) == words


@pytest.mark.parametrize(
    "family",
    [
        "spawner_recruit.pooled",
        "spawner_recruit.pairs",
        "spawner_smolt",
        "viability",
        "life_cycle",
        "mark_recapture",
    ],
)
def test_every_parameter_has_a_plain_name(family):
    assert not [
        name
        for name in stan_family(family).parameters
        if "_" in (plain := stan_family(family).labels.get(name) or names.parameter(name)) or plain == name
    ]


@pytest.mark.parametrize(("data_sd", "moves"), [(0.05, False), (0.7, True)])
def test_priors_are_raised_only_where_they_move_a_headline_and_by_the_closed_form(data_sd, moves):
    def posterior(power):
        precision = power / 0.7**2 + 1 / data_sd**2
        return 1.2 / data_sd**2 / precision, precision**-0.5

    draws, assessment = np.random.default_rng(1).lognormal(*posterior(1), 20_000), Assessment("")
    prior_sensitivity.warn(
        assessment, "base", [(Prior("lognormal", median=1, sd_log=0.7), draws)], {"productivity": draws}
    )
    assert bool(assessment.warnings) == moves
    for text in assessment.warnings:
        rise = int(re.search(r"Productivity would rise by (\d+)%", text)[1])
        assert rise == pytest.approx(100 * np.expm1(posterior(0.5)[0] - posterior(1)[0]), abs=3)


def test_cautions_come_by_harm_and_once():
    assessment = Assessment("")
    notes = [Note.on_covariate("estimated", f"f{k}", f" rests on {k} estimated days.") for k in range(1, 6)]
    for note in merged_notes(notes):
        assessment.warn(note.text, Harm.NOTE, topic=note.topic)
    for text in ("other", "other"):
        assessment.warn(text, topic=text)
    assessment.warn("unread", Harm.UNREAD_DATA, topic="unread")
    first, second, third = assessment.warnings
    assert (first, second) == ("unread", "other") and "4 more covariates" in third
