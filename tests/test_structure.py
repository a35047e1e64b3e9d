"""Imports run one way."""

import ast
from graphlib import TopologicalSorter

from broodline.project.layout import PACKAGE

FAMILIES = {path.parent.name for path in PACKAGE.glob("models/*/family.py")}
MODULES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def imported(node):
    """Broodline's modules that the code imports when it runs, inside functions too."""
    if isinstance(node, ast.ImportFrom) and node.module.startswith("broodline"):
        parent = node.module.split(".")[1:]
        for alias in node.names:
            name = ".".join([*parent, alias.name])
            yield name if name in MODULES else ".".join(parent)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imported(child)


IMPORTS = {name: set(imported(ast.parse(path.read_text()))) for name, path in MODULES.items()}


def family_of(module):
    return next((name for name in FAMILIES if f"{module}.".startswith(f"models.{name}.")), None)


def test_there_is_no_cycle():
    assert set(TopologicalSorter(IMPORTS).static_order()) >= set(MODULES)


def test_no_family_leans_on_another_and_the_core_on_none():
    strays = [
        (module, other)
        for module, others in IMPORTS.items()
        for other in others
        if family_of(other) not in (None, family_of(module))
        and module.split(".")[0] not in ("studies", "calibration", "commands")
    ]
    assert len(FAMILIES) >= 6
    assert strays == []
