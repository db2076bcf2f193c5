"""A mortality table that would give a wrong figure is refused, and the advice mends it. All rates are made up."""

import re

import pytest
import yaml
from support import DEATH, MATURITY, cell, refusal, run, spec_file, write

Q = {age: round(min(0.0003 * 1.09 ** max(age - 20, 0), 0.7), 6) for age in range(111)}
PENSION = ("pension", "payout", "--age", 65, "--sex", "male", "--rate", "1.5%", "--table")


def table(rates=Q, name="q.csv", title=()):
    return str(write(name, [*title, "age,qx", *(f"{age},{rate}" for age, rate in rates.items())]))


def up_to(last):
    return {age: rate for age, rate in Q.items() if age <= last}


def premium(mortality, sex="male", **changes):
    return cell(spec_file(mortality=mortality, **changes), 40, sex)["net_premium"]


def refused(mortality, **changes):
    return " ".join(refusal("reserve", spec_file(mortality=mortality, **changes), "--age", 40).split())


def offers(message):
    return [yaml.safe_load(text) for text in re.findall(r"`(\w+: [^`]*)`", message)]


def xtbml(description, *tables):
    head = f"<TableName>Sample 2</TableName><TableDescription>{description}</TableDescription>"
    return str(write("q.xml", f"<XTbML><ContentClassification>{head}</ContentClassification>{''.join(tables)}</XTbML>"))


def axis(rates):
    return "<Axis>" + "".join(f'<Y t="{key}">{rate}</Y>' for key, rate in rates.items()) + "</Axis>"


def by_age(rates):
    return f'<Table><AxisDef id="Age"/><Values>{axis(rates)}</Values></Table>'


def download(description):
    head = ["Table Name:,Sample 2", f"Table Description:,{description}", "Row\\Column,1"]
    return str(write("q.csv", [*head, *(f"{age},{rate}" for age, rate in Q.items())]))


@pytest.mark.parametrize("make", [lambda words: table(title=[words]), lambda words: xtbml(words, by_age(Q)), download])
def test_a_table_for_women_never_prices_men(make):
    path = make("Insured lives - Female")
    assert "is given for males" in refused({"male": path}, sexes=["male"])
    (women_only,) = offers(refused(path))
    assert premium(path, "female", **women_only) == premium(table(name="plain.csv"))
    assert "no male rates" in refusal(*PENSION, path)


def test_a_projects_table_for_women_serves_a_product_for_women():
    write("ratecli.yaml", ["format: 1", f"tables: {{OWN: {table(title=['Female'])}}}"])
    assert "no male rates" in refused("OWN")
    assert premium("OWN", "female", sexes=["female"]) == premium(table(name="plain.csv"))


@pytest.mark.parametrize(("faulty", "cause"), [({70: 0, 71: 0}, "zero at age 70, 71"), ({70: 0.9}, "many times")])
def test_a_faulty_rate_stops_the_policies_that_reach_it(faulty, cause):
    path, short = table(Q | faulty), {"term": 5, "ppp": 5, "policy_value": "net_level"}
    assert cause in refused(path)
    assert cause in " ".join(refusal(*PENSION, path).split())
    assert premium(path, **short) == premium(table(name="right.csv"), **short)


def test_no_deaths_at_an_age_can_be_stated():
    stated = {"file": table(name="right.csv"), "scale": "if(age = 70, 0, 1)"}
    assert "write 1e-12" in refused(table(Q | {70: 0}))
    assert premium(table(Q | {70: 1e-12})) == pytest.approx(premium(stated), rel=1e-9)


def test_zeros_after_certain_death_are_padding():
    assert premium(table(up_to(99) | {100: 1, 101: 0, 102: 0})) == pytest.approx(premium(table(up_to(100), "b.csv")))


@pytest.mark.parametrize("rates", [up_to(80), up_to(80) | {80: 1}, up_to(79) | dict.fromkeys(range(80, 111), 1)])
def test_a_table_that_ends_early_covers_no_whole_life(rates):
    path = table(rates)
    assert "ends at age 80" in refused(path)
    assert "ends at age 80" in refused("TSO2011", decrements={"reserve_mortality": path})
    assert "ends at age 80" in refusal(*PENSION, path)
    assert premium(path, term=20) == premium(table(name="full.csv"), term=20)
    run(*PENSION, table(up_to(95)))


def test_a_term_does_not_run_into_an_open_age_group():
    assert "ends at age 85" in refused(table(up_to(84) | {"85+": 1}), term={"to_age": 86})


def test_a_benchmark_does_not_rest_on_a_table_that_ends_early():
    endowment = {"term": 20, "benefits": [DEATH, MATURITY]}
    short, full = table(up_to(80)), table(name="full.csv")
    assert "benchmark of whole_life_20" in refused(short, **endowment)
    found, right = (cell(spec_file(mortality=each, policy_value="fpt", **endowment)) for each in (short, full))
    assert found == right


def test_a_select_table_says_which_age_it_is_by():
    rows = [f"{age},{Q[age] * 0.5},{Q[age + 1] * 0.8},{Q[age + 2]}" for age in range(15, 100)]
    write("q.csv", ["Age,1,2,3", *rows])
    at_issue, attained = offers(refused("q.csv", term=20))
    right = premium({"file": table(name="plain.csv"), "scale": [0.5, 0.8, 1]}, term=20)
    assert premium({"file": "q.csv"} | at_issue, term=20) == pytest.approx(right, rel=1e-12)
    assert premium({"file": "q.csv"} | attained, term=20) > right


def test_select_rates_must_meet_the_ultimate_ones():
    rows = (f'<Axis t="{age}">{axis({t: 0.9 * Q[age + t - 1] for t in range(1, 16)})}</Axis>' for age in range(71))
    select = f'<Table><AxisDef id="Age"/><AxisDef id="Duration"/><Values>{"".join(rows)}</Values></Table>'
    by_issue_age = {age: Q[age + 15] for age in range(96)}
    assert "add 15 to their ages" in refused(xtbml("", select, by_age(by_issue_age)))
    moved = xtbml("", select, by_age({age + 15: rate for age, rate in by_issue_age.items()}))
    assert premium(moved) == pytest.approx(premium({"file": table(), "scale": "if(t <= 15, 0.9, 1)"}), rel=1e-12)
