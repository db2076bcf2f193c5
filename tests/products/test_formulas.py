import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rate_cli import InputError
from rate_cli.products.formulas import parse_formula


def value(text, t=3.0):
    return float(parse_formula(text, "here").evaluate({"t": t, "age": 40.0}))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2 * 3 ^ 2", 19),
        ("10 - 4 - 3", 3),
        ("2 ^ -1", 0.5),
        ("=MAX(1, t, 2) * 10%", 0.30000000000000004),
        ("if(t <= 3, 1, 1 / 0)", 1),
        ("if(and(t > 1, or(age = 40, t <> 3)), 5, 6)", 5),
        ("t > 1 and age < 40 or t = 3", 1),
        ("mod(-1, 5)", 4),
        ("round(2.5) + round(-2.5) + round(1.005, 2) + round(1250, -2)", 1301.01),
        ("0.1 + 0.2 = 0.3", 1),
        ("（１＋ｔ）＊２", 8),
        ("-2 ^ 2", 4),
        ("2 ^ 3 ^ 2", 64),
        ("+".join("1" * 900), 900),
    ],
)
def test_values(text, expected):
    assert value(text) == expected


def test_a_spreadsheets_surprising_powers_warn():
    assert parse_formula("-t ^ 2", "here").notices
    assert not parse_formula("1 - t ^ -2", "here").notices


@pytest.mark.parametrize("text", ["min(1 / 0, 5)", "if(0 / 0 > 1, 1, 2)", "(-8) ^ 0.5", "9 ^ 9 ^ 9 ^ 9", "mod(1, 0)"])
def test_an_undefined_result_is_never_hidden(text):
    assert np.isnan(value(text))


@pytest.mark.parametrize(
    ("text", "character", "message"),
    [
        ("2 * sum_asured", 5, "Did you mean 'sum_assured'"),
        ("max(1, 2", 4, "never closed"),
        ("1 + * 2", 5, "a value is expected"),
        ("2 t", 3, "operator"),
        ("if(t, 1)", 1, "takes 3 arguments"),
        ("1 < t < 5", 7, "chained"),
        ("max(t, 1,000)", 9, "thousands"),
        ("__import__('os')", 12, "no meaning"),
        ("(" * 41 + "1" + ")" * 41, 41, "40 deep"),
    ],
)
def test_errors_point_at_the_character(text, character, message):
    with pytest.raises(InputError, match=message) as caught:
        parse_formula(text, "here")
    assert caught.value.place == f"here, character {character}"
    shown, caret = caught.value.fix.splitlines()[-2:]
    assert shown[len(caret) - 1] == text[character - 1]


def test_a_long_formula_is_refused():
    with pytest.raises(InputError, match="2,000 characters"):
        parse_formula("1+" * 1000 + "1", "here")


EXPRESSIONS = st.recursive(
    st.sampled_from(["t", "1", "2.5", "7"]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(["{} + {}", "{} - {}", "{} * {}", "({}) * -({})", "min({}, {})", "max({}, {})"]),
        inner,
        inner,
    ),
    max_leaves=12,
)


@settings(max_examples=200)
@given(EXPRESSIONS)
def test_generated_arithmetic_agrees_with_python(text):
    assert value(text) == eval(text, {"t": 3.0})


@settings(max_examples=400)
@given(st.lists(st.sampled_from([*"()+-*/^%,<=>t19. é", "if(", "and", "round(", "1e99"]), max_size=14).map("".join))
def test_generated_noise_is_a_number_or_a_pointed_error(text):
    try:
        result = value(text)
    except InputError as error:
        assert error.place.startswith("here, character ")
    else:
        assert isinstance(result, float)
