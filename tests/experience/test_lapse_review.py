import pytest
from support import as_json, column, edition_file, refusal, run, screen, spec, spec_file, write

from rate_cli.experience.deviation import filed_lapse_rates
from rate_cli.valuation.cells import select_cells
from rate_cli.valuation.projection import project

HEADER = "product,issue_year,policy_year,expected_lapse,count_persistency,premium_persistency"
BAD = ["P,2025,1,,70%,", "P,2025,2,,50%,"]


def experience(*rows, header=HEADER):
    return write("e.csv", [header, *rows])


def review(*rows, options=(), **changes):
    path = spec_file(currency="TWD", **changes)
    return as_json("duration", path, "--experience", experience(*rows), *options)["results"][0]["review"]


def test_dv_by_year_and_basis():
    rows = as_json("dv", experience("WL20,2021,1,5%,88%,90%", "WL20,2021,2,4%,75%,79%"))["rows"]
    assert column(rows, "dv") == [0.07, 0.05, 0.162, 0.122]
    assert [(row["policy_year"], row["basis"]) for row in rows if row["breach"]] == [(2, "count")]


@pytest.mark.parametrize(("row", "code"), [("5%,81%", 0), ("5%,80.99%", 1), ("20%,70%", 0), ("20%,69.99%", 1)])
def test_the_gate_at_exactly_14_and_70_percent(row, code):
    assert as_json("dv", experience(f"P,2021,1,{row},"), "--check", code=code)["failed"] == bool(code)
    run("dv", "e.csv")


def test_only_three_years_face_the_70_percent_test_and_seven_dv():
    rows = as_json("dv", experience(*(f"P,2021,{t},20%,{60 if t < 8 else 0}%," for t in range(1, 10))))["rows"]
    assert column(rows, "low_persistency") == [True] * 3 + [False] * 4


def test_failures_say_what_they_require():
    text = screen("dv", experience("P,2021,1,5%,60%,"))
    assert all(words in text for words in ("D3 due", "article 149", "industry-wide"))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["P,2021,2,5%,88%,"], "policy year 1 is missing"),
        (["P,2021,1,5%,88%,", "P,2021,1,5%,87%,"], "line 3: policy year 1 repeats line 2"),
        (["P,2021,1,5%,101%,"], "outside 0 to 100%"),
        (["P,2021,1,5%,,90%", "P,2021,2,5%,80%,85%"], "a later year has a value"),
        (["P,2021,1,,88%,"], "--product"),
        (["P,2021,1,5%,88%,", ",2021,2,5%,80%,"], "Name the product on every row"),
    ],
)
def test_bad_experience(rows, message):
    assert message in refusal("dv", experience(*rows))


def test_cohorts_outside_the_review_do_not_fail_the_gate():
    assert as_json("dv", experience("P,2017,1,5%,50%,"), "--check")["rows"][0]["reviewed"] is False
    assert as_json("dv", experience(*BAD), "--product", spec_file(specified_protection=True), "--check")["rows"][0][
        "breach"
    ]


def test_lapse_rates_for_d3():
    found = review("P,2025,1,,90%,80%", "P,2025,2,,70%,84%", "P,2025,3,,66%,63%", lapse=["5%", "3%", "2%", "1%", "30%"])
    assert found["basis"] == "premium"
    assert column(found["lapse_rates"], "rate")[:5] == pytest.approx([0.2, 0, 0.25, 0.045, 1])
    assert column(found["lapse_rates"], "source")[2:4] == ["observed", "assumed"]


def test_later_rates_continue_or_are_given():
    assert column(review("P,2025,1,,70%,", lapse=0)["lapse_rates"], "rate")[:3] == [0.3] * 3
    given = review("P,2025,1,,70%,", options=["--later-lapses", "9%,2%"])
    assert column(given["lapse_rates"], "rate")[:4] == [0.3, 0.09, 0.02, 0.02]


def test_experience_as_filed_gives_d2():
    found = as_json("duration", spec_file(), "--experience", experience("P,2025,1,,97%,", "P,2025,2,,94.09%,"))[
        "results"
    ][0]
    assert found["d3"] == pytest.approx(found["d2"], rel=1e-12)


def test_a_breach_lowers_the_rate_and_fails_the_duration_gate():
    found = review(*BAD)
    assert found["d3"] < 6
    assert (found["old_rates"][0]["rate"], found["new_rates"][0]["rate"], found["rate_falls"]) == (0.02, 0.0125, True)
    assert "lowers the rate" in run("duration", "spec.yaml", "--experience", "e.csv", "--check", code=1).stderr
    assert "falls from 2.00% to 1.25%" in screen("dv", "e.csv", "--product", "spec.yaml")


def test_the_gate_passes_without_a_breach_or_without_a_fall():
    unbreached = review("P,2025,1,,84%,", options=["--check"])
    assert unbreached["d3_bucket"] != unbreached["bucket"]
    assert review(*BAD, options=["--check"], pricing_rate="1%")["breach"]


def test_the_issue_years_own_edition_is_needed():
    old = [row.replace("2025", "2018") for row in BAD]
    assert review(*old)["rate_falls"] is None
    assert "--edition" in run("duration", "spec.yaml", "--experience", "e.csv", "--check", code=1).stderr
    rising = edition_file(2018, "TWD", "2%, 2%, 1%, 1%")
    assert review(*old, options=["--edition", rising, "--check"])["new_rates"][0]["rate"] == 0.01


def test_several_cohorts_need_an_issue_year():
    file = experience(*BAD, "P,2024,1,,96%,")
    assert "--issue-year" in refusal("duration", spec_file(), "--experience", file)
    assert not as_json("duration", "spec.yaml", "--experience", file, "--issue-year", 113)["results"][0]["review"][
        "breach"
    ]


def test_a_ppp_column_ties_rows_to_one_option():
    file = experience("20,1,70%", header="ppp,policy_year,count_persistency")
    results = as_json("duration", spec_file(ppp=[10, 20]), "--experience", file)["results"]
    assert [found["d3"] is None for found in results] == [True, False]


def test_options_with_their_own_filed_rates_get_their_own_rows():
    path = spec_file(ppp=[1, 20], lapse="if(ppp = 1, 1%, 10%)")
    rows = as_json("dv", experience("P,2025,1,,80%,"), "--product", path)["rows"]
    assert [(row["ppp"], row["breach"]) for row in rows] == [("1", True), ("20", False)]


def test_a_product_that_matches_no_row_is_an_error():
    assert "Did you mean 'Whole life'" in refusal(
        "duration", spec_file(name="Whole lif"), "--experience", experience("Whole life,2025,1,,80%,")
    )


def test_a_2020_cohort_falls_if_it_falls_under_either_edition():
    rows = [row.replace("2025", "2020") for row in BAD]
    # D3 picks the second bucket: 1.25% in the first half, which is also the cap, and 1.00% in the second.
    found = review(*rows, pricing_rate="1.25%")
    assert found["d3_bucket"] == "6 < D <= 10"
    assert [(e["edition"], e["rate_falls"]) for e in found["editions"]] == [("2020H1", False), ("2020H2", True)]
    assert (found["rate_falls"], found["from"], found["new_rates"][0]["rate"]) == (True, "2020-07-01", 0.01)
    run("duration", "spec.yaml", "--experience", "e.csv", "--check", code=1)
    text = screen("dv", "e.csv", "--product", "spec.yaml")
    assert "2020H1 reported table the rate stays at 1.25%. In the 2020H2 reported table the rate falls" in text
    assert "rates of 2020H2 are reported" in run("dv", "e.csv", "--product", "spec.yaml", "--format", "json").stderr


def test_later_years_as_filed():
    found = review(*BAD, options=["--later-lapses", "Filed"], lapse=["5%", "4%", "3%", "2%"])
    assert column(found["lapse_rates"], "rate")[2:5] == [0.03, 0.02, 0.02]
    assert found["multiple"] is None
    assert found["d3"] == review(*BAD, options=["--later-lapses", "3%,2%"], lapse=["5%", "4%", "3%", "2%"])["d3"]
    assert "the one word filed" in refusal("dv", "e.csv", "--later-lapses", "filed,2%")


@pytest.mark.parametrize(
    ("persistency", "lapse", "multiple", "warning"),
    [
        ("70%", "10%", 3, None),
        ("69%", "10%", 3.1, "by 3.10, and"),
        ("70%", ["10%", "40%"], 3, "takes a rate to 100%"),
        ("70%", ["10%", "100%"], 3, None),
        ("90%", "1%", 10, None),
    ],
)
def test_a_large_multiple_warns_where_d3_applies(persistency, lapse, multiple, warning):
    assert review(f"P,2025,1,,{persistency},", lapse=lapse)["multiple"] == pytest.approx(multiple)
    shown = run("duration", "spec.yaml", "--experience", "e.csv")
    assert f"The multiple is {multiple:.2f}." in " ".join(shown.stdout.split())
    assert warning in shown.stderr if warning else "multiplies" not in shown.stderr


@pytest.mark.parametrize(
    "changes",
    [
        {"lapse": ["5%", "if(ppp = 20, 3%, 1%)"]},
        {"lapse": "ppp * 0.1%", "ppp": "to_65"},
        {"lapse": {"by": "sex", "male": "3%", "female": "2%"}},
        {"lapse": ["5%", "4%", "young"], "define": {"young": {"by": "issue_age", "0-30": "3%", "31+": "2%"}}},
        {"term": 4, "ppp": 4},
        {"benefits": [{"event": "annuity", "amount": "if(t > if(issue_age > 20, 9, 3), 1, 0)"}]},
    ],
)
def test_the_first_filed_rates_are_those_of_a_full_projection(changes):
    product = spec(**changes)
    full = project(select_cells(product))
    for years in range(1, 8):
        seen = [set(rates[may]) or {0} for rates, may in zip(full.filed_lapse.T, full.may_lapse.T, strict=True)]
        seen = (seen + [{0}] * 7)[:years]
        expected = tuple(min(rates) for rates in seen) if all(len(rates) == 1 for rates in seen) else None
        assert filed_lapse_rates(product, product.options[0], years) == expected
