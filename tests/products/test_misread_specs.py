"""A spec that could be read in two ways is refused, and the advice leads to the right figure. All data is made up."""

import re

import pytest
import yaml
from support import DEATH, MATURITY, POLICY_HEADER, as_json, cell, column, refusal, run, spec_file, write

from rate_cli import compute_reserves, load_spec
from rate_cli.errors import InputError

MAN = ("--age", 40, "--sex", "male")
BIG = {"sum_assured": 1_000_000, "term": 20}
RENEWED = {"kind": "health", "term": 1, "ppp": 1, "renewable": {"to_age": 70}, "specified_protection": None}


def premium(**changes):
    return cell(spec_file(**changes), 40)["net_premium"]


def refused(*options, command="reserve", **changes):
    return " ".join(refusal(command, spec_file(**changes), *MAN, *options).split())


def offers(message):
    """Each piece of YAML that a message offers."""
    return [yaml.safe_load(text) for text in re.findall(r"`(\w+: [^`]*)`", message)]


def death(amount):
    return [DEATH | {"amount": amount}]


def coupon(amount):
    return [DEATH, {"event": "survival", "amount": amount}]


def shown(*options, **changes):
    return as_json("illustrate", spec_file(**changes), *MAN, *options)["cells"][0]["years"]


@pytest.mark.parametrize("formula", ["min(sum_assured, 612,500)", "min(sum_assured,612,500)", "1*min(612,500,2e6)"])
def test_a_comma_that_may_be_in_a_number_is_refused(formula):
    assert "For one number, write 612500" in refused(**BIG, benefits=death(formula))
    mended = death(formula.replace("612,500", "612500"))
    assert premium(**BIG, benefits=mended) == pytest.approx(0.6125 * premium(**BIG))


def test_a_list_that_may_be_one_number_is_refused():
    text = spec_file(benefits=death("LIST")).read_text(encoding="utf-8")
    assert "put a space" in refusal("reserve", write("a.yaml", text.replace("LIST", "[250,500]")))
    assert cell(write("a.yaml", text.replace("LIST", "[250, 500]"))) == cell(spec_file(benefits=death([250, 500])))


def test_a_file_is_scaled_as_it_says():
    write("c.csv", ["每萬元保額", "t,amount", "1-20,200"])
    right = pytest.approx(premium(**BIG, benefits=coupon("2% * sum_assured")))
    assert premium(**BIG, benefits=coupon({"file": "c.csv"})) == right
    assert premium(**BIG, define={"c": {"file": "c.csv"}}, benefits=coupon("max(c, 0)")) == right
    write("p.csv", ["每萬元保額", "issue_age,premium", "0-99,300"])
    assert cell(spec_file(**BIG, premium={"file": "p.csv"}))["gross_premium"] == 30_000


@pytest.mark.parametrize("formula", ["c * sum_assured / 10000", "100 * c"])
def test_a_file_that_a_formula_may_scale_is_never_scaled_twice(formula):
    write("c.csv", ["每萬元保額", "t,amount", "1-20,200"])
    scaled, as_written = offers(refused(**BIG, define={"c": {"file": "c.csv"}}, benefits=coupon(formula)))
    assert scaled == {"per": 10000}
    found = premium(**BIG, define={"c": {"file": "c.csv"} | as_written}, benefits=coupon(formula))
    assert found == pytest.approx(premium(**BIG, benefits=coupon("2% * sum_assured")))


def test_a_file_of_amounts_says_whether_it_follows_another_sum_assured():
    write("c.csv", ["t,amount", "1-20,20"])
    larger = ("--sum-assured", 3000)
    assert shown(term=20, benefits=coupon({"file": "c.csv"}))[0]["survival_benefit"] == 20
    advice = offers(refused(*larger, term=20, benefits=coupon({"file": "c.csv"})))
    found = [shown(*larger, term=20, benefits=coupon({"file": "c.csv"} | per))[0] for per in advice]
    assert column(found, "survival_benefit") == [60, 20]
    multiple = {"define": {"c": {"file": "c.csv"}}, "benefits": coupon("c / 1000 * sum_assured")}
    assert shown(*larger, term=20, **multiple)[0]["survival_benefit"] == 60


def test_a_file_of_dividends_stops_only_the_command_that_needs_it():
    write("c.csv", ["t,amount", "1-20,20"])
    path = spec_file(term=20, bonus={"amount": {"file": "c.csv"}, "option": "cash"})
    assert "per: 1000" in refusal("illustrate", path, *MAN, "--sum-assured", 3000)
    book = write("p.csv", [POLICY_HEADER, "1,P,2022-12-31,active,,14,M,40,20,3000"])
    run("value", book, "--product", path, "--as-of=2025-12-31")


def test_the_sum_assured_as_a_plain_number_serves_no_other_sum():
    larger = ("--sum-assured", 3000)
    assert "Write `sum_assured`" in refused(*larger, benefits=death(1000))
    assert shown(*larger)[0]["death_benefit"] == 3000
    assert shown(*larger, define={"fixed": 1000}, benefits=death("fixed"))[0]["death_benefit"] == 1000


@pytest.mark.parametrize("given", [{"pattern": [1, 1, 0]}, {"amount": [400, 400, 0]}])
def test_premiums_that_end_early_are_refused(given):
    (advice,) = offers(refused(premium=given))
    found, right = cell(spec_file(premium=given, **advice)), cell(spec_file(ppp=2))
    assert [found[key] for key in ("net_premium", "reserve_rate")] == [right["net_premium"], right["reserve_rate"]]


def test_only_the_bonus_waits_for_on_additions():
    bonus, ordinary = {"amount": 10}, {"specified_protection": None}
    path = spec_file(bonus=bonus, **ordinary)
    for command in (["duration"], ["check"], ["reserve", *MAN]):
        assert "on_additions" in run(command[0], path, *command[1:]).stderr
    earning, level = (shown(bonus=bonus | each) for each in offers(refused(command="illustrate", bonus=bonus)))
    assert set(column(level, "bonus")) == {10}
    assert earning[7]["bonus"] == pytest.approx(10 * (1 + earning[6]["additions"] / 1000))
    assert shown(bonus=bonus | {"option": "cash"})[7]["bonus"] == 10


def test_a_renewed_premium_goes_by_attained_age_unless_the_spec_says_otherwise():
    write("p.csv", ["issue_age,premium", *(f"{age},{age}" for age in range(70))])
    file = {"file": "p.csv", "per": 1000}
    assert "without `amount`" in refused(**RENEWED, premium={"amount": file})
    assert column(shown(**RENEWED, premium=file), "premium") == list(range(40, 70))
    level = file | {"columns": {"issue_age": "issue_age"}}
    assert set(column(shown(**RENEWED, premium={"amount": level}), "premium")) == {40}
    bands = {"by": "issue_age", "0-49": 30, "50+": 60}
    assert "Write `age`" in refused(**RENEWED, premium={"amount": bands})
    assert shown(**RENEWED, premium={"amount": bands | {"by": "age"}})[-1]["premium"] == 60
    assert shown(**RENEWED, premium={"amount": {"by": "t", "1+": bands}})[-1]["premium"] == 30


def test_a_level_premium_goes_by_issue_age_unless_the_spec_says_otherwise():
    write("p.csv", ["age,premium", *(f"{age},{age}" for age in range(111))])
    file = {"file": "p.csv", "per": 1000}
    assert "grows older" in refused(premium={"amount": file})
    assert shown(premium=file)[5]["premium"] == 40
    assert shown(premium={"amount": file | {"columns": {"age": "age"}}})[5]["premium"] == 45


@pytest.mark.parametrize("under", [lambda file: file, lambda file: {"amount": file}])
def test_a_column_named_as_something_else_must_be_chosen(under):
    write("p.csv", ["issue_age,解約金", "0-99,90"])
    file = {"file": "p.csv", "per": 1000}
    (advice,) = offers(refused(premium=under(file)))
    assert cell(spec_file(premium=under(file | advice)))["gross_premium"] == 90


def test_a_title_that_names_something_else_is_refused():
    write("p.csv", ["解約金表", "issue_age,male,female", "0-99,90,80"])
    assert "correct its title" in refused(premium={"file": "p.csv", "per": 1000})


def test_a_column_may_be_left_unread():
    write("p.csv", ["issue_age,old,new", "0-99,90,80"])
    assert cell(spec_file(premium={"file": "p.csv", "per": 1000, "columns": {"none": "old"}}))["gross_premium"] == 80


def test_expenses_under_the_keys_of_two_commands_are_not_added_up():
    both, priced = {"commission": "8%", "collection": "8%"}, {"premium": {"from_expenses": True}}
    (advice,) = offers(refused(expenses=both, **priced))
    once = cell(spec_file(expenses=advice["expenses"][:1], **priced))
    assert once["gross_premium"] == pytest.approx(once["net_premium"] / 0.92)
    assert "Write one list" in refused("--earned-rate", "3%", command="profit", expenses=both)
    run("surplus", "spec.yaml", *MAN)


@pytest.mark.parametrize(
    "lapse", [{"file": "l.csv"}, {"by": "t", "0": "20%", "1": "5%", "2+": "2%"}, "if(t = 0, 20%, 2%)"]
)
def test_years_that_count_from_zero_are_refused(lapse):
    write("l.csv", ["t,lapse", "0,20%", "1,5%", "2+,2%"])
    assert "count from 1" in refused(lapse=lapse)


@pytest.mark.parametrize("first", [[], ["0,0%"]])
def test_years_that_count_from_one_are_read(first):
    write("l.csv", ["t,lapse", *first, "1,20%", "2,5%", "3+,2%"])
    found, right = (as_json("duration", spec_file(lapse=each)) for each in ({"file": "l.csv"}, ["20%", "5%", "2%"]))
    assert found == right


@pytest.mark.parametrize(
    ("unclear", "at_issue", "attained"),
    [
        ("age\\t,1,2|35,7,8", "issue_age\\t,1,2|35,7,8", "attained_age\\t,1,2|35,7,8"),
        ("t,35歲,36歲|1,7,8", "t,issue age 35,issue age 36|1,7,8", "t,attained age 35,attained age 36|1,7,8"),
        ("issue_age/t,1,2|35,7,8", "issue_age\\t,1,2|35,7,8", "到達年齡\\t,1,2|35,7,8"),
    ],
)
def test_a_table_of_ages_and_years_says_which_is_which(unclear, at_issue, attained):
    def keys(text):
        return load_spec(spec_file(define={"c": {"file": str(write("c.csv", text.split("|")))}})).definitions["c"].keys

    with pytest.raises(InputError, match="which"):
        keys(unclear)
    assert (keys(at_issue), keys(attained)) == (("issue_age", "t"), ("age", "t"))


def parts(*premiums):
    illness = {"event": "incidence", "rate": "0.2%", "amount": "sum_assured"}
    covers = [{"kind": "life", "benefits": [DEATH]}, {"kind": "health", "benefits": [illness]}]
    return {"benefits": None, "parts": [cover | {"premium": own} for cover, own in zip(covers, premiums, strict=True)]}


def test_a_part_keeps_what_it_does_not_replace_of_the_contracts_premium():
    pattern, low, high = {"pattern": [1, 1, 1.5]}, {"loading": "15%"}, {"loading": "24%"}
    right = cell(spec_file(**parts(low | pattern, high | pattern)))
    assert cell(spec_file(premium=pattern, **parts(low, high))) == right
    assert cell(spec_file(premium=low, **parts(pattern, high | pattern))) == right
    assert "every part has its own" in refused(premium=low, **parts(high, high))


@pytest.mark.parametrize("word", ["none", "None", "無"])
def test_no_cash_value_may_be_written_as_a_word(word):
    assert cell(spec_file(cash_value=word)) == cell(spec_file(cash_value=0))


def test_one_fault_in_a_benefit_does_not_hide_a_share():
    message = refused(benefits=[DEATH | {"amount": "2%", "timing": "soon"}, MATURITY | {"amount": "50%"}])
    assert "'soon' is unknown" in message
    assert message.count("looks like a share") == 2


def test_a_token_payment_beside_a_share_is_meant():
    assert "looks like a share" in refused(**BIG, benefits=coupon(1))
    assert premium(**BIG, benefits=[*coupon(1), {"event": "survival", "amount": "1% * sum_assured"}])


def test_a_reading_key_beside_a_named_table_is_refused():
    assert "Remove it" in refused(mortality={"table": "TSO2011", "units": "permille"})


@pytest.mark.parametrize("kind", ["interest_sensitive_annuity", "annuity", "universal_life"])
def test_a_product_with_reserve_rules_of_its_own_has_a_reserve_only_at_a_stated_rate(kind):
    account = {"benefits": None, "account": {"declared_rate": "4%", "annuity_from": {"age": 70}}}
    path = spec_file(kind=kind, ppp=1, **(account if "annuity" in kind else {}))
    found, stated = cell(path), cell(path, 35, "male", "--rate", "2%")
    assert {found["reserve_rate"], *column(found["years"], "reserve")} == {None}
    assert column(found["years"], "policy_value") == column(stated["years"], "policy_value")
    assert stated["years"][0]["reserve"] >= stated["years"][0]["policy_value"] > 0
    assert "--rate" in run("reserve", path, *MAN).stderr
    profit = ("profit", path, *MAN, "--earned-rate", "3%", "--reserve")
    assert "--reserve policy_value" in " ".join(refusal(*profit, "statutory").split())
    run(*profit, "policy_value")


@pytest.mark.parametrize(
    ("command", "option", "changes"),
    [
        ("reserve", ["--rate", "2%"], RENEWED),
        ("reserve", ["--year", "2024"], RENEWED),
        ("reserve", ["--year", "2024"], {"kind": "universal_life"}),
        ("illustrate", ["--after-bonus"], {}),
        ("illustrate", ["--after-bonus"], {"bonus": {"declared_rate": "4%", "option": "cash"}}),
    ],
)
def test_an_option_that_the_product_has_no_use_for_is_refused(command, option, changes):
    assert f"{option[0]}: it has no effect" in refused(*option, command=command, **changes)
    run(command, "spec.yaml", *MAN)


def test_figures_outside_a_compared_table_bar_a_pass():
    value = cell(spec_file(), 40)["years"][4]["cash_value"]
    table = write("t.csv", ["4,1,2", "t,cash_value", f"5,{value:.2f}"])
    result = compute_reserves("spec.yaml", 40, "male", against=table)
    assert [warning.kind for warning in result.warnings if warning.bars_pass] == ["figures_unread"]
