"""One run lists every fault of a spec, an edition or a project file, each with its line and a form to copy."""

import json
import pickle
import random
import re

import pytest
import yaml
from schema_support import validate
from support import DEATH, SPECS, as_json, cell, refusal, run, spec_file, write

from rate_cli import InputError, load_project, load_spec
from rate_cli.products import schema
from rate_cli.products.loading.spec_guide import SPEC_GUIDE

FIRST_SPEC = """\
name: Endowment
currency: USD
ppp: 6
term: 20
pricing_rate: 2.75
issue_ages: 0-70
sum_assured: 100000
benefits:
  - type: death
    amount: 100000
    timing: mid-year
  - type: maturity
    amount: 100000
decrements:
  mortality: 2011 TSO
  lapse_rates: [0.05, 0.04]
cash_values: [5000, 15000]
"""


def faults(load, path):
    with pytest.raises(InputError) as raised:
        load(path)
    return raised.value.faults


def lines_of(found):
    return [int(re.search(r"line (\d+)", fault.place)[1]) for fault in found]


def test_a_first_spec_runs_once_its_listed_faults_are_mended_as_advised():
    found = faults(load_spec, write("first.yaml", FIRST_SPEC))
    assert lines_of(found) == [1, 1, 5, 9, 12, 16, 17]
    lines = FIRST_SPEC.splitlines()
    for fault, line in zip(found, lines_of(found), strict=True):
        advice = re.search("`(.*)`", fault.fix)[1]
        if line == 1:
            lines.append(advice)
        else:
            lines[line - 1] = re.match("[ -]*", lines[line - 1])[0] + advice
    mended = load_spec(write("first.yaml", lines))
    assert [benefit.event for benefit in mended.benefits] == ["death", "maturity"]
    assert (mended.lapse.text, mended.cash_value.text) == ("[0.05, 0.04]", "[5000, 15000]")
    run("duration", "first.yaml")


def test_the_error_counts_the_faults_points_to_the_templates_and_can_be_pickled():
    message = refusal("duration", write("first.yaml", FIRST_SPEC))
    assert message.startswith("Error: 7 faults were found.")
    assert message.rstrip().endswith("`ratecli new`.")
    with pytest.raises(InputError) as raised:
        load_spec("first.yaml")
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_the_faults_of_several_specs_are_listed_together():
    message = refusal("duration", spec_file("a.yaml", currency="JPY"), spec_file("b.yaml", kind="lief"))
    assert ("a.yaml" in message, "b.yaml" in message, message.count("ratecli new")) == (True, True, 1)


def test_premiums_that_outlast_the_term_are_found_beside_other_faults():
    message = refusal("duration", spec_file(term=10, ppp=20, currency="JPY", benefits=[{"event": "death"}]))
    assert all(cause in message for cause in ("outlast", "JPY", "'amount' is missing"))


def leaves(value, path=()):
    if not isinstance(value, dict | list):
        yield path
        return
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
        yield from leaves(inner, (*path, key))


def spoilt(tree, paths):
    tree = json.loads(json.dumps(tree))
    for *parents, key in paths:
        node = tree
        for parent in parents:
            node = node[parent if isinstance(node, list) else str(parent)]
        node[key if isinstance(node, list) else str(key)] = ""
    return write("spoilt.yaml", yaml.safe_dump(tree, allow_unicode=True, sort_keys=False))


@pytest.mark.parametrize("path", SPECS, ids=lambda path: path.stem)
def test_an_empty_value_is_one_fault_and_hides_none_under_another_key(path):
    tree, draw = yaml.safe_load(path.read_text(encoding="utf-8")), random.Random(1)
    alone = {leaf: faults(load_spec, spoilt(tree, [leaf])) for leaf in leaves(tree)}
    assert {leaf: list(map(str, found)) for leaf, found in alone.items() if len(found) > 1} == {}
    by_key = {leaf[0]: leaf for leaf in draw.sample(list(alone), len(alone))}
    together = faults(load_spec, spoilt(tree, by_key.values()))
    assert sorted(map(str, together)) == sorted(str(alone[leaf][0]) for leaf in by_key.values())


@pytest.mark.parametrize("key", schema.SPEC["properties"])
def test_each_key_has_a_form_that_fits_the_schema(key):
    line = SPEC_GUIDE.example(key).strip("`")
    validate(spec_file(**yaml.safe_load(line)), json.loads(run("schema").stdout))
    assert line.startswith(f"{key}: ")


def test_plain_ranges_words_and_table_names_mean_what_the_full_forms_do():
    full = {"event": "death", "amount": "sum_assured", "timing": "end_of_year", "ages": {"from": 15}}
    expected = as_json("duration", spec_file(benefits=[full, DEATH | {"years": {"from": 2, "to": 5}}]))
    plain = [full | {"timing": "End-of-year", "ages": "15+"}, DEATH | {"years": "2 to 5"}]
    for ages, table in (("20-60", "2011 TSO"), ("20~60", "tso-2011"), ("20–60", {"table": "TSO 2011"})):
        path = spec_file(issue_ages=ages, mortality=table, benefits=plain)
        assert as_json("duration", path) == expected
        validate(path, json.loads(run("schema").stdout))
    assert "{from: 0, to: 70}" in refusal("duration", spec_file(issue_ages=[20, 60]))
    assert "{from: 0, to: 70}" in refusal("duration", spec_file(issue_ages="20+"))


def test_a_key_in_the_wrong_section_is_told_where_it_belongs():
    assert "Move it under `premium:`, as `loading: 8%`" in refusal("duration", spec_file(loading="8%"))


@pytest.mark.parametrize(("typeset", "usual"), [("t < 10, –20%", "t < 10, -20%"), ("t ≦ 9, —20%", "t <= 9, -20%")])
def test_a_typeset_sign_in_a_formula_is_the_usual_one(typeset, usual):
    one, other = (cell(spec_file(cash_value=f"policy_value * (1 + if({text}, 0))")) for text in (typeset, usual))
    assert one == other


def test_an_edition_lists_all_its_faults():
    lines = [
        "year: 20x4",
        "currencies:",
        "  USD:",
        "    rates: {ppp_6_plus: [2, 2%, 2%, 2%]}",
        "    alpha: [0%]",
        "  JPY: {}",
    ]
    message = refusal("table", "--edition", write("e.yaml", lines))
    for part in (
        "format: 1",
        "`source: ",
        "'20x4'",
        "'published'",
        "would mean 200%",
        "`alpha: [",
        "JPY",
        "new edition",
    ):
        assert part in message


def test_a_project_file_lists_all_its_faults():
    lines = [
        "format: 1",
        "specs: [none/*.yaml]",
        "fx: {USD: -1, JPY: 2}",
        "policies: {encoding: klingon, date_order: x}",
    ]
    assert lines_of(faults(load_project, write("ratecli.yaml", lines))) == [2, 2, 3, 3, 4, 4]
    assert "ratecli new project" in refusal("duration")


@pytest.mark.parametrize(
    ("changes", "advice"),
    [
        ({"benefits": [DEATH, {"event": "survival", "amount": "2%"}]}, "`2% * sum_assured`"),
        ({"benefits": [{"event": "death", "amount": 1.0}], "sum_assured": 50_000}, "`1.0 * sum_assured`"),
        ({"cash_value": ["75%", "100%"]}, "`define: {share: [75%, 100%]}`, and write `share * policy_value`"),
        ({"surrender_charge": ["25%", 0]}, "policy_value * (1 - charge)"),
        ({"mortality": "90% 2011TSO"}, "`{table: TSO2011, scale: 90%}`"),
        ({"declared_rate": "3%"}, "under `bonus:`"),
        ({"kind": "interest_sensitive_whole_life"}, "`kind: life`"),
        ({"mortality": "第六回經驗生命表"}, "not bundled"),
    ],
)
def test_a_natural_slip_gets_advice_that_keeps_the_contract(changes, advice):
    assert advice in refusal("duration", spec_file(**changes))


def test_a_misplaced_key_is_checked_in_the_same_run_and_a_faulty_table_hides_no_fault_of_length():
    lines = [*FIRST_SPEC.replace("ppp: 6", "ppp: 30").splitlines()[:13], "mortality: TSO1066"]
    message = refusal("duration", write("first.yaml", lines))
    assert all(cause in message for cause in ("Move it under `decrements:`", "'TSO1066' is unknown", "outlast"))


def test_chinese_names_of_tables_and_currencies_and_a_stated_none_are_read():
    expected = as_json("duration", spec_file(lapse=0, issue_ages="35-35"))
    assert (
        as_json("duration", spec_file(lapse="none", issue_ages=35, mortality="第五回經驗生命表", currency="美元"))
        == expected
    )
