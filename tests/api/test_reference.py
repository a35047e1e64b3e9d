"""The Python reference describes every argument of everything that it lists."""

import inspect
import pkgutil
import re

from support import ROOT

LISTED = [
    pkgutil.resolve_name(name) for name in re.findall(r"^::: (.+)", (ROOT / "docs/api.md").read_text(), re.M)
]


def undescribed(thing):
    members = [x for name, x in vars(thing).items() if name[0] != "_"] if inspect.isclass(thing) else [thing]
    return [
        f"{function.__qualname__}({name})"
        for function in filter(inspect.isfunction, members)
        for name in inspect.signature(function).parameters
        if name != "self" and not re.search(rf"^ +\**{name}: \S", function.__doc__ or "", re.M)
    ]


def test_every_public_argument_is_described():
    assert len(LISTED) >= 4 and [name for thing in LISTED for name in undescribed(thing)] == []


def test_an_argument_with_no_description_is_caught():
    assert undescribed(undescribed) == ["undescribed(thing)"]
