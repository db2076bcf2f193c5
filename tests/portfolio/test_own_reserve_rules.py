"""A product with reserve rules of its own has no reserve in a book, as in `reserve`, unless a rate is given."""

import pytest
from support import POLICY_HEADER, as_json, run, screen, spec_file, write

BOOK = ("value", "p.csv", "--product", "spec.yaml", "u.yaml", "--as-of", "2025-06-30")


@pytest.fixture(autouse=True)
def two_products():
    spec_file(policy_value="net_level")
    spec_file("u.yaml", name="U", kind="universal_life", policy_value="net_level")
    write("p.csv", [POLICY_HEADER, *(f"{name}1,{name},2022-03-01,active,,,M,40,20,1000" for name in "PU")])


def test_it_has_values_and_no_reserve():
    ordinary, own = as_json(*BOOK)["products"]
    assert own["policy_value"] == ordinary["policy_value"]
    assert (own["without_reserve"], ordinary["without_reserve"]) == (1, 0)
    assert "Policies in the reserve 1" in screen(*BOOK)
    assert "IFRS" not in run(*BOOK).output


def test_the_rate_that_the_warning_offers_gives_the_reserve():
    assert '--rate "U:YEAR=RATE"' in run(*BOOK).stderr
    ordinary, own = as_json(*BOOK, "--rate", "U:2022=1%", "--rate", "P:2022=1%")["products"]
    assert own["reserve"] == ordinary["reserve"] > 0
