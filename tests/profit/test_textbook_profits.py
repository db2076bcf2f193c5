"""Expenses at issue, reserves that are given, the rate of return and the break-even volume."""

import numpy as np
import pytest
import yaml
from support import ROOT, as_csv, as_json, column, refusal, run, screen, spec_file, write
from workbook_support import assert_same_figures, figures, recalculated

import rate_cli

TEXTBOOK, FAULTS = ROOT / "tests" / "files" / "textbook", ROOT / "tests" / "files" / "values"
Q27 = (
    TEXTBOOK / "altam27.yaml",
    "--earned-rate=3%",
    "--actual",
    TEXTBOOK / "altam27_earned.csv",
    "--discount-rate=14%",
)
Q34 = (TEXTBOOK / "altam34.yaml", "--earned-rate=7%", "--discount-rate=20%")
MAN = ("--age=35", "--sex=male")


def first_cell(*arguments):
    return as_json("profit", *arguments)["cells"][0]


def test_altam_question_27():
    found = first_cell(*Q27, "--reserve=400,800")
    profits = [found["at_issue"], *column(found["years"], "profit")]
    assert [*profits, found["npv"]] == pytest.approx([-155, 65.82, 37.04, 111.02, 5.08], abs=0.005)


def test_altam_question_34():
    found = first_cell(*Q34)
    assert (found["at_issue"], found["npv"], found["irr"] * 100) == pytest.approx((-15_000, -143.95, 14.83), abs=0.005)
    assert first_cell(*Q34, "--lapse=15%")["npv"] == pytest.approx(475.76, abs=0.005)


def test_altam_question_35():
    found = first_cell(TEXTBOOK / "altam35.yaml", "--earned-rate=7%", "--discount-rate=12%", "--target-margin=10%")
    assert (found["npv"], found["margin"] * 100) == pytest.approx((33_030.66, 7.19), abs=0.005)
    assert found["target_premium"] == pytest.approx(217_989.7, abs=0.05)


def test_outside_the_profit_test_an_expense_at_issue_is_one_of_year_1():
    def results(expense):
        path = spec_file(
            expenses=[{"per": "policy", "belongs_to": "acquisition"} | expense], premium={"from_expenses": True}
        )
        shown = [as_json(*command, path, *MAN) for command in (["reserve"], ["surplus", "--earned-rate=4%"])]
        tested = first_cell(path, *MAN, "--earned-rate=4%", "--curve=4%", "--expense-ratio=110%")
        return shown[0]["cells"], shown[1]["years"], tested

    *early, at_issue = results({"amount": 40, "at_issue": True})
    *late, in_year = results({"amount": [40, 0]})
    assert early == late
    assert (at_issue["at_issue"], in_year["at_issue"]) == pytest.approx((-44, 0))
    assert (at_issue["npv"], at_issue["fulfilment"]) == pytest.approx((in_year["npv"], in_year["fulfilment"]))


@pytest.mark.parametrize(
    ("expense", "said"),
    [({"per": "claim", "amount": 5}, "falls with the claim"), ({"per": "policy", "amount": [50, 5]}, "spent once")],
)
def test_what_cannot_be_spent_at_issue(expense, said):
    assert said in refusal("reserve", spec_file(expenses=[expense | {"at_issue": True}]))


@pytest.mark.parametrize(
    "rows",
    [
        "t,reserve|1,400|2,800",
        "保單年度,責任準備金|0,0|1,400|2,800|3,1100",
        "每萬元保額|sex,age,t,reserve|male,50,1,40|male,50,2,80|male,51,1,7",
    ],
)
def test_reserves_from_a_file(rows):
    path = write("own.csv", rows.split("|"))
    assert first_cell(*Q27, "--reserve", path) == first_cell(*Q27, "--reserve=400,800")


def test_given_reserves_move_profit_between_years_and_no_more():
    flat = (TEXTBOOK / "altam27.yaml", "--earned-rate=3%")
    none, some = (first_cell(*flat, f"--reserve={given}") for given in ("0", "400,800,0"))
    assert column(none["years"], "reserve") == [0, 0, 0]
    assert none["npv"] == pytest.approx(some["npv"])
    listed = rate_cli.profit_test(flat[0], earned_rate=0.03, reserve=[400, 800])
    assert listed.base.by_year["reserve"].tolist() == [[400, 800, 0]]


@pytest.mark.parametrize(
    ("given", "said"),
    [("400", "needs 2"), ("0,400,800", "none for time 0"), ("1,400,2,800", "separators"), ("4%,8%", "not a share")],
)
def test_a_list_of_reserves_that_does_not_fit(given, said):
    assert said in refusal("profit", *Q27, f"--reserve={given}")


def test_reserves_that_leave_out_a_cell_or_a_year_or_look_wrong():
    assert "for one cell" in refusal("profit", spec_file(), "--earned-rate=3%", "--reserve=1,2")
    assert "policy year 2" in refusal("profit", *Q27, "--reserve", write("own.csv", ["t,reserve", "1,400"]))
    assert "another sum assured" in refusal("profit", *Q27, "--reserve=4,8")
    for said, rows in {
        "term 10": "term,t,reserve|10,1,4|10,2,8",
        "year's start": "t,reserve (opening)|1,0|2,4",
    }.items():
        assert said in refusal("profit", *Q27, "--reserve", write("own.csv", rows.split("|")))
    early = write("early.csv", ["t,reserve", "0,400", "1,800", "2,0"])
    assert "outside the term" in refusal("profit", *Q27, "--reserve", early)


def test_a_rate_of_return_needs_a_first_loss_and_is_the_highest():
    assert first_cell(FAULTS / "irr" / "loss.yaml", "--earned-rate=1.5%")["irr"] is None
    term = (FAULTS / "irr" / "term.yaml", "--age=40", "--sex=male", "--earned-rate=3%")
    found = first_cell(*term)
    assert (round(found["irr"], 4), found["has_lower_irr"]) == (0.3816, True)
    assert "highest of several" in screen("profit", *term)
    signature = np.array(column(found["years"], "signature"))
    assert signature @ (1 + found["irr"]) ** -np.arange(len(signature)) == pytest.approx(0, abs=1e-6)


def test_a_target_premium_below_the_net_bears_its_deficiency_reserve():
    source = FAULTS / "target-premium-below-net" / "s.yaml"
    basis = ("--age=40", "--sex=male", "--ppp=20", "--earned-rate=3.5%", "--discount-rate=7%", "--reserve=statutory")
    assert (
        "at the target margin, the gross premium is below" in run("profit", source, *basis, "--target-margin=5%").stderr
    )
    premium = first_cell(source, *basis, "--target-margin=5%")["target_premium"]
    spec = yaml.safe_load(source.with_name("solved.yaml").read_text(encoding="utf-8")) | {
        "premium": {"amount": premium}
    }
    solved = write("solved.yaml", yaml.safe_dump(spec))
    found, years = first_cell(solved, *basis), as_json("reserve", solved, *basis[:3])["cells"][0]["years"]
    assert found["margin"] == pytest.approx(0.05)
    assert years[0]["deficiency_reserve"] > 0
    assert found["years"][0]["reserve"] == pytest.approx(years[0]["reserve"] + years[0]["deficiency_reserve"])


def test_the_assumptions_say_what_holds_in_every_year():
    folder = FAULTS / "actual-file-runs-out"
    text = screen("profit", folder / "s.yaml", *MAN, "--earned-rate=3%", "--actual", folder / "a.csv")
    assert "year 3: 72% of priced; years 4-35: as priced" in text
    long = write("long.csv", ["t,earned_rate", *(f"{t},{t / 10}%" for t in range(1, 11))])
    assert "years 1-10: year by year; years 11-35: 3%" in screen(
        "profit", folder / "s.yaml", *MAN, "--earned-rate=3%", "--actual", long
    )


def test_the_break_even_volume():
    found = first_cell(*Q27, "--reserve=400,800", "--fixed-cost=1,000")
    assert found["break_even_policies"] * found["npv"] == pytest.approx(1000)
    assert found["break_even_premium"] == pytest.approx(1100 * found["break_even_policies"])
    assert first_cell(*Q34, "--fixed-cost=1000")["break_even_policies"] is None
    assert list(as_csv("profit", *Q34)[0])[-6:-4] == ["signature", "at_issue"]
    assert "not a cost" in refusal("profit", *Q34, "--fixed-cost=-5")


def test_the_workbook_counts_time_0():
    run("report", *Q34, "--fixed-cost=1000", "--lang=en", "--output=pack.xlsx")
    stored = figures("pack.xlsx")
    values = [value for sheet in stored for row in sheet.iter_rows(values_only=True) for value in row]
    assert pytest.approx(-143.95, abs=0.005) in values
    assert_same_figures(stored, recalculated("pack.xlsx"))
