"""Several terms in one spec, and mortality that depends on the policy year."""

import pytest
from support import DEATH, MATURITY, POLICY_HEADER, ROOT, as_csv, as_json, cell, column, refusal, spec, spec_file, write

from rate_cli.products.mortality.life_tables import bundled_tables

TERMS = [10, 20, {"to_age": 75}]
TSO = bundled_tables("TSO2011")["male"].rates
V = 1 / 1.03


def endowment(term, file="spec.yaml", **changes):
    benefits = [DEATH, MATURITY]
    return spec_file(file, term=term, **{"ppp": 10, "benefits": benefits, "policy_value": "endowment_25"} | changes)


def test_each_term_has_the_results_of_a_spec_of_its_own():
    together = as_json("duration", endowment(TERMS))["results"]
    assert column(together, "term") == ["10", "20", "to_75"]
    for found, term in zip(together, TERMS, strict=True):
        alone = as_json("duration", endowment(term, "one.yaml"))["results"][0]
        assert (found["d1"], found["d2"]) == pytest.approx((alone["d1"], alone["d2"]), rel=1e-12)
        assert found["rates"] == alone["rates"]
        reserves = column(cell("spec.yaml", 40, "male", "--term", found["term"])["years"], "reserve")
        assert reserves == pytest.approx(column(cell("one.yaml", 40)["years"], "reserve"), rel=1e-11)
    assert len({found["rates"][0]["rate"] for found in together}) > 1


def test_a_period_goes_with_each_term_that_it_fits():
    options = spec(term=[10, 20, {"years": 30, "ppp": [1], "issue_ages": {"to": 40}}], ppp=[6, 15, "term"]).options
    assert [(o.term_label, o.label) for o in options] == [
        ("10", "6"), ("10", "10"), ("20", "6"), ("20", "15"), ("20", "20"), ("30", "1"),
    ]  # fmt: skip
    assert options[-1].issue_ages[-1] == 40
    assert "no term takes this payment period" in refusal("duration", spec_file(term=[5, 10], ppp=[5, 20]))
    assert "given twice" in refusal("duration", spec_file(term=[20, 20]))
    assert "--term" in refusal("simulate", endowment(TERMS), "--age=35", "--sex=male")


def test_a_premium_file_and_bands_by_term():
    write("gross.csv", ["term,premium", "10,101", "20,82", "to_75,63"])
    path = endowment(TERMS, premium={"file": "gross.csv", "per": 1000})
    assert column(as_json("reserve", path, "--age=35", "--sex=male")["cells"], "gross_premium") == [101, 82, 63]
    assert {row["term"] for row in as_csv("reserve", path, "--age=35")} == {"10", "20", "to_75"}


def policies(*terms):
    rows = [f"{n},P,2022-12-31,active,,100,M,35,10,1000,{term}" for n, term in enumerate(terms)]
    return write("p.csv", [f"{POLICY_HEADER},term", *rows])


def test_policies_are_valued_and_counted_by_term():
    on_the_day = ["--product", endowment(TERMS), "--as-of=2025-12-31"]
    reserve = as_json("value", policies(10, 20, "to_75", 40), *on_the_day)["totals"][0]["reserve"]
    each = as_json("reserve", "spec.yaml", "--age=35", "--sex=male", "--year=2022")["cells"]
    assert reserve == pytest.approx(sum(n * c["years"][2]["reserve"] for n, c in zip((1, 1, 2), each, strict=True)))
    assert sorted(column(as_json("review", "p.csv", *on_the_day)["cohorts"], "term")) == ["10", "20", "to_75"]
    for command in ("value", "persistency"):
        assert "Give it in a `term` column" in " ".join(refusal(command, policies(10, ""), *on_the_day).split())


def test_experience_needs_a_term_only_where_there_are_several():
    write("e.csv", ["term,policy_year,count_persistency", "10,1,60%", "20,1,96%"])
    found = as_json("duration", endowment(TERMS), "--experience", "e.csv")["results"]
    assert [result["d3"] is not None for result in found] == [True, True, False]
    write("e.csv", ["policy_year,count_persistency", "1,60%"])
    assert "`term` column" in refusal("duration", "spec.yaml", "--experience", "e.csv")


def whole_life_premium(rates, years=20):
    alive, benefits, premiums = 1.0, 0.0, 0.0
    for t, q in enumerate(rates):
        benefits, premiums = benefits + alive * q * V ** (t + 0.5), premiums + alive * V**t * (t < years)
        alive *= 1 - q
    return 1000 * benefits / premiums


def test_selection_factors_against_a_loop_and_in_the_benchmark():
    rates = [q * factor for q, factor in zip(TSO[35:-1], [0.5, 0.75] + [0.9] * 80, strict=False)] + [1]
    table = {"table": "TSO2011", "scale": ["50%", "75%", "90%"]}
    assert cell(spec_file(mortality=table))["net_premium"] == pytest.approx(whole_life_premium(rates), rel=1e-12)
    allowance = cell(endowment(10, mortality=table, policy_value="whole_life_20"))["allowance"]
    assert allowance == pytest.approx(whole_life_premium(rates) - 1000 * rates[0] * V**0.5, rel=1e-11)


def test_a_flat_schedule_is_a_plain_scale():
    scales = ("90%", ["90%", "90%"], "0.9 + 0 * t")
    premiums = [cell(spec_file(mortality={"table": "TSO2011", "scale": each}))["net_premium"] for each in scales]
    assert premiums == pytest.approx([premiums[0]] * 3, rel=1e-14)


def test_a_select_table_runs_into_its_ultimate_one():
    path = ROOT / "tests" / "files" / "tables" / "select.xlsx"
    source = {"file": str(path), "columns": {"age": "Age"}}
    own = spec(mortality=source)
    table = own.mortality.table("male")
    select = table.select[35 - table.select_first_age].tolist()
    rates = [*select, *table.rates[35 + len(select) - table.first_age : -1], 1]
    assert select[0] < table.rates[35 - table.first_age]
    assert cell("spec.yaml")["net_premium"] == pytest.approx(whole_life_premium(rates), rel=1e-12)
    assert "outside the select table" in refusal(
        "duration", spec_file(mortality=source, issue_ages={"from": 10, "to": 60})
    )
    assert "select table" in refusal(
        "pension", "payout", "--age=65", "--sex=male", "--rate=1%", "--table", path, "--column=age=Age"
    )
