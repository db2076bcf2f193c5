"""Loading specs, and what is refused."""

import json
from pathlib import Path

import jsonschema
import pytest
import yaml
from schema_support import validate
from support import CASES, DEATH, ROOT, SPECS, WHOLE_LIFE, as_json, cell, refusal, run, spec, spec_file, write

import rate_cli
from rate_cli.scenarios.model_file import load_model, model_text

XTBML = """<?xml version="1.0" encoding="utf-8"?><XTbML><ContentClassification><TableName>{name}</TableName>
</ContentClassification><Table><MetaData><ScalingFactor>0</ScalingFactor><AxisDef id="Age"/>{axis}</MetaData>
<Values><Axis>{rates}</Axis></Values></Table></XTbML>"""
TSO = [line.split(",") for line in (ROOT / "rate_cli/data/mortality/TSO2011.csv").read_text().splitlines()[3:]]


def net_premium(**changes):
    return cell(spec_file(**changes))["net_premium"]


def test_every_example_passes_the_check_with_no_warning_but_of_its_kind():
    warning, child = run("check", *SPECS).stderr.splitlines()
    assert "Increasing whole life: for the actuary: the death benefit is below the corridor before age 16" in child
    assert "interest_sensitive_annuity has reserve rules of its own" in warning
    assert {rate_cli.load_spec(path).currency for path in SPECS} == {"TWD", "USD", "AUD", "EUR", "CNY"}


def test_check_reports_every_spec_and_reaches_every_age():
    odd = spec_file("odd.yaml", benefits=[{"event": "death", "amount": "sum_assured / abs(issue_age - 41)"}])
    run("duration", odd)
    result = as_json("check", odd, "absent.yaml", WHOLE_LIFE, code=2)["specs"]
    assert [each["ok"] for each in result] == [False, False, True]
    assert "aged 41" in result[0]["error"]


@pytest.mark.parametrize("path", [*SPECS, *CASES.glob("*.yaml")], ids=lambda path: path.name)
def test_the_schema_accepts_good_specs(path):
    validate(path, rate_cli.spec_schema())


@pytest.mark.parametrize("change", [{"pricing_rate": 2.25}, {"colour": "red"}, {"kind": "pet"}])
def test_the_schema_rejects_bad_ones(change):
    with pytest.raises(jsonschema.ValidationError):
        validate(spec_file(**change), json.loads(run("schema").stdout))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pricing_rate": 2.25}, "pricing_rate: 2.25 would mean 225%. Write 2.25% or 0.0225"),
        ({"pricing_rate": 4}, "Write 4% or 0.04"),
        ({"lapse": [5, 4]}, "Write 5% or 0.05"),
        ({"lapse": "t * 5"}, "500% for male aged 20"),
        ({"lapse": "policy_value"}, "cannot be used in this field"),
        ({"mortality": {"table": "TSO2011", "scale": 90}}, "Write 90% or 0.9"),
        ({"mortality": {"table": "TSO2021"}}, "not bundled"),
        ({"mortality": {"file": "absent.csv"}}, "relative to the spec"),
        ({"sum_asured": 1}, "Did you mean 'sum_assured'"),
        ({"name": None}, "'name' is missing"),
        ({"format": 2}, "Upgrade ratecli"),
        ({"format": None}, "format: 1"),
        ({"term": {"to_age": 120}}, "age 119 is outside TSO2011"),
        ({"term": 10}, "20 premiums outlast the term"),
        ({"ppp": {"to_age": 55}}, "no premium is due"),
        ({"ppp": [20, 20]}, "given twice"),
        ({"sum_assured": 0}, "above zero"),
        ({"uplift": "0.25%"}, "specified_protection"),
        ({"premium": {"loading": "100%"}}, "less than 100%"),
        ({"benefits": [{"event": "incidence", "amount": 1}]}, "needs a `rate`"),
        ({"benefits": [DEATH | {"terminates": True}]}, "does not apply"),
        ({"benefits": [DEATH | {"amount": "500 - 100 * t"}]}, "negative for male aged 20, PPP 20, policy year 6"),
        ({"benefits": [DEATH | {"guaranteed": False}]}, "no guaranteed benefit"),
        ({"decrements": {"lapse_in_pricing": True}, "cash_value": "policy_value"}, "cash_value: 0"),
    ],
)
def test_bad_specs(changes, message):
    found = refusal("duration", spec_file(**changes))
    assert "spec.yaml" in found
    assert message in found


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("format: 1\nname: [a\nkind: life\n", "line 3: broken YAML"),
        ("format: 1\nname: a\nname: b\n", "line 3: the key 'name' is repeated"),
        ("format: 1\nterm:\n\tto_age: 5\n", "tabs"),
        ("format: !!python/object/apply:os.getcwd []\n", "tags are not allowed"),
        ("a: " + "[" * 50 + "]" * 50, "20 deep"),
        ("a: &a [*a]\n", "names nothing above it"),
        ("a0: &a0 1\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(9)), "100,000 values"),
        ("a: &a 1\nb: [" + "*a, " * 101 + "]\n", "100 aliases"),
        ("#" * 600_000, "limit of 512 KB"),
    ],
    ids=range(10),
)
def test_bad_yaml(text, message):
    assert message in refusal("duration", write("spec.yaml", text))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp950", "utf-16"])
def test_specs_saved_by_notepad(encoding):
    text = spec_file(name="美滿人生終身壽險").read_text(encoding="utf-8").replace("\n", "\r\n")
    assert rate_cli.load_spec(write("notepad.yaml", text, encoding)).name == "美滿人生終身壽險"


@pytest.mark.parametrize("name", ["no", "007", "1e3", "2024-01-01"])
def test_a_name_stays_text(name):
    text = spec_file().read_text().replace("name: P", f"name: {name}")
    assert rate_cli.load_spec(write("spec.yaml", text)).name == name


def test_mortality_files_wide_long_and_xtbml_agree():
    write("wide.csv", ["年齡,男,女", *(",".join(row) for row in reversed(TSO)), ",,", ""], "cp950")
    write("long.csv", ["Gender,Age,q", *(f"{code},{row[0]},{row[code + 1]}" for code in (0, 1) for row in TSO)])
    write("m.xml", XTBML.format(name="M", axis="", rates="".join(f'<Y t="{age}">{q}</Y>' for age, q, _ in TSO)))
    assert "codes:" in refusal("duration", spec_file(mortality={"file": "long.csv"}))
    sources = [
        {"file": "wide.csv"},
        {"file": "long.csv", "codes": {"male": 0, "female": 1}},
        {"male": "m.xml", "female": "TSO2011"},
    ]
    assert {net_premium(mortality=source) for source in sources} == {net_premium()}
    assert "given for females" in refusal("duration", spec_file(mortality={"file": "m.xml"}))


def test_rates_per_mille_are_never_read_as_fractions():
    rows = [f"{age},{float(male) * 1000:.3f},{float(female) * 1000:.3f}" for age, male, female in TSO]
    write("q.csv", ["age,male,female", *rows])
    write("young.csv", ["age,male,female", *rows[:30]])
    write("marked.csv", ["age,male (‰),female (‰)", *rows])
    for file in ("q.csv", "young.csv"):
        assert "units:" in refusal("duration", spec_file(mortality={"file": file}))
    stated = net_premium(mortality={"file": "q.csv", "units": "permille"})
    assert stated == net_premium(mortality={"file": "marked.csv"}) == net_premium()


def test_a_scale_is_kept_and_the_last_age_stays_certain():
    product = spec(
        mortality={"table": "TSO2011", "scale": "75%"}, issue_ages={"from": 0, "to": 0}, term={"to_age": 111}
    )
    rates = rate_cli.compute_reserves(product, sex="male").commutation(0)["q"]
    assert (rates[0], rates[110]) == (0.75 * 0.000522, 1)


def test_an_age_below_the_table_is_not_read_from_another_row():
    write("q.csv", ["age,male,female", *(",".join(row) for row in TSO[25:])])
    assert "age 20 is outside q.csv" in refusal("duration", spec_file(mortality={"file": "q.csv"}))


def test_trailing_blanks_are_not_ages_and_gaps_are_errors():
    write("q.csv", ["age,male,female", *(",".join(row) for row in TSO), "111,,", "112,,"])
    assert spec(mortality={"file": "q.csv"}).mortality.table("male").last_age == 110
    write("q.csv", ["age,male,female", *(",".join(row) for row in TSO if row[0] != "50")])
    assert "no rate for age 50" in refusal("duration", spec_file(mortality={"file": "q.csv"}))


def test_the_2021_table_as_found_and_reshaped(reference):
    folder = reference / "data" / "mortality"
    found = spec(mortality={"file": str(folder / "tso2021_as_found.csv"), "codes": {"male": 0, "female": 1}})
    reshaped = spec(mortality={"file": str(folder / "tso2021.csv")})
    for sex, first in (("male", 0.00032), ("female", 0.00025)):
        assert found.mortality.table(sex).rates.tolist() == reshaped.mortality.table(sex).rates.tolist()
        assert found.mortality.table(sex).rates[0] == first


def test_a_list_a_formula_and_a_file_give_the_same_schedule():
    write("s.csv", ["t,amount", *(f"{t},{min(t, 3)}" for t in range(1, 100))])
    amounts = [[500, 1000, 1500], "500 * min(t, 3)", [500, "sum_assured", 1500], {"file": "s.csv", "per": 2}]
    assert len({net_premium(benefits=[DEATH | {"amount": amount}]) for amount in amounts}) == 1


def test_a_schedule_file_never_fills_a_gap():
    write("s.csv", ["t,rate", "1,5%", "2,4%"])
    assert "no value for male aged 20, PPP 20, policy year 3" in refusal("duration", spec_file(lapse={"file": "s.csv"}))


def test_a_premium_file_is_by_issue_age_and_finds_a_ppp_to_an_age():
    write("g.csv", ["sex,age,pay_years,gp", "M,35,30,300", "F,35,to_65,250"])
    path = spec_file(ppp={"to_age": 65}, issue_ages={"from": 35, "to": 35}, premium={"file": "g.csv", "per": 10_000})
    assert [cell(path, 35, sex)["gross_premium"] for sex in ("male", "female")] == [30, 25]


def test_new_writes_every_template_and_never_overwrites():
    for name in rate_cli.list_templates():
        run("new", name, "--output", name)
        assert Path(name).read_text(encoding="utf-8").startswith("# ")
    assert "--force" in refusal("new", "whole_life", "--output", "edition")
    assert run("new", "whole_life").stdout == WHOLE_LIFE.read_text(encoding="utf-8")


def test_files_saved_in_format_1_still_open():
    """These files are frozen. A new format adds its own beside them."""
    saved = ROOT / "tests" / "saved_formats"
    assert rate_cli.load_spec(saved / "spec_1.yaml").benefits[1].guaranteed_years == 10
    assert float(rate_cli.rate_table("USD", editions=[saved / "edition_1.yaml"]).edition.long_pay[3]) == 0.0275
    text = (saved / "model_1.yaml").read_text(encoding="utf-8")
    assert yaml.safe_load(model_text(load_model(saved / "model_1.yaml"))) == yaml.safe_load(text)


@pytest.mark.parametrize(
    "header",
    [
        ["年齡,發生率(‰),", ",男,女"],
        ["單位：‰", "年齡,男,女"],
        ["每千人發生率", "年齡,男性發生率,女性發生率"],
        ["age,male (per 1000),female (per 1000)"],
    ],
)
def test_a_unit_in_a_heading_or_a_title_counts(header):
    write("r.csv", [*header, *(f"{age},2,2" for age in range(111))])
    claims = [[{"event": "incidence", "amount": 1000, "rate": rate}] for rate in ({"file": "r.csv"}, 0.002)]
    assert net_premium(benefits=claims[0]) == net_premium(benefits=claims[1])


@pytest.mark.parametrize(
    ("header", "value", "keys"),
    [
        ("給付比例(%)", 100, {"per": 1}),
        ("ratio", 100, {"per": 1, "units": "percent"}),
        ("給付(萬元)", 0.1, {}),
        ("給付(每千元)", 1000, {"per": 1000}),
    ],
)
def test_units_of_amounts(header, value, keys):
    write("a.csv", [f"保單年度,{header}", *(f"{t},{value}" for t in range(1, 100))])
    assert net_premium(benefits=[DEATH | {"amount": {"file": "a.csv", **keys}}]) == net_premium()


def test_a_full_life_table_gives_its_death_rates():
    rows = [f"{age}{'+' * (age == '110')},9,{male},9,{female}" for age, male, female in TSO]
    write("q.csv", ["年齡,男,,女,", ",生存數,死亡率,生存數,死亡率", *rows])
    assert net_premium(mortality={"file": "q.csv"}) == net_premium()


def test_a_scale_in_a_title_is_not_a_unit():
    write("q.csv", ["2011 TSO (100%)", "age,male (100%),female (100 %)", *(",".join(row) for row in TSO)])
    assert net_premium(mortality={"file": "q.csv"}) == net_premium()
