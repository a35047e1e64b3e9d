"""broodline app"""

from importlib.util import find_spec
from pathlib import Path

from broodline.errors import InputError


def main(folder: Path, port: int, no_browser: bool) -> None:
    if not all(map(find_spec, ("flask", "ruamel"))):
        raise InputError('The app is an optional part. In a checkout, add it with: pip install ".[app]"')
    from broodline.app.serving import serve

    serve(folder, port, not no_browser)
