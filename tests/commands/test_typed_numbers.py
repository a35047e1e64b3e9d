"""Numbers as they are typed into the app's forms."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from broodline.app.numbers import ANY, FISH, MULTIPLIER, RATE, YEAR
from broodline.errors import InputError


@pytest.mark.parametrize(
    ("quantity", "text", "value"),
    [
        (FISH, "1,200", 1200),
        (FISH, "1\N{NARROW NO-BREAK SPACE}200", 1200),
        (FISH, " ", None),
        (RATE, "12.5", 0.125),
        (RATE, "0.4 %", 0.004),
        (RATE, "0", 0),
        (MULTIPLIER, "1.250", 1.25),
        (ANY, "\N{MINUS SIGN}.5", -0.5),
        (ANY, "0.007", 0.007),
    ],
)
def test_a_plain_number_is_read(quantity, text, value):
    assert quantity.read(text) == value


@pytest.mark.parametrize(
    ("quantity", "text"),
    [
        *((FISH, text) for text in ("1.200", "1.000", "1,2", "12.5", "-5", "1e3", "nan", "40%")),
        *((RATE, text) for text in ("150", "100", "0.4", "-1")),
        *((ANY, text) for text in ("90.000", "0,500", "1.200,5")),
        (MULTIPLIER, "1,200"),
        (MULTIPLIER, "0"),
        (YEAR, "19"),
    ],
)
def test_one_that_is_ambiguous_or_out_of_bounds_is_refused(quantity, text):
    with pytest.raises(InputError):
        quantity.read(text)


@given(st.integers(0, 999_000))
def test_what_a_box_shows_is_read_back_the_same(digits):
    assert ANY.read(ANY.text(digits / 1000)) == digits / 1000
    assert RATE.read(RATE.text(digits / 10**6)) == pytest.approx(digits / 10**6)
