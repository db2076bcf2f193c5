"""Figures that rest on two features at once."""

import numpy as np
import pytest
import yaml
from support import DEATH, MATURITY, ROOT, SPECS, as_json, cell, column, read_csv, refusal, run, spec, spec_file, write

import rate_cli

VALUES = ROOT / "tests" / "files" / "values"
PLAIN = VALUES / "amounts-not-scaled"
MAN = ("--age", 40, "--sex", "male")
BOOK = (PLAIN / "p.csv", "--product", PLAIN / "s.yaml", "--as-of", "2025-12-31")
MIX = ("--earned-rate", "1.5%", "--curve", "1.5%", "--mix", PLAIN / "mix.csv")


@pytest.mark.parametrize(
    ("command", "gating"),
    [
        (("profit", PLAIN / "s.yaml", *MIX), ()),
        (("value", "own.csv", *BOOK[1:]), ("--reconcile",)),
        (("review", "own.csv", *BOOK[1:]), ()),
        (("reserve", PLAIN / "s.yaml", "--sum-assured", 5), ("--against", "table.csv")),
        (("illustrate", PLAIN / "s.yaml", "--sum-assured", 5), ("--against", "table.csv")),
    ],
    ids=lambda given: given[0] if given else "",
)
def test_a_plain_premium_at_another_sum_assured_is_refused(command, gating):
    head, row = (PLAIN / "p.csv").read_text(encoding="utf-8").splitlines()
    write("own.csv", [head + ",annual_premium,own_reserve", row + ",92000,1"])
    write("table.csv", ["t,cash_value", "1,1"])
    assert "the premium is a plain amount for 1,000,000" in refusal(*command)
    assert "`4.6% * sum_assured`" in refusal(*command, *gating, "--check")


def test_the_same_premium_as_a_rate_shows_its_loss():
    assert as_json("profit", PLAIN / "right.yaml", *MIX, "--check", code=1)["overall"]["loss"] == pytest.approx(
        17750, abs=0.5
    )


def test_the_corridor_opens_year_one_at_the_modified_net_premium():
    path = VALUES / "corridor-year-one" / "s.yaml"
    (failure,) = as_json("check", path, "--check", code=1)["specs"][0]["rules"][0]["failures"]
    assert failure["years"] == [1]
    assert failure["shortfall"] == pytest.approx(1.9 * cell(path, 20)["net_premium"] - 1)


@pytest.mark.parametrize("name", ["amount", "default"])
def test_the_paid_up_policy_waives_nothing(name):
    assert round(cell(VALUES / "waiver-in-paid-up" / f"{name}.yaml", 40)["years"][2]["paid_up"]) == 150_980


@pytest.mark.parametrize("name", ["s", "net_level"])
def test_an_allowance_that_was_withheld_is_released(name):
    years = as_json("surplus", VALUES / "allowance-deducted-twice" / f"{name}.yaml", *MAN, "--share", "70%")["years"]
    assert [round(dividend) for dividend in column(years, "dividend")] == [7341] * 6 + [0] * 14


def test_only_the_share_of_the_allowance_that_was_withheld_is_released():
    path = spec_file(premium={"loading": "10%"}, expenses=[{"per": "premium", "amount": ["60%", 0]}], lapse=0)
    priced = cell(path, 40)
    first, second = as_json("surplus", path, *MAN, "--share", "100%")["years"][:2]
    share = first["expense"] / (priced["allowance"] * 1.03)
    assert 0.1 < share < 0.9
    won_back = (priced["years"][1]["modified_premium"] - priced["net_premium"]) * 1.03
    assert second["allowance"] == pytest.approx(-share * won_back)


@pytest.mark.parametrize(("on_additions", "pool"), [(True, 36.09), (False, None)])
def test_additions_bear_their_own_bonus_and_no_terminal_dividend(on_additions, pool):
    folder = VALUES / "dividend-on-additions"
    written = yaml.safe_load((folder / "s.yaml").read_text(encoding="utf-8"))
    written["bonus"]["on_additions"] = on_additions
    path = write("s.yaml", yaml.safe_dump(written))
    options = ("--as-of", "2025-12-31", "--earned-rate", "4%", "--share", "100%", "--offset")
    (found,) = as_json("surplus", path, "--policies", folder / "p.csv", *options)["products"]
    basic = as_json("surplus", path, "--age", 35, "--sex", "male", "--ppp", 6, *options[2:])["years"][19]
    assert found["pool"] == pool if on_additions else found["own_bonus"] == pytest.approx(basic["own_bonus"])


def test_claims_paid_follows_the_claims_that_are_expected():
    folder = VALUES / "claims-paid-not-stressed"
    options = ("--age", 35, "--sex", "male", "--ppp", 20, "--earned-rate", "2.5%", "--curve", "2.5%")
    stressed = as_json("profit", folder / "s.yaml", *options, "--morbidity-ratio", "70%")["overall"]["csm"]
    assert stressed == pytest.approx(as_json("profit", folder / "right.yaml", *options)["overall"]["csm"])
    assert round(stressed) == 26_544


def test_lapses_that_are_priced_after_the_last_premium_warn():
    def warned(path):
        return "after the last premium" in run("reserve", path, *MAN, "--ppp", 10).stderr

    assert [warned(VALUES / "lapses-after-last-premium" / f"{name}.yaml") for name in ("s", "right")] == [True, False]
    assert "after the last premium" not in run("check", *SPECS).stderr


@pytest.mark.parametrize("ppp", [1, 6])
def test_the_initial_value_against_a_loop_for_the_paid_up_policy(ppp):
    cover = {"event": "death", "amount": "max(sum_assured / 2, 1.3 * (initial_policy_value + policy_value) / 2)"}
    priced = rate_cli.compute_reserves(spec(benefits=[cover, MATURITY], term=12, ppp=ppp), 60, "male").priced
    values = [1000.0]
    for q in priced.projection.mortality[0, ::-1]:
        start = 0
        for _ in range(30):
            start = q * max(500, 0.65 * (start + values[-1])) / 1.03**0.5 + (1 - q) * values[-1] / 1.03
        values.append(start)
    assert priced.paid_up.policy_value[0] == pytest.approx(values[-2::-1], rel=1e-10)
    initial = np.insert(priced.policy_value[0, :-1], 0, 0) + priced.valuation.modified[0]
    assert priced.amounts[0][0] == pytest.approx(np.maximum(500, 0.65 * (initial + priced.policy_value[0])), rel=1e-10)


def test_a_spec_that_defines_the_name_itself_keeps_its_own_meaning():
    def figures(name):
        path = spec_file(
            define={name: 2}, benefits=[DEATH | {"amount": f"max({name} * sum_assured, premiums_paid)"}], ppp=20
        )
        assert "scale" not in run("reserve", path, *MAN, "--sum-assured", 7).stderr
        return cell(path)

    assert figures("initial_policy_value") == figures("twice")


def test_a_policy_file_releases_the_allowance_for_its_own_size():
    expenses = [{"per": "policy", "amount": [20, 1]}]
    path = spec_file(premium={"loading": "10%"}, expenses=expenses, term=25, benefits=[DEATH, MATURITY])
    write(
        "p.csv",
        [
            "policy_id,product,issue_date,status,termination_date,sex,issue_age,ppp,sum_assured",
            "1,P,2020-03-01,active,,M,40,20,1500",
        ],
    )
    run("surplus", path, "--policies", "p.csv", "--as-of", "2025-12-31", "--share", "100%", "--per-policy", "each.csv")
    larger = spec_file(
        premium={"loading": "10%"}, expenses=expenses, term=25, benefits=[DEATH, MATURITY], sum_assured=1500
    )
    fifth = as_json("surplus", larger, *MAN, "--share", "100%")["years"][4]
    assert fifth["allowance"] < 0
    assert float(read_csv("each.csv")[0]["dividend"]) == pytest.approx(fifth["dividend"], abs=0.005)


def test_the_expense_of_a_death_falls_with_its_earliest_benefit_in_any_order():
    def premium(*benefits):
        return cell(
            spec_file(
                benefits=list(benefits), expenses=[{"per": "claim", "amount": 900}], premium={"from_expenses": True}
            )
        )["gross_premium"]

    late = DEATH | {"timing": "end_of_year"}
    assert premium(late, DEATH) == pytest.approx(premium(DEATH, late), rel=1e-12)
