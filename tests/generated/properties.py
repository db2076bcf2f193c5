"""What must hold for every spec that loads. Each property takes a `Trial`, and runs in a scratch folder."""

import copy
import io
import json
import random
from dataclasses import replace
from functools import cached_property

import numpy as np
import pytest
from mixed_specs import SIZE, draw, rewritten
from profit_support import with_effect
from support import write

import rate_cli
from rate_cli.api.results import _view
from rate_cli.filing.durations import d1_flows, d2_flows, d3_flows
from rate_cli.reporting.drawing.screen import Screen
from rate_cli.surplus.dividend_rules import DividendRules
from rate_cli.surplus.sources import SOURCES
from rate_cli.valuation.discounting import previous_year
from rate_cli.valuation.nonforfeiture import conversion_fund

NO_ADDITIONS = rate_cli.ReadOptions(columns={"additions": "none"})
ACTUAL = {"earned_rate": 0.04, "mortality_ratio": 0.8, "morbidity_ratio": 0.7, "expense_ratio": 1.2}
RESERVE_RATE = 0.01
SHARES = ("in_force", "extended_term_years", "disclosure_ratio", "surrender_return", "total_surrender_return")


def same(found, expected, what, size=SIZE):
    np.testing.assert_allclose(found, expected, rtol=1e-8, atol=1e-9 * size, err_msg=str(what))


def keeps_bonus(spec):
    return bool(spec.bonus) and (spec.bonus.offers("additions") or spec.bonus.offers("accumulate"))


class Policy:
    """One cell of a spec at one sum assured, through each command."""

    def __init__(self, spec, cell, year, size=SIZE):
        self.spec, self.cell, self.year, self.size = spec, cell, year, size
        self.keys = {"age": cell["age"], "sex": cell["sex"], "ppp": cell["ppp"], "term": cell["term"]}

    @cached_property
    def reserve(self):
        rate = None if self.spec.renews_to else RESERVE_RATE
        return rate_cli.compute_reserves(self.spec, **self.keys, rate=rate, sum_assured=self.size)

    @cached_property
    def illustrate(self):
        return rate_cli.illustrate(self.spec, **self.keys, sum_assured=self.size, deposit_rate=0.01)

    @cached_property
    def surplus(self):
        return rate_cli.analyse_surplus(self.spec, **self.keys, actual=with_effect(ACTUAL, self.spec))

    @cached_property
    def profit(self):
        mix = write(
            "mix.csv", ["age,sex,ppp,term,sum_assured,weight", ",".join(map(str, [*self.keys.values(), self.size, 1]))]
        )
        return rate_cli.profit_test(
            self.spec, mix=mix, earned_rate=0.04, curve=0.04, actual=with_effect(ACTUAL, self.spec)
        )

    def book(self, *sizes):
        head = "policy_id,product,issue_date,status,termination_date,annual_premium,issue_age,sex,ppp,term,sum_assured"
        keys = ",".join(map(str, self.keys.values()))
        return write(
            "book.csv",
            [head, *(f"{n},Mixed,{2025 - self.year}-06-30,active,,0,{keys},{size}" for n, size in enumerate(sizes))],
        )

    @property
    def rates(self):
        return {f"{2025 - self.year}/{self.cell['ppp']}": RESERVE_RATE}

    def valued(self, *sizes):
        return rate_cli.value_policies(
            self.book(*sizes), self.spec, "2025-06-30", rates=self.rates, reading=NO_ADDITIONS
        )

    @cached_property
    def value(self):
        return self.valued(self.size)

    @cached_property
    def review(self):
        return rate_cli.review_book(
            self.book(self.size), self.spec, "2025-06-30", rates=self.rates, reading=NO_ADDITIONS
        )

    @cached_property
    def dividends(self):
        return rate_cli.allocate_dividends(
            self.book(self.size),
            self.spec,
            "2025-06-30",
            0.7,
            actual=with_effect(ACTUAL, self.spec),
            reading=NO_ADDITIONS,
        )

    @property
    def totals(self):
        return self.value.totals("product")["Mixed"]

    def figures(self):
        tables = {
            "reserve": self.reserve.by_year,
            "illustrate": self.illustrate.by_year,
            "profit": self.profit.base.by_year,
        }
        found = {(command, name): values[0] for command, table in tables.items() for name, values in table.items()}
        found |= {("value", name): amount for name, amount in self.totals.items() if isinstance(amount, float)}
        (shared,) = self.dividends.products
        return found | {("surplus", name): amount for name, amount in (shared.gains | shared.withheld).items()}


class Trial:
    def __init__(self, seed):
        self.drawn, self.random = draw(seed), random.Random(seed)

    def loads(self):
        """Whatever does not is refused by name: as not supported, or as having no premium that pays for it."""
        try:
            spec = rate_cli.load_spec(self.drawn.saved())
            (checked,) = rate_cli.check_specs(spec).specs
            error = checked.error
        except rate_cli.InputError as refusal:
            error = refusal
        if error or self.drawn.unsupported:
            assert error, self.drawn.unsupported
            assert any(word in str(error) for word in [*self.drawn.unsupported, "can pay for"]), error
            return False
        option = self.random.choice(spec.options)
        cell = {"age": self.random.choice(option.issue_ages), "sex": self.random.choice(spec.sexes)}
        cell |= {"ppp": option.label, "term": option.term.label}
        year = self.random.randint(1, min(spec.term_at(cell["sex"], cell["age"], option.term), 14))
        self.spec, self.policy = spec, Policy(spec, cell, year)
        return True

    def written_as(self, drawn, size=SIZE):
        return Policy(rate_cli.load_spec(drawn.saved("other.yaml")), self.policy.cell, self.policy.year, size)

    def without(self, *path):
        drawn = copy.deepcopy(self.drawn)
        for holder in {id(each): each for each in (drawn.spec, *drawn.covers)}.values():
            for key in path[:-1]:
                holder = holder.get(key, {})
            holder.pop(path[-1], None)
        return drawn


def one_contract_in_two_ways(trial):
    expected = trial.policy.figures()
    for change, drawn in rewritten(trial.drawn):
        for key, found in trial.written_as(drawn).figures().items():
            same(found, expected[key], (change, key), 1e3 if key[1] in SHARES else SIZE)


def it_scales_or_warns(trial):
    drawn, commands = trial.drawn, ("reserve", "illustrate", "profit", "value", "review", "dividends")
    larger = trial.written_as(drawn, 3 * SIZE)
    if drawn.plain_premium:
        for command in commands:
            with pytest.raises(rate_cli.InputError, match="plain amount"):
                getattr(larger, command)
        return
    for command in commands:
        for policy, warned in ((trial.policy, False), (larger, not drawn.scales)):
            kinds = {each.kind for each in getattr(policy, command).warnings}
            assert ("amounts_not_scaled" in kinds) == warned, command
    fixed = any(expense["per"] in ("policy", "claim") for expense in drawn.spec.get("expenses", ()))
    expected = trial.policy.figures()
    for key, found in larger.figures().items() if drawn.scales else ():
        if not (fixed and key[0] in ("profit", "surplus")):
            same(found, expected[key] * (1 if key[1] in SHARES else 3), key, 1e3 if key[1] in SHARES else SIZE)


def a_book_is_the_sum_of_its_sizes(trial):
    if trial.drawn.plain_premium:
        return
    policy, sizes = trial.policy, (20_000, 49_999.5, 50_000, 777_777)
    total = policy.valued(*sizes).totals("product")["Mixed"]
    tables = [Policy(trial.spec, policy.cell, policy.year, size).reserve.by_year for size in sizes]
    for name in ("policy_value", "reserve", "deficiency_reserve"):
        same(total[name], sum(table[name][0, policy.year - 1] for table in tables), name)


def the_commands_agree(trial):
    policy, at = trial.policy, trial.policy.year - 1
    book, shown, profit = policy.reserve.by_year, policy.illustrate.by_year, policy.profit.base.by_year
    for name in ("policy_value", "cash_value"):
        same(shown[name], book[name], name)
    for name in ("policy_value", "cash_value", "reserve", "deficiency_reserve"):
        same(policy.totals[name], book[name][0, at], name)
    assert policy.totals["unearned_premium"] == 0
    assert policy.review.value.totals("product") == policy.value.totals("product")
    same(shown["premium"], book["paid_premium"], "premium")
    same(profit["premium"], book["paid_premium"], "premium")
    surplus, (shared,) = policy.surplus, policy.dividends.products
    same(surplus.columns["modified_premium"], book["modified_premium"], "modified_premium")
    for source in SOURCES:
        same(shared.gains[source], surplus.columns[source][0, at], source)
    dividend = DividendRules.parse(0.7, "sum_assured", None, False).scale(surplus)[0, at]
    assert shared.pool == pytest.approx(dividend, abs=0.51)
    # Surplus holds the value before flooring, and values what a claim goes on to pay at the pricing rate.
    lump_sums = all(payment.is_lump_sum for payment in surplus.priced.payments)
    if trial.spec.all_guaranteed and lump_sums and all(e.valuation.value.min() >= 0 for e in surplus.priced.each):
        at_issue = policy.profit.base.measures.at_issue * (1 + 0.04) * (surplus.priced.cells.t == 1)
        same(profit["profit"] + at_issue, surplus.columns["total"], "profit")


def a_row_holds_what_the_tables_give(trial):
    """On an anniversary: additions as they are illustrated, and a conversion as the rate book has it."""
    policy, at = trial.policy, trial.policy.year - 1
    book, shown = policy.reserve.by_year, policy.illustrate.by_year

    def totals(status, additions=0):
        head, row = policy.book(SIZE).read_text(encoding="utf-8").splitlines()
        row = row.replace("active,", "active," if status == "active" else f"{status},2025-06-30")
        path = write("rows.csv", [f"{head},additions", f"{row},{additions:.9f}"])
        found = rate_cli.value_policies(path, trial.spec, "2025-06-30", rates=policy.rates)
        return found.totals("product").get("Mixed")

    priced = policy.reserve.priced
    if trial.spec.bonus and priced.projection.may_surrender[0, at]:
        terminal = sum(a[0, at] for p, a in priced.all_amounts.items() if trial.spec.benefits[p].event == "surrender")
        expected = shown["total_cash_value"][0, at] - shown["accumulated"][0, at] - terminal
        same(totals("active", shown["additions"][0, at])["cash_value"], expected, "additions")
    if book["paid_up"][0, at] > 0:
        converted = totals("paid_up")
        same(converted["sum_assured"], book["paid_up"][0, at], "paid_up")
        same(converted["policy_value"], conversion_fund(priced)[0, at], "its value")
    if book["extended_term_years"][0, at] > 0:
        value = totals("extended_term")["policy_value"] + book["extended_term_refund"][0, at]
        same(value, conversion_fund(priced)[0, at], "extended_term")


def the_identities_hold(trial):
    policy = trial.policy
    priced, surplus, measures = policy.reserve.priced, policy.surplus, policy.profit.base.measures
    for part in priced.each:
        valuation, discounting = part.valuation, part.valuation.basis.discounting
        same(discounting.at_issue(valuation.modified), discounting.at_issue(valuation.net_by_year), "premiums")
        same(discounting.at_issue(valuation.modified), valuation.benefits_value, "benefits")
        rolled = previous_year(valuation.value) + valuation.modified - valuation.cost
        same(rolled, discounting.carry * valuation.value * priced.projection.continuing, "retrospective")
        for position, amount in part.amounts.items():
            benefit = trial.spec.benefits[position]
            same(
                priced.cells.evaluate(benefit.amount, priced.projection.windows[position], part.names),
                amount,
                benefit.name,
            )
        if "initial_policy_value" in part.names:
            initial = np.maximum(previous_year(part.policy_value) + valuation.modified, 0)
            same(part.names["initial_policy_value"], initial, "initial_policy_value")
    same(surplus.columns["total"], surplus.rolled_forward, "gains")
    same(measures.npv, -measures.fulfilment, "npv")
    if not trial.spec.lapse_in_pricing:
        same(d2_flows(priced, 0).duration, d1_flows(priced).duration, "d2", 1)
    if trial.spec.all_guaranteed:
        same(d3_flows(priced, priced.projection.filed_lapse).duration, d2_flows(priced).duration, "d3", 1)
    if trial.spec.has_dividends and (trial.spec.bonus is None or trial.spec.bonus.scale):
        none = rate_cli.illustrate(
            trial.spec, **policy.keys, dividend_multiple=0, after_bonus=keeps_bonus(trial.spec)
        ).by_year
        for name in ("death_benefit", "survival_benefit", "cash_value"):
            same(none[f"total_{name}"], none[name], name)


def discounts_and_bonuses_change_nothing_guaranteed(trial):
    for path in (("premium", "discount"), ("bonus",)):
        drawn = trial.without(*path)
        if drawn.spec != trial.drawn.spec:
            other = trial.written_as(drawn)
            for name in (
                "gross_premium",
                "policy_value",
                "cash_value",
                "reserve",
                "paid_up",
                "extended_term_endowment",
            ):
                same(other.reserve.by_year[name], trial.policy.reserve.by_year[name], (path, name))
            same(other.illustrate.by_year["death_benefit"], trial.policy.illustrate.by_year["death_benefit"], path)


def the_cash_flow_test_accumulates_the_profits(trial):
    """On a flat curve. Formulas that give a spec's own figures must then do what those figures do in `profit`."""
    keys, bonds = trial.policy.keys, {"share": 1, "term": trial.random.randint(1, 30), "spread": "0.5%"}
    coupon, rates = np.expm1(0.03) + 0.005, ["4.5%", "1%", "3.8%", "5%", "2.9%"]

    def holds(tested, other, lapse=None):
        found = rate_cli.cash_flow_test(tested, **keys, vasicek=(1, 0.03, 0), count=1, explain=True)
        profits = rate_cli.profit_test(other, **keys, earned_rate=coupon, actual={"lapse": lapse}).base
        measures, by_year = profits.measures, profits.by_year
        signature, (test,) = np.append(measures.at_issue, measures.signature), found.tests
        years = np.arange(test.horizon + 1)
        owed = 0
        if (end := test.horizon) < by_year["in_force"].shape[1]:
            multiple = {"dividend_multiple": other.dividend_multiple} if other.has_dividends else {}
            shown = rate_cli.illustrate(other, **keys, **multiple).by_year
            excess = np.ravel(shown["total_cash_value"])[end - 1] - by_year["reserve"][0, end - 1]
            owed = by_year["in_force"][0, end] * max(excess, 0)
        same(test.cte65, signature[years] @ (1 + coupon) ** years[::-1] - owed, "surplus", 10 * SIZE)
        json.dumps(rate_cli.to_dict(found), allow_nan=False)
        Screen(io.StringIO(), to_file=True).draw(_view(found).parts())

    def with_test(**formulas):
        drawn = copy.deepcopy(trial.drawn)
        drawn.spec["cash_flow_test"] = {"assets": [bonds], **formulas}
        return trial.written_as(drawn).spec

    holds(with_test(), trial.spec)
    moved = copy.deepcopy(trial.drawn)
    for key in ("bonus", "account"):
        if "declared_rate" in moved.spec.get(key, {}):
            moved.spec[key]["declared_rate"] = rates
    other = replace(trial.written_as(moved).spec, dividend_multiple=0.7)
    holds(with_test(declared_rate=rates, lapse="7%", dividend_multiple="70%"), other, 0.07)


def every_result_can_be_shown(trial):
    policy, spec, term = trial.policy, trial.spec, trial.policy.cell["term"]
    lapses = write(
        "lapses.csv", ["term,issue_year,policy_year,count_persistency", f"{term},2023,1,70%", f"{term},2023,2,55%"]
    )
    results = [
        getattr(policy, name) for name in ("reserve", "illustrate", "surplus", "profit", "value", "review", "dividends")
    ]
    mode = "annual" if policy.cell["ppp"] == "1" and not spec.renews_to else "monthly"
    reserve = "policy_value" if spec.has_own_reserve_rules else "statutory"
    results += [
        rate_cli.compute_durations(spec, experience=lapses),
        rate_cli.review_lapses(lapses, spec),
        rate_cli.compute_reserves(spec, **policy.keys),
        rate_cli.illustrate(spec, **policy.keys, mode=mode, after_bonus=keeps_bonus(spec), deposit_rate=0.01),
        rate_cli.profit_test(spec, **policy.keys, earned_rate=0.03, reserve=reserve),
    ]
    if spec.renews_to:
        with pytest.raises(rate_cli.InputError, match="renewed yearly"):
            rate_cli.simulate(spec, **policy.keys)
    else:
        results.append(rate_cli.simulate(spec, **policy.keys, paths=4, model="whole_life_2015"))
    for result in results:
        json.dumps(rate_cli.to_dict(result), allow_nan=False)
        Screen(io.StringIO(), to_file=True).draw(_view(result).parts())


PROPERTIES = (
    one_contract_in_two_ways,
    it_scales_or_warns,
    a_book_is_the_sum_of_its_sizes,
    the_commands_agree,
    a_row_holds_what_the_tables_give,
    the_identities_hold,
    discounts_and_bonuses_change_nothing_guaranteed,
    the_cash_flow_test_accumulates_the_profits,
    every_result_can_be_shown,
)
