"""List what a checkout makes public: `python surface.py CHECKOUT [NAME ...] > surface.yaml`.

With names, such as `broodline.report.page.Page`, only those are listed of its Python.
"""

import argparse
import ast
import inspect
import re
import sys
from importlib import import_module
from pathlib import Path

import yaml


def arguments(thing):
    """As in "a b= *rest c= **more", where `=` marks a default and a lone `*` starts the keywords."""
    words = []
    for each in inspect.signature(thing).parameters.values():
        if each.kind is each.KEYWORD_ONLY and not any(word.startswith("*") for word in words):
            words.append("*")
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        words.append(stars + each.name + ("" if each.default is each.empty else "="))
    return " ".join(words)


def defined(body):
    """The public names that some statements bind, each with its statement."""
    for node in body:
        targets = getattr(node, "targets", [getattr(node, "target", None)])
        names = [n.id for target in targets if target for n in ast.walk(target) if isinstance(n, ast.Name)]
        if names == ["__all__"]:
            names = ast.literal_eval(node.value)
        for name in [node.name] if hasattr(node, "name") else names:
            if not name.startswith("_") or name == "__version__":
                yield name, node


def names_in(owner, body, prefix=""):
    """Each name with its arguments, or with None if it is a constant, field or property."""
    for name, node in defined(body):
        thing = getattr(owner, name, None)
        has_init = inspect.isclass(thing) and any(map(inspect.isfunction, (thing.__init__, thing.__new__)))
        own = isinstance(node, ast.FunctionDef) and callable(thing)
        yield prefix + name, arguments(thing) if own or (has_init and hasattr(node, "body")) else None
        if isinstance(node, ast.ClassDef):
            yield from names_in(thing, node.body, f"{prefix}{name}.")


def python_names(root):
    found = {}
    for path in sorted((root / "workflow/broodline").rglob("*.py")):
        module = ".".join(path.relative_to(root / "workflow").with_suffix("").parts).removesuffix(".__init__")
        if path.stem != "__main__":
            found[module] = dict(names_in(import_module(module), ast.parse(path.read_text()).body))
    return found


def commands(parser, prefix="broodline"):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, below in action.choices.items():
                yield from commands(below, f"{prefix} {name}")
        else:
            yield from (f"{prefix} {word}" for word in action.option_strings or [action.dest.upper()])


def schema_keys(rule, schemas, path):
    """Each key that a schema allows, and each of its fixed choices, as a dotted path."""
    if not isinstance(rule, dict):
        return
    if "$ref" in rule:
        name = rule["$ref"].rpartition("/")[2]
        homes = (schemas[path.partition(".")[0]], *schemas.values())
        target = next(home["$defs"][name] for home in homes if name in home.get("$defs", {}))
        yield from schema_keys(target, schemas, path)
    yield from (f"{path}={choice}" for choice in rule.get("enum", []))
    for key, below in rule.get("properties", {}).items():
        yield f"{path}.{key}"
        yield from schema_keys(below, schemas, f"{path}.{key}")
    for below in (rule.get("additionalProperties"), *rule.get("patternProperties", {}).values()):
        yield from schema_keys(below, schemas, f"{path}.*")
    for below in (*map(rule.get, ("items", "then", "else")), *rule.get("anyOf", []), *rule.get("oneOf", [])):
        yield from schema_keys(below, schemas, path)


def other_names(root):
    rules = "\n".join(path.read_text() for path in (root / "Snakefile", *root.glob("workflow/rules/*.smk")))
    schemas = {
        path.name.partition(".")[0]: yaml.safe_load(path.read_text())
        for path in sorted(root.glob("workflow/schemas/*.schema.yaml"))
    }
    run = getattr(import_module("broodline.commands.run"), "parser", None)  # the first release had none
    found = {
        "commands": [
            *commands(import_module("broodline.cli").parser()),
            *(commands(run(), "broodline run") if run else []),
        ],
        "rules": re.findall(r"^\s*(?:rule|checkpoint|use rule \w+ as) (\w+)(?: with)?:", rules, re.MULTILINE),
        "targets": re.findall(r"^(\w[\w-]*):(?!=)", (root / "Makefile").read_text(), re.MULTILINE),
        "keys": (key for name, rule in schemas.items() for key in schema_keys(rule, schemas, name)),
    }
    return {kind: sorted(set(names)) for kind, names in found.items()}


def declared(names):
    """Those names alone, under the paths that users import them by."""
    found = {}
    for module, _, name in (name.rpartition(".") for name in names):
        thing = getattr(import_module(module), name)
        home = inspect.getmodule(thing)
        found.setdefault(module, {}).update(
            (key, taken)
            for key, taken in names_in(home, ast.parse(inspect.getsource(home)).body)
            if key.partition(".")[0] == name
        )
    return found


if __name__ == "__main__":
    checkout = Path(sys.argv[1]).resolve()
    sys.path.insert(0, str(checkout / "workflow"))
    python = declared(sys.argv[2:]) if sys.argv[2:] else python_names(checkout)
    surface = {**other_names(checkout), "python": python}
    print("# What this release made public, as listed by surface.py. Never edit it.")
    yaml.safe_dump(surface, sys.stdout, default_flow_style=None, sort_keys=False, width=110)
