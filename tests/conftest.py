import gc
import inspect
import os
import re
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

import stan_builds
from broodline.jobs import use_one_thread
from browsing import App
from loopback import Service
from support import Project, fitter_for

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

MIRRORS = [os.environ.pop("BROODLINE_MIRROR", ""), "resources/mirror", "../shared/data"]


@pytest.fixture(scope="session")
def mirror(pytestconfig):
    for name in filter(None, MIRRORS):
        folder = (pytestconfig.rootpath / name).resolve()
        if (folder / "willamette").is_dir():
            return folder
    pytest.skip("needs the real data: set BROODLINE_MIRROR to a mirror")


@pytest.fixture
def project(tmp_path, monkeypatch):
    """An empty, offline project folder, which is also the working directory."""
    monkeypatch.chdir(tmp_path)
    return Project(Path(tmp_path))


@pytest.fixture(scope="session")
def fitter(tmp_path_factory):
    return fitter_for("spawner_recruit", tmp_path_factory.mktemp("build"))


@pytest.fixture
def service():
    running = Service()
    yield running
    running.close()


@pytest.fixture(scope="module")
def save(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "fish.csv"

    def write(content):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def start():
    """Starts the app on a folder, and stops it after the test."""
    started = []
    yield lambda folder: started.append(App(folder)) or started[-1]
    for app in started:
        app.stop()


@pytest.fixture(scope="module")  # while it lasts, Playwright holds the thread's event loop
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("needs Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser):
    with browser.new_context() as context:
        context.set_default_timeout(240_000)
        yield context.new_page()


def pytest_configure(config):
    """The workers inherit both settings. Each has one core, where more threads of NumPy would only spin."""
    use_one_thread()
    if stan_builds.FOLDER not in os.environ:
        folder = tempfile.TemporaryDirectory(prefix="broodline-builds-")
        os.environ[stan_builds.FOLDER] = folder.name
        config.add_cleanup(folder.cleanup)
        config.add_cleanup(lambda: os.environ.pop(stan_builds.FOLDER))


def pytest_collection_finish():
    gc.freeze()  # the modules stay, so the collector need not look through them again


def pytest_collection_modifyitems(items):
    mark_slow(items)
    put_long_files_first(items)


def put_long_files_first(items):
    """Those that run the workflow, then other slow ones. The quick ones keep both cores busy to the end."""
    slow = {item.path for item in items if item.get_closest_marker("slow")}
    running = {path for path in slow if re.search(r'project\.run\(|"broodline"', path.read_text("utf-8"))}
    items.sort(key=lambda item: (item.path not in running, item.path not in slow))


def mark_slow(items):
    """A test that samples, reads the real data or starts a process is slow: `make quick` leaves it out."""
    for item in items:
        sampling = any(
            name in ("mirror", "browser", "start") or name.endswith("fitter") for name in item.fixturenames
        )
        if sampling or re.search(r"\brun\(|subprocess|fitter_for", inspect.getsource(item.function)):
            item.add_marker("slow")
