"""Follows the manual's tutorials as written. `make tutorials` renews the output and figures that they show.

A `text` block right after an `sh` block holds what those commands print. An image figures/<page>-<name>.png
is the run's figure of that name, or for `report` the top of its report.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

DOCS = Path(__file__).parents[1] / "docs"
STEP = re.compile(r"```sh\n((?:(?!```).)*)```(?:\n\n```text\n(.*?)```)?", re.DOTALL)
NUMBER = re.compile(r"\d+(?:[,.]\d+)*")
ENV = {
    **os.environ,
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    "COLUMNS": "100",
}
BREAK, LONGEST = "--- next step ---\n", 16  # lines of output that a page shows


def follow(page, folder):
    """What each step printed."""
    script = f"echo '{BREAK.strip()}'\n".join(step[1] for step in STEP.finditer((DOCS / page).read_text()))
    done = subprocess.run(
        ["bash", "-ec", script],
        cwd=folder,
        env=ENV,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-3000:]
    return done.stdout.split(BREAK)


def shown(output, longest=LONGEST):
    """Less the lines that depend on timing or on the machine, and wrapped to the width of a page."""
    passing = r"\d+ of \d+ fits done|^(\w+: )?[a-z-]+ing$|^Using workflow|^Broodline samples"
    lines = [line for line in output.strip().splitlines() if not re.search(passing, line)]
    lines = [part for line in lines for part in textwrap.wrap(line, 92, subsequent_indent="    ")]
    return "\n".join(lines[:longest] + ["..."] * (len(lines) > longest)) + "\n"


def same(written, printed):
    """The same words, and numbers within Monte Carlo error: draws differ between kinds of processor.

    The ends of intervals, which are noisiest, are not compared.
    """
    texts = [
        re.sub(r"\([^)]*\)?", "", " ".join(text.removesuffix("...\n").split())) for text in (written, printed)
    ]
    words = [NUMBER.sub("#", text) for text in texts]
    numbers = [[float(x.replace(",", "")) for x in NUMBER.findall(text)] for text in texts]
    return words[1].startswith(words[0].strip()) and all(
        abs(a - b) <= 0.2 * a + 10 for a, b in zip(*numbers, strict=False)
    )


def outdated(page, outputs):
    steps = zip(STEP.finditer((DOCS / page).read_text()), (shown(x, 99) for x in outputs), strict=True)
    return [printed for step, printed in steps if step[2] is not None and not same(step[2], printed)]


def screenshot(report, picture, folder):
    flags = ["--headless", "--disable-background-networking", "--hide-scrollbars", "--window-size=1100,900"]
    flags += [
        f"--user-data-dir={folder}/browser",
        f"--screenshot={picture}",
        *["--no-sandbox"] * (os.geteuid() == 0),
    ]
    subprocess.run(["chromium", *flags, report.as_uri()], check=True, capture_output=True)


def renew(page, folder):
    text, outputs = page.read_text(), iter(follow(page.name, folder))

    def with_output(step):
        printed = shown(next(outputs))
        return step[0] if step[2] is None else f"```sh\n{step[1]}```\n\n```text\n{printed}```"

    page.write_text(STEP.sub(with_output, text))
    for name in re.findall(rf"figures/{page.stem}-(\w+)\.png", text):
        (report,), picture = folder.glob("*/results/*/report.html"), DOCS / f"figures/{page.stem}-{name}.png"
        if name == "report":
            screenshot(report, picture, folder)
        else:
            shutil.copy(report.parent / f"figures/{name}.png", picture)


if __name__ == "__main__":
    for page in [DOCS / name for name in sys.argv[1:]] or DOCS.glob("*.md"):
        if any(step[2] is not None for step in STEP.finditer(page.read_text())):
            with tempfile.TemporaryDirectory() as folder:
                renew(page, Path(folder))
