"""A pass of the margin at issue covers every cell and premium, and rests on no default. All figures are made up."""

import pytest
from support import DEATH, MATURITY, as_csv, as_json, run, screen, spec_file, write
from workbook_support import assert_same_figures, figures, recalculated, report

import rate_cli

MAN = ("--age=40", "--sex=male")
FLAT = ("--earned-rate=3%", "--curve=3%")
COMMISSION = {"name": "commission", "per": "premium", "amount": ["30%", "5%"]}
KINKED = ["tenor,spot rate", "1,2.5%", "19,2.5%", "20,2.6%"]


def product(**changes):
    return spec_file(**{"ppp": 6, "premium": {"loading": "15%"}, "expenses": [COMMISSION]} | changes)


def thin_at_old_ages():
    """Its representative ages are 20, 35 and 65, so only the ages from 66 lose."""
    return product(issue_ages={"from": 20, "to": 70}, premium={"loading": {"by": "issue_age", "0-65": "15%", "66+": 0}})


def page(*arguments, lang="en"):
    return report(*arguments, output="pack.html", lang=lang).read_text(encoding="utf-8")


def test_the_verdict_covers_every_cell_though_six_are_shown():
    path = thin_at_old_ages()
    found = as_json("profit", path, *FLAT, "--check", code=1)
    assert (len(found["cells"]), found["cells_tested"], found["cells_offered"]) == (6, 102, 102)
    assert not any(cell["loss"] for cell in found["cells"])
    losing = {(cell["sex"], cell["age"]): cell["loss"] for cell in found["margins_at_issue"][0]["cells_with_loss"]}
    assert list(losing) == [(sex, age) for sex in ("male", "female") for age in range(66, 71)]
    assert losing["male", 68] == pytest.approx(as_json("profit", path, *FLAT, "--age=68")["cells"][0]["loss"])
    assert "These cells lose: male 66-70, 6 years; female 66-70, 6 years." in screen("profit", path, *FLAT)
    assert "in 10 of the 102 cells tested" in page(path, *FLAT)
    assert rate_cli.profit_test(path, earned_rate=0.03, curve=0.03).has_loss is True


@pytest.mark.parametrize(("chosen", "tested", "code"), [(["--sex=male"], 51, 1), (["--age=40"], 2, 0), (MAN, 1, 0)])
def test_a_verdict_on_chosen_cells_says_how_many_it_left_out(chosen, tested, code):
    command = ("profit", thin_at_old_ages(), *FLAT, *chosen)
    assert as_json(*command, "--check", code=code)["cells_tested"] == tested
    assert f"{102 - tested} of them were not tested" in screen(*command)


def test_a_spec_that_cannot_value_every_cell_still_runs_and_gives_no_pass():
    write("scale.csv", ["issue_age,dividend", "20,1", "35,1", "60,1"])
    dividend = {"event": "survival", "guaranteed": False, "amount": {"file": "scale.csv", "per": 1000}}
    path = product(benefits=[DEATH, dividend], premium={"loading": "30%"})
    found = as_json("profit", path, *FLAT, "--check", code=2)
    assert (found["cells_tested"], found["verdict"]["state"]) == (6, "undecided")
    run("profit", path, *FLAT, "--age=35", "--check")
    run("profit", path, "--earned-rate=3%", "--curve=0.5%", "--check", code=1)


def test_there_is_no_pass_until_expenses_are_stated():
    path = product(expenses=None)
    found = as_json("profit", path, *FLAT, "--check", code=2)
    assert (found["verdict"]["state"], found["margins_at_issue"][0]["passed"]) == ("undecided", None)
    assert rate_cli.profit_test(path, earned_rate=0.03, curve=0.03).has_loss is None
    for said in (screen("profit", path, *FLAT), page(path, *FLAT)):
        assert "is undecided" in said
        assert "No cell has a loss" not in said
    cells = [value for sheet in figures(report(path, *FLAT)) for row in sheet.values for value in row]
    assert any("is undecided" in str(value) for value in cells)
    run("profit", path, "--earned-rate=3%", "--curve=0.5%", "--check", code=1)
    stated = run("profit", product(expenses=[]), *FLAT, "--check")
    assert "No cell has a loss" in stated.stdout
    assert "no expenses" not in stated.stderr


def test_expenses_from_a_file_must_cover_every_group():
    command = ("profit", product(expenses=None), *MAN, *FLAT, "--check", "--actual")
    assert "only those in a.csv" in run(*command, write("a.csv", ["t,collection", "1+,1%"]), code=2).stderr
    run(*command, write("a.csv", ["t,acquisition,maintenance,collection", "1+,0.1%,0%,1%"]))


def test_there_is_no_pass_where_the_rate_after_the_last_tenor_decides():
    command = ("profit", product(), *MAN, "--earned-rate=3%", "--check", "--curve")
    undecided = run(*command, write("c.csv", KINKED), code=2)
    assert "Add longer tenors, up to 71 years" in undecided.stderr
    held = as_json(*command, write("c.csv", [*KINKED, "71,2.6%"]), code=1)
    assert held["cells"][0]["loss"] > 0
    run(*command, write("c.csv", [*KINKED, "71,4%"]))


def test_a_tail_that_decides_nothing_bars_nothing():
    curve = write("c.csv", ["tenor,spot rate", "1,3.5%", "19,3.5%", "20,3.55%"])
    run("profit", product(), "--earned-rate=3%", "--check", "--curve", curve)


def test_the_tail_is_judged_for_a_mix_as_a_whole():
    mix = write("mix.csv", ["sex,age,weight", "male,40,1"])
    command = ("profit", product(), "--mix", mix, "--earned-rate=3%", "--curve", write("c.csv", KINKED))
    assert "In the mix" in run(*command, "--check", code=2).stderr
    assert "no loss at issue" not in screen(*command)


def test_the_gate_needs_the_target_premium_too():
    basis = ("--earned-rate=4%", "--curve=3%")
    command = ("profit", product(), *MAN, *basis, "--target-margin=4%")
    found = as_json(*command, "--check", code=1)
    assert [(each["premium"], each["passed"]) for each in found["margins_at_issue"]] == [
        ("spec", True),
        ("target", False),
    ]
    said = screen(*command)
    assert "At the spec's premium: The cell has no loss" in said
    assert "At the premium for a margin of 4.00%: The cell has a loss" in said
    assert list(as_csv(*command)[0])[-2:] == ["target_csm", "target_loss"]
    (cell,) = found["cells"]
    offered = as_json("profit", product(premium={"amount": cell["target_premium"]}), *MAN, *basis)["cells"][0]
    assert cell["target_loss"] == pytest.approx(offered["loss"])


@pytest.mark.parametrize(("reserve", "passed"), [("policy_value", True), ("statutory", True), ("0", False)])
def test_the_target_premium_is_tested_in_every_cell(reserve, passed):
    command = ("profit", thin_at_old_ages(), *FLAT, "--discount-rate=6%", "--target-margin=20%", f"--reserve={reserve}")
    found = as_json(*command, "--check", code=1)
    assert [each["passed"] for each in found["margins_at_issue"]] == [False, passed]
    alone, shown = as_json(*command, "--age=65", "--sex=female")["cells"][0], found["cells"][-1]
    for key in ("npv", "target_premium", "target_csm"):
        assert shown[key] == pytest.approx(alone[key])


def test_a_target_that_no_premium_reaches_gives_no_pass():
    found = as_json("profit", product(), *MAN, *FLAT, "--target-margin=99%", "--check", code=2)
    assert (found["cells"][0]["target_csm"], found["margins_at_issue"][1]["passed"]) == (None, None)


def test_the_assumptions_list_what_is_not_guaranteed():
    gift = {"name": "gift", "event": "survival", "amount": 2, "guaranteed": False}
    path = product(bonus={"declared_rate": "3.6%", "option": "cash"}, benefits=[DEATH, gift])
    said = screen("profit", path, *MAN, *FLAT)
    for row in ("Declared rate 3.6%", "Use of the bonus cash", "Not guaranteed: gift 2", "The risk adjustment is 0."):
        assert row in said
    assert "The risk adjustment is 0" not in screen("profit", path, *MAN, *FLAT, "--risk-adjustment=1%")
    listed = as_json("profit", path, *MAN, *FLAT)["assumptions"]
    assert (listed["declared_rate"], listed["bonus_option"]) == ("3.6%", "cash")


def test_a_schedule_within_bands_has_a_row_for_each_band():
    by_period = {"by": "ppp", 2: ["9%", 0], 6: ["28%", "6%"]}
    path = product(ppp=[2, 6], expenses=[COMMISSION | {"amount": by_period}], lapse=by_period)
    said = screen("profit", path, *MAN, "--earned-rate=3%")
    assert "Expense: commission, PPP 2 by policy year: 9%, 0 from then on" in said
    assert "Expense: commission, PPP 6 by policy year: 28%, 6% from then on" in said
    assert ", PPP 6</" in page(path)


def test_the_pack_tells_expected_mortality_from_the_pricing_basis():
    assert "預期死亡率" not in page(product(), lang="zh-TW")
    tested = page(product(), *FLAT, lang="zh-TW")
    assert (tested.count(">預期死亡率<"), tested.count(">預定死亡率<")) == (1, 1)


def test_a_rate_of_return_above_100_percent_is_not_meaningful():
    path = product(benefits=[DEATH, MATURITY], term=10, expenses=[{"per": "policy", "amount": 1, "at_issue": True}])
    found = as_json("profit", path, *MAN, "--earned-rate=4%")["cells"][0]
    assert (found["irr"], found["irr_too_high"]) == (None, True)
    said = screen("profit", path, *MAN, "--earned-rate=4%")
    assert "not meaningful" in said
    assert "There is no IRR" not in said
    pack = report(path, "--earned-rate=4%")
    assert "not meaningful" in [row[3] for row in figures(pack)["Profit test"].values]
    assert_same_figures(figures(pack), recalculated(pack))


def test_a_spec_with_no_lapse_rates_passes_only_once_they_are_stated():
    gate = (*MAN, "--earned-rate=3.5%", "--curve=3.5%", "--check")
    assert "`lapse: 0`" in run("profit", product(lapse=None), *gate, code=2).stderr
    assert "lapse" not in run("profit", product(lapse=None), *gate, "--lapse=0").stderr
    run("profit", product(lapse=0), *gate)


def test_a_lapse_rate_of_a_bare_one_is_refused():
    assert "1% or 100%" in run("profit", product(lapse=1), *FLAT, code=2).stderr
