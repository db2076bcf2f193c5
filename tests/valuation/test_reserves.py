import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import (
    CASES,
    DEATH,
    EXPECTED,
    MATURITY,
    as_csv,
    as_json,
    cell,
    column,
    edition_file,
    refusal,
    run,
    screen,
    spec,
    spec_file,
    write,
)

import rate_cli
from rate_cli.filing.product_filing import file_product
from rate_cli.products.clauses import METHODS
from rate_cli.valuation.cells import representative_cells, select_cells
from rate_cli.valuation.pricing import price
from rate_cli.valuation.proportionality import proportional_cells

BROCHURE = {
    ("male", 5): [66, 83, 97, 101],
    ("male", 35): [64, 81, 93, 98],
    ("male", 63): [59, 68, 76, 80],
    ("female", 5): [66, 84, 98, 102],
    ("female", 35): [66, 83, 97, 101],
    ("female", 63): [62, 75, 84, 88],
}
YEAR_END = DEATH | {"timing": "end_of_year"}


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.endswith(".yaml")])
def test_values_match_the_separate_calculation(name, request):
    path = request.getfixturevalue("reference") / "cases/specs" / name if "brochure" in name else CASES / name
    expected, product = EXPECTED[name]["values"], rate_cli.load_spec(path)
    found = cell(path, expected["age"], expected["sex"], "--ppp", product.options[-1].label)
    close = {"rel": 1e-7, "abs": 1e-9 * product.sum_assured}
    for key in ("net_premium", "gross_premium", "h"):
        assert found[key] == pytest.approx(expected[key], **close)
    assert len(found["years"]) == expected["years"][-1]["t"]
    for year in expected["years"]:
        assert {key: found["years"][year["t"] - 1][key] for key in year} == pytest.approx(year, **close)


@pytest.mark.parametrize(("sex", "age"), BROCHURE)
def test_a_real_brochure(reference, sex, age):
    found = cell(reference / "cases/specs/brochure_whole_life.yaml", age, sex)
    paid = found["gross_premium"] * np.cumsum(1.0081 ** np.arange(1, 21))
    assert [round(100 * found["years"][t - 1]["cash_value"] / paid[t - 1]) for t in (5, 10, 15, 20)] == BROCHURE[
        sex, age
    ]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"ppp": "whole_life", "benefits": [YEAR_END]}, (0.00850960, 0.09858135, 0.09115585)),
        ({"term": 20, "benefits": [YEAR_END, MATURITY]}, (0.02966593, 0.38023865, 0.36080616)),
    ],
)
def test_the_standard_ultimate_life_table(changes, expected):
    rates = [1 - math.exp(-0.00022 - 2.7e-6 * 1.124**age * 0.124 / math.log(1.124)) for age in range(20, 131)]
    write("sult.csv", ["age,q", *(f"{age},{rate!r}" for age, rate in enumerate(rates, 20))])
    common = {"mortality": {"file": "sult.csv"}, "pricing_rate": "5%", "sum_assured": 1, **changes}
    level, fpt = (cell(spec_file(policy_value=method, **common), 45) for method in ("net_level", "fpt"))
    found = (level["net_premium"], level["years"][9]["policy_value"], fpt["years"][9]["policy_value"])
    assert found == pytest.approx(expected, abs=5e-9)


@pytest.mark.parametrize("table", ["TSO1989", "TSO2002", "TSO2011", "ANNUITY2"])
@pytest.mark.parametrize("scale", ["75%", "100%", "400%"])
def test_whole_life_at_no_interest_costs_the_sum_assured(table, scale):
    product = spec(mortality={"table": table, "scale": scale}, pricing_rate=0, ppp=1, issue_ages={"from": 0, "to": 100})
    assert set(price(select_cells(product)).valuation.net.ravel()) == {1000}


@st.composite
def products(draw):
    term = draw(st.sampled_from([10, 25, 40, "whole_life"]))
    amounts = ["sum_assured", "sum_assured * 1.02 ^ t", "max(sum_assured, 0.6 * premiums_paid, 1.02 * policy_value)"]
    amounts += ["sum_assured + opening_policy_value / 2"]
    benefits = [
        {
            "event": "death",
            "amount": draw(st.sampled_from(amounts)),
            "timing": draw(st.sampled_from(["mid_year", "end_of_year"])),
        }
    ]
    extras = [
        {"event": "maturity", "amount": "sum_assured + 0.1 * premiums_paid"},
        {"event": "survival", "amount": "1% * max(sum_assured, policy_value)", "years": {"every": 3}},
        {"event": "annuity", "amount": "2% * sum_assured", "years": {"from": 4}, "guaranteed_years": 5},
        {
            "event": "incidence",
            "amount": "sum_assured / 3",
            "rate": "0.1% * 1.03 ^ age",
            "terminates": True,
            "instalments": 3,
        },
    ]
    return {
        "term": term,
        "ppp": draw(st.sampled_from([1, 2, 6, 10] if term == 10 else [1, 6, 25])),
        "pricing_rate": draw(st.integers(150, 600)) / 10_000,
        "mortality": {
            "table": draw(st.sampled_from(["TSO1989", "TSO2011"])),
            "scale": draw(st.sampled_from([0.7, 1, 2])),
        },
        "policy_value": draw(st.sampled_from(METHODS)),
        "premium": {
            "loading": draw(st.sampled_from([0, 0.03])),
            "pattern": draw(st.sampled_from([1, "1 + t / 10", [3, 1]])),
        },
        "benefits": benefits + [extra for extra in extras if draw(st.booleans())],
    }


@given(products())
def test_modified_and_net_premiums_have_equal_present_value(changes):
    priced = price(representative_cells(spec(**changes)))
    alive = np.cumprod(np.hstack([np.ones((6, 1)), 1 - priced.projection.exits[:, :-1]]), axis=1)
    weights = alive / (1 + changes["pricing_rate"]) ** np.arange(alive.shape[1])
    modified, net = ((p * weights).sum(axis=1) for p in (priced.valuation.modified, priced.valuation.net_by_year))
    assert modified == pytest.approx(net, rel=1e-11)


@given(products())
def test_prospective_and_retrospective_values_agree(changes):
    priced = price(representative_cells(spec(**changes)))
    valuation, fund = priced.valuation, np.zeros(6)
    for year in range(9):
        fund = (fund + valuation.modified[:, year] - valuation.cost[:, year]) * (1 + changes["pricing_rate"])
        fund /= 1 - priced.projection.exits[:, year]
        assert valuation.value[:, year] == pytest.approx(fund, abs=1e-7)


@given(products())
def test_amounts_are_their_formulas_at_the_solved_values(changes):
    priced = price(representative_cells(spec(**changes)))
    opening = np.hstack([np.zeros((6, 1)), priced.policy_value[:, :-1]])
    names = priced.cells.names | {"policy_value": priced.policy_value, "opening_policy_value": opening}
    names["premiums_paid"] = priced.gross.cumsum(axis=1)
    for position, benefit in enumerate(priced.cells.spec.benefits):
        expected = benefit.amount.evaluate(names) * priced.projection.windows[position]
        assert priced.amounts[position] == pytest.approx(expected, abs=1e-7)


@given(products())
def test_d2_is_d1_with_no_lapses(changes):
    option = file_product(spec(lapse=0, **changes)).options[0]
    assert option.d2 == pytest.approx(option.d1, rel=1e-13)


@given(products(), st.sampled_from([1, 37.5, 5e7]))
def test_durations_do_not_depend_on_the_sum_assured(changes, amount):
    one, other = (file_product(spec(sum_assured=each, **changes)) for each in (1000, amount))
    assert proportional_cells(one.priced.cells).all()
    assert (other.options[0].d1, other.options[0].d2) == pytest.approx((one.options[0].d1, one.options[0].d2), rel=1e-9)


@pytest.mark.parametrize(("ppp", "branch"), [(1, "net_level"), (19, "benchmark"), (20, "fpt"), (30, "fpt")])
def test_the_branch_taken(ppp, branch):
    assert {each["branch"] for each in as_json("reserve", spec_file(ppp=ppp))["cells"]} == {branch}


def test_a_20_year_endowment_is_its_own_benchmark():
    path = spec_file(term=20, ppp=[10, 20], benefits=[DEATH, MATURITY], policy_value="endowment_20")
    short, full = (cell(path, 35, "male", "--ppp", ppp) for ppp in (10, 20))
    assert (short["branch"], full["branch"]) == ("benchmark", "fpt")
    assert short["allowance"] == pytest.approx(full["allowance"])


def test_no_death_benefit_is_not_modified():
    assert cell(spec_file(term=20, benefits=[MATURITY]))["branch"] == "net_level"


@pytest.mark.parametrize(("ppp", "capped"), [(30, False), (5, True)])
def test_the_adjusted_premium(ppp, capped):
    found = cell(spec_file(ppp=ppp, policy_value="adjusted_premium"))
    assert found["allowance"] == pytest.approx(10 + 1.25 * (40 if capped else found["net_premium"]))
    first, *later = column(found["years"], "modified_premium")[:ppp]
    assert later == pytest.approx([first + found["allowance"]] * (ppp - 1))


def test_a_benefit_that_no_premium_can_pay_is_named():
    greedy = {"name": "refund", "event": "maturity", "amount": "3 * premiums_paid"}
    assert "no premium can pay for the benefit 'refund'" in refusal(
        "reserve", spec_file(term=20, benefits=[DEATH, greedy])
    )


def test_a_benefit_close_to_having_no_solution_is_still_solved():
    # At 0% a refund of 99% of a single premium, plus 1,000, costs 100,000.
    refund = DEATH | {"amount": "0.99 * premiums_paid + sum_assured"}
    assert cell(spec_file(ppp=1, pricing_rate=0, benefits=[refund]))["net_premium"] == pytest.approx(100_000, rel=1e-11)


def test_rounded_amounts_settle_or_say_that_they_cannot():
    rounded = DEATH | {"amount": "round(sum_assured + policy_value / 2)"}
    priced = price(select_cells(spec(benefits=[rounded])))
    formula = np.round(1000 + priced.policy_value / 2)
    off = np.abs(priced.amounts[0] - formula * priced.cells.live).max(axis=1)
    assert not (priced.amounts[0] % 1).any()
    assert off.max() == 1
    assert f"{np.count_nonzero(off)} of 82 cells" in run("reserve", "spec.yaml", "--format=csv").stderr


def test_a_maturity_cannot_be_the_policy_value():
    circular = [DEATH, {"event": "maturity", "amount": "policy_value"}]
    assert "defines itself" in refusal("reserve", spec_file(term=20, benefits=circular))


def test_the_reserve_is_the_same_method_at_the_products_rate():
    found = cell(spec_file())
    repriced = cell(spec_file(pricing_rate=found["reserve_rate"]))
    assert found["reserve_rate"] == 0.025
    assert column(found["years"], "reserve") == pytest.approx(column(repriced["years"], "policy_value"))
    shortfall = repriced["years"][19]["modified_premium"] - found["gross_premium"]
    assert column(found["years"], "deficiency_reserve")[18:20] == pytest.approx([shortfall, 0])


def test_the_reserve_may_have_its_own_table():
    found = cell(spec_file(pricing_rate="2%", decrements={"reserve_mortality": {"table": "TSO2002"}}))
    other = cell(spec_file(pricing_rate="2%", mortality={"table": "TSO2002"}))
    assert column(found["years"], "reserve") == pytest.approx(column(other["years"], "policy_value"))


def test_an_annuity_in_payment_is_reserved_at_the_payout_rate():
    years = cell(CASES / "deferred_annuity_aud.yaml")["years"]
    assert years[29]["reserve"] == pytest.approx(years[29]["policy_value"])
    assert years[28]["reserve"] > years[28]["policy_value"] * 1.005


def test_paid_up_and_extended_term_cost_what_the_policy_holds():
    def single_premium(term, benefits):
        return cell(spec_file("single.yaml", ppp=1, term=term, benefits=benefits), 45)["net_premium"]

    whole_life = cell(spec_file(cash_value="0.8 * policy_value"))["years"][9]
    fund = whole_life["policy_value"] - 10
    assert whole_life["paid_up"] * single_premium("whole_life", [DEATH]) / 1000 == pytest.approx(fund)
    years, part = divmod(whole_life["extended_term_years"], 1)
    shorter, longer = (single_premium(int(years) + more, [DEATH]) for more in (0, 1))
    assert shorter + part * (longer - shorter) == pytest.approx(fund)
    endowment = cell(spec_file(term=20, benefits=[DEATH, MATURITY]))["years"][9]
    bought = [DEATH, MATURITY | {"amount": endowment["extended_term_endowment"]}]
    assert (endowment["extended_term_years"], single_premium(10, bought)) == (
        10,
        pytest.approx(endowment["policy_value"]),
    )


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"cash_value": "0.7 * policy_value"}, "three quarters"),
        (
            {"term": 20, "policy_value": "fpt", "benefits": [DEATH | {"amount": "sum_assured / t ^ 2"}]},
            "allowance is negative",
        ),
    ],
)
def test_warnings(changes, warning):
    assert warning in run("reserve", spec_file(**changes), "--age", 35).stderr
    assert run("reserve", spec_file(), "--age", 35).stderr == ""


def test_the_rate_book_has_every_cell_and_agrees_with_one():
    path = CASES / "increasing_whole_life_usd.yaml"
    rows = as_csv("reserve", path)
    assert len({(row["sex"], row["age"], row["ppp"]) for row in rows}) == 2 * (71 + 42)
    own = [float(row["policy_value"]) for row in rows if (row["sex"], row["age"], row["ppp"]) == ("male", "35", "6")]
    assert own == pytest.approx(column(cell(path, 35, "male", "--ppp", 6)["years"], "policy_value"), abs=1e-6)


def test_commutation_columns_give_the_net_premium():
    found = cell(spec_file(), 35, "male", "--explain")
    columns = found["commutation"]
    assert 1000 * columns[0]["M"] / (columns[0]["N"] - columns[20]["N"]) == pytest.approx(found["net_premium"])
    assert "Full preliminary term" in screen("reserve", "spec.yaml", "--age", 35, "--explain")


@pytest.mark.parametrize(
    ("option", "message"), [("--age=61", "20 to 60"), ("--ppp=7", "options are 20"), ("--sex=x", "male or female")]
)
def test_a_cell_that_is_not_offered(option, message):
    assert message in refusal("reserve", spec_file(), option)


def annuity(**benefit):
    benefits = [{"event": "annuity", "amount": "sum_assured"} | benefit]
    return spec_file(kind="annuity", ppp=3, benefits=benefits)


def test_an_annuity_that_starts_when_premiums_stop():
    by_premium, by_year = (
        cell(annuity(amount=f"if({test}, sum_assured, 0)", guaranteed_years=20)) for test in ("premium = 0", "t > ppp")
    )
    assert column(by_premium["years"], "reserve") == pytest.approx(column(by_year["years"], "reserve"))
    moving = annuity(amount="if(t > 20 or opening_policy_value > 3 * sum_assured, sum_assured, 0)")
    assert "State when it starts" in refusal("reserve", moving, "--age=35")


def test_an_annuity_in_arrears_takes_the_payout_rate_too():
    path = annuity(event="survival", ages={"from": 65})
    assert cell(path)["years"][40]["reserve"] == cell(path, 35, "male", "--rate=2.5%")["years"][40]["reserve"]


def test_an_older_edition_is_refused_until_its_year_is_given():
    path, old = spec_file(), edition_file(2021, "USD", "1%, 1%, 1%, 1%")
    for command in ("reserve", "duration", "check"):
        assert "add --year 2021" in refusal(command, path, "--edition", old)
    assert cell(path, 35, "male", "--edition", old, "--year=2021")["reserve_rate"] == 0.01
