"""Each Stan program is translated once in a run of the tests, however many projects and processes use it."""

import os
from pathlib import Path

from stanli import stan_to_mir

from broodline.project import files

FOLDER = "BROODLINE_TEST_BUILDS"  # the variable that names it, which conftest.py sets


def mir_of(source):
    path = Path(os.environ[FOLDER], files.checksum(source))
    if not path.is_file():
        partial = path.with_suffix(f".{os.getpid()}")  # files.write would enter it in a job's receipt
        partial.write_text(stan_to_mir(source))
        partial.replace(path)
    return path.read_text()
