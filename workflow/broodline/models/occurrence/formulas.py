"""Hypotheses such as `(T + T^2) * dT`, and the candidate set that groups of them make."""

import re
from itertools import product

from broodline.errors import InputError

Term = tuple[str, ...]  # variables multiplied together, sorted; a square names one twice
NONE = "none"
MOST_TERMS = 200
_TOKENS = re.compile(r"[^\W\d]\w*(?:\^2)?|\S")


def parse(formula: str) -> list[Term]:
    """`a + b` has both, `a:b` is their product, and `a * b` is `a + b + a:b`."""
    tokens = _TOKENS.findall(formula)[::-1]

    def joined(operators: str) -> list[Term]:
        if not operators:
            return atom()
        terms = joined(operators[1:])
        while tokens and tokens[-1] == operators[0]:
            operator, more = tokens.pop(), joined(operators[1:])
            crossed = [tuple(sorted(a + b)) for a, b in product(terms, more)] if operator != "+" else []
            terms = list(dict.fromkeys(crossed if operator == ":" else terms + more + crossed))
            if len(terms) > MOST_TERMS:
                raise InputError(f'"{formula}" has more than the limit of {MOST_TERMS} terms.')
        return terms

    def atom() -> list[Term]:
        token = tokens.pop() if tokens else ""
        if token == "(":
            terms = joined("+*:")
            if tokens and tokens.pop() == ")":
                return terms
        elif re.match(r"[^\W\d]", token):
            if token == NONE:
                return []
            name = token.removesuffix("^2")
            return [(name, name) if token.endswith("^2") else (name,)]
        raise unreadable

    unreadable = InputError(
        f'"{formula}" cannot be read. Use column names with +, *, :, ^2 and brackets, or `{NONE}`.'
    )
    if formula.count("(") > 20:
        raise unreadable
    terms = joined("+*:")
    if tokens:
        raise unreadable
    return terms


def terms_of(formulas: list[str]) -> list[Term]:
    return sorted(
        {term for formula in formulas for term in parse(formula)}, key=lambda term: (len(set(term)), term)
    )


def term_name(term: Term) -> str:
    return ":".join(
        name + (f"^{term.count(name)}" if term.count(name) > 1 else "") for name in dict.fromkeys(term)
    )


def candidate_set(groups: dict[str, list[str]]) -> list[dict[str, list[str]]]:
    """One hypothesis from each group, in batches by the first. Choices with the same terms count once."""
    batches: dict[int, dict[str, list[str]]] = {}
    seen = set()
    for choice in product(*(enumerate(formulas, 1) for formulas in groups.values())):
        numbers, formulas = zip(*choice, strict=True)
        if (terms := tuple(terms_of(list(formulas)))) not in seen:
            seen.add(terms)
            batches.setdefault(numbers[0], {})["m" + "-".join(map(str, numbers))] = list(formulas)
    return list(batches.values())
