"""Imports run one way, and every rule leads to its code by name."""

import ast
import re
from graphlib import TopologicalSorter

import pytest

from broodline.project.layout import PACKAGE, WORKFLOW

# As in CONTRIBUTING.md. A module may import from its own line, and from those below.
LAYERS = [
    "__main__ cli api app commands",
    "server jobs steps pipeline",
    "studies calibration",
    "inference",
    "models",
    "report",
    "assessment",
    "words",
    "advice",
    "futures",
    "outputs",
    "compare dynamics densities",
    "covariates",
    "sources",
    "tables",
    "engines",
    "project",
    "draws errors notes",
]
DEPTH = {name: depth for depth, line in enumerate(LAYERS) for name in line.split()}
FAMILIES = {path.parent.name for path in PACKAGE.glob("models/*/family.py")}
MODULES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
    if path != PACKAGE / "__init__.py"
}


def imported(text):
    """Broodline's modules that some code imports: at the top, inside functions, or for types alone."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            yield from (a.name.partition(".")[2] for a in node.names if a.name.startswith("broodline."))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("broodline"):
            parent = node.module.split(".")[1:]
            for alias in node.names:
                name = ".".join([*parent, alias.name])
                yield name if name in MODULES else ".".join(parent)


IMPORTS = {name: set(imported(path.read_text())) - {""} for name, path in MODULES.items()}


def test_applying_a_reading_imports_no_guess():
    reading = [name for name in IMPORTS if name.startswith(("tables.read", "tables.files", "tables.stock"))]
    assert reading and not [x for name in reading for x in IMPORTS[name] if x.startswith("tables.guess")]


def upward(imports):
    return [
        (module, other)
        for module, others in imports.items()
        for other in others
        if DEPTH[other.split(".")[0]] < DEPTH[module.split(".")[0]]
    ]


def family_of(module):
    return next((name for name in FAMILIES if f"{module}.".startswith(f"models.{name}.")), None)


def test_imports_run_down_the_layers_by_todays_paths():
    assert {name.split(".")[0] for name in MODULES} <= set(DEPTH)
    assert upward(IMPORTS) == []


def test_an_upward_import_for_types_alone_is_caught():
    text = "if TYPE_CHECKING:\n    from broodline.models.family import Model"
    assert upward({"report.page": set(imported(text))}) == [("report.page", "models.family")]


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


def test_each_rule_runs_the_step_of_its_own_name():
    text = "\n".join(path.read_text() for path in WORKFLOW.glob("workflow/rules/*.smk"))
    rules = re.findall(r"^(?:rule|checkpoint) (\w+):((?:\n .*|\n$)*)", text, re.MULTILINE)
    steps = {name: re.search(r"wiring.job\(\W+(\w+)", body)[1] for name, body in rules if "shell:" in body}
    assert list(steps) == list(steps.values())
    assert set(steps) == {path.stem for path in PACKAGE.glob("steps/[a-z]*.py")}


def test_the_app_calls_only_the_api():
    called = {other for name, others in IMPORTS.items() if name.startswith("app") for other in others}
    assert {name.split(".")[0] for name in called} == {"api", "app", "errors"}


def presents(module):
    return "report" in module.split(".") or module.startswith(("steps.present", "steps.write_"))


def assesses(module):
    return "assess" in module.split(".") or module.split(".")[0] in ("assessment", "advice", "futures")


def decisions_in(text):
    """What code that presents must not do: take a seed, simulate, or change the assessment."""
    random = {"seed", "seed_for", "rng", "random", "default_rng"}
    changes = {"answer", "add_finding", "add_table", "assume", "assume_all", "warn"}
    for node in ast.walk(ast.parse(text)):
        name = getattr(node, "attr", None) or getattr(node, "id", None) or getattr(node, "arg", None)
        if name in random:
            yield name
        of_assessment = isinstance(node, ast.Attribute) and ast.unparse(node.value).endswith("assessment")
        if of_assessment and (name in changes or isinstance(node.ctx, ast.Store)):
            yield name
    yield from (
        x for x in imported(text) if x.startswith("futures") or x.endswith(("simulate", "projection"))
    )


def test_code_that_presents_takes_no_seed_simulates_nothing_and_decides_nothing():
    found = {name: list(decisions_in(path.read_text())) for name, path in MODULES.items() if presents(name)}
    assert len(found) > 40
    assert {name: faults for name, faults in found.items() if faults} == {}


@pytest.mark.parametrize(
    "text",
    [
        "analysis.seed('checks')",
        "np.random.normal()",
        "from broodline.models.spawner_recruit.simulate import Truth",
        "page.assessment.warn('late', topic='late')",
        "page.assessment.goal = None",
    ],
)
def test_a_page_that_decides_is_caught(text):
    assert list(decisions_in(text))


def test_code_that_assesses_draws_nothing():
    reached, waiting = set(), [name for name in MODULES if assesses(name)]
    while waiting:
        reached.add(name := waiting.pop())
        waiting += (
            (IMPORTS[name] & set(MODULES)) - reached - {"models", "studies"}
        )  # those two find pages by name
    assert [name for name in reached if presents(name)] == []
    assert [
        name for name in reached if re.search("(import|from) matplotlib", MODULES[name].read_text())
    ] == []


def flag_products(text):
    """The lines that multiply text or a list by a condition."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
            is_text = isinstance(node.left, ast.JoinedStr) or isinstance(getattr(node.left, "value", 0), str)
            is_flag = isinstance(node.right, ast.Compare | ast.BoolOp) or ast.unparse(node.right).startswith(
                ("not ", "bool(", "any(", "all(")
            )
            if is_text or (is_flag and isinstance(node.left, ast.List | ast.Tuple)):
                yield node.lineno


def test_conditions_are_written_out():
    assert list(flag_products("a = 's' * many\nb = [x] * (n > 1)\nc = [x] * n")) == [1, 2]
    found = {name: list(flag_products(path.read_text())) for name, path in MODULES.items()}
    assert {name: lines for name, lines in found.items() if lines} == {}
