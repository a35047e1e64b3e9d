import pytest


@pytest.hookimpl(trylast=True)  # after the order that tests/conftest.py gives
def pytest_collection_modifyitems(items):
    """Compiling takes minutes on one core, so it begins first, while the other has every test to run."""
    items.sort(key=lambda item: item.path.name != "test_cmdstan_study.py")
