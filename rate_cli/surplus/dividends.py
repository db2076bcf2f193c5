"""A year's gains for a policy file, and each policy's dividend.

The year is each policy's own policy year that ended in the twelve months to the as-of date.
"""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from rate_cli.arrays import Flags, Floats, Ints, added
from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.portfolio.book import Book
from rate_cli.portfolio.calendar import add_months, as_date, policy_years, whole_months
from rate_cli.portfolio.holdings import Holdings, holdings_of
from rate_cli.portfolio.lookup import Lookup, PolicyBlock
from rate_cli.portfolio.outcomes import Outcome
from rate_cli.portfolio.policies import CONVERSIONS, Policies
from rate_cli.portfolio.policy_file import PolicyFile
from rate_cli.portfolio.premium_check import PremiumCheck
from rate_cli.portfolio.premiums_paid import PremiumsPaid, count_doubts, doubts_about
from rate_cli.portfolio.row_checks import holding_faults, may_have_additions, require_additions
from rate_cli.products.spec import Spec
from rate_cli.reading.formats.arrow import to_numpy
from rate_cli.reading.options import Progress
from rate_cli.surplus.actuals import Actuals
from rate_cli.surplus.dividend_rules import EXPENSE, DividendRules, round_to_total, shareable, unspent_share
from rate_cli.surplus.sources import (
    DEATHS,
    SOURCES,
    WITHHELD,
    Surplus,
    accumulated_claims,
    bonus_of_additions,
    expense_warnings,
    surplus_by_source,
)
from rate_cli.valuation.nonforfeiture import TermCover
from rate_cli.valuation.payments import Payment, payments_of
from rate_cli.valuation.projection import InterestRate

UNITS_PER_DOLLAR = {"TWD": 1}  # The other currencies pay in hundredths.


@dataclass(frozen=True)
class ProductDividends:
    """pool = paid + held_back. It is held back by the cap, or because no policy can share in a source."""

    product: str
    currency: str
    policies: int
    participating: int
    gains: dict[str, float]
    withheld: dict[str, float]
    pool: float
    paid: float
    held_back: float
    ids: Any
    policy_years: Ints
    policy_gains: Floats
    dividends: Floats


@dataclass(frozen=True)
class PortfolioSurplus:
    as_of: date
    rules: DividendRules
    products: tuple[ProductDividends, ...]
    accounting: dict[str, int]
    warnings: tuple[Notice, ...]


class _Earners(NamedTuple):
    """The policies of a block that began the year. `base` shares the expense dividend.

    `gains` is (source, policy), with the rows of WITHHELD after the sources.
    """

    ids: Any
    year: Ints
    gains: Floats
    base: Floats
    in_force: Flags


def share_surplus(
    file: PolicyFile,
    specs: dict[str, Spec],
    actuals: Actuals,
    rules: DividendRules,
    skip_others: bool,
    progress: Progress,
) -> PortfolioSurplus:
    for spec in specs.values():
        if rules.base == "maintenance" and all(each.belongs_to != "maintenance" for each in spec.expenses):
            fix = "Add an expense with `belongs_to: maintenance`, or choose another --base."
            raise InputError(str(spec.path), "it assumes no maintenance expense", fix)
    book = Book(file, specs, skip_others=skip_others)
    accounting = book.accounting
    premiums: Counter[str] = Counter()
    premium_check, lack_additions = PremiumCheck(), set()
    parts: dict[str, list[_Earners]] = {}
    notices = [*actuals.notices, *(notice for spec in specs.values() for notice in spec.notices)]
    for policies in file.batches(progress):
        book.add(policies, _first_outcomes(policies, file.as_of))
    for lot in book.lots():
        lookup = Lookup(lot)
        for block in (block for _, blocks in lookup.priced_blocks() for block in blocks):
            converting = (block.policies.termination_date <= file.as_of) & block.policies.has_status(*CONVERSIONS)
            paid = block.premiums_paid(file.as_of, converting)
            in_force = block.policies.termination_date > file.as_of
            premiums += count_doubts(paid, converting | (in_force & paid.in_arrears))
            outcome, earners = _earners(block, lookup, lot.columns["ids"], paid, file.as_of, actuals, rules)
            lookup.outcome[block.rows] = outcome
            used = outcome == Outcome.USED
            premium_check.add(block, policy_years(block.policies.issue_date, file.as_of)[0], used & in_force)
            if may_have_additions(block, used, file.as_of):
                lack_additions.add(block.spec.name)
            parts.setdefault(block.spec.name, []).append(earners)
            notices += block.priced.notices
        for fault in lookup.faults:
            file.faults.add(*fault)
        accounting.add(lookup.outcome)
    file.raise_any()
    premium_check.refuse_contradiction(file.further)
    require_additions(file.further, lack_additions)
    products = tuple(_allocate(specs[name], parts.pop(name), rules) for name in sorted(parts))
    notices += [warning for product in products for warning in expense_warnings(specs[product.product], actuals)]
    warnings = dict.fromkeys(
        [
            *file.warnings,
            *notices,
            *doubts_about(premiums),
            *premium_check.warnings,
            *accounting.warnings(Outcome.NO_SPEC),
        ]
    )
    return PortfolioSurplus(as_date(file.as_of), rules, products, accounting.by_label, tuple(warnings))


def _first_outcomes(policies: Policies, day: int) -> Ints:
    issued = np.clip(policies.issue_date, 0, day)
    year = whole_months(issued, day) // 12
    ended_before = policies.termination_date <= add_months(issued, 12 * np.maximum(year - 1, 0))
    cases = {
        Outcome.REJECTED: ~policies.usable,
        Outcome.NO_FULL_YEAR: year < 1,
        Outcome.ENDED_BEFORE_YEAR: ended_before & ~policies.has_status(*CONVERSIONS),
    }
    return np.select(list(cases.values()), list(cases), Outcome.USED)


def _earners(
    block: PolicyBlock, lookup: Lookup, ids: Any, paid: PremiumsPaid, day: int, actuals: Actuals, rules: DividendRules
) -> tuple[Ints, _Earners]:
    """Return each policy's outcome, and the earners. Faulty rows go to `lookup`.

    A year that was paid for in full earns as the basic policy, whenever it converts.
    """
    policies, priced, months_paid = block.policies, block.priced, paid.months
    ended = policies.termination_date <= day
    converting = ended & policies.has_status(*CONVERSIONS)
    year = whole_months(policies.issue_date, day) // 12
    year_end = add_months(policies.issue_date, 12 * year)
    owing = months_paid < 12 * np.minimum(year, priced.cells.ppp[block.unit, 0])
    in_the_year = (policies.termination_date < year_end) | ((policies.termination_date == year_end) & owing)
    converted = converting & in_the_year & (months_paid < 12 * year)
    holdings = holdings_of(block, converted, months_paid)
    term_only = converted & (holdings.paid_up == 0)
    cases = {
        Outcome.TERM_OVER: year > priced.cells.term[block.unit, 0],
        Outcome.RAN_OUT: term_only & (holdings.expiry <= year - 1),
    }
    outcome = np.select(list(cases.values()), list(cases), Outcome.USED)
    for fault in holding_faults(block, holdings, paid, day):
        if len(rows := np.flatnonzero(fault.where & (outcome != Outcome.TERM_OVER) & (converting | ~ended))):
            lookup.reject(fault.cause, fault.fix, block.rows[rows])
            outcome[rows] = Outcome.REJECTED
    gains, maintenance = _policy_gains(block, holdings, year, actuals)
    bases = {
        "sum_assured": holdings.sum_assured,
        "premium": priced.paid_premium[block.unit, np.minimum(year, priced.cells.t.size) - 1] * holdings.basic,
        "maintenance": maintenance,
    }
    now, gone = policy_years(policies.issue_date, day)
    # A conversion since the year's end may have run out already too.
    extended = converting & policies.has_status("extended_term")
    today = holdings_of(block, extended, months_paid)
    in_force = (~ended | converting) & ~(extended & (today.paid_up == 0) & (today.expiry < now - 1 + gone))
    used = outcome == Outcome.USED
    stacked = np.stack(list(gains.values()))
    own_ids = ids.take(pa.array(block.rows[used])).cast(pa.large_string())
    return outcome, _Earners(own_ids, year[used], stacked[:, used], bases[rules.base][used], in_force[used])


def _policy_gains(
    block: PolicyBlock, holdings: Holdings, year: Ints, actuals: Actuals
) -> tuple[dict[str, Floats], Floats]:
    """By source and with what is withheld, in each policy's `year`; and its assumed maintenance expense."""
    priced = block.priced
    at = (block.unit, np.minimum(year, priced.cells.t.size) - 1)
    basic = surplus_by_source(priced, actuals)
    held = [(basic, holdings.basic)]
    if holdings.paid_up.any():
        held.append((surplus_by_source(priced.paid_up, actuals), holdings.paid_up))
    gains = {
        name: added((surplus.columns | surplus.withheld)[name][at] * share for surplus, share in held)
        for name in (*SOURCES, *WITHHELD)
    }
    if holdings.additions.any():
        gains["own_bonus"] += (bonus_of_additions(basic) - held[1][0].withheld["own_bonus"])[at] * holdings.additions
    maintenance = np.zeros(len(year))
    first_gain = basic.columns["expense"][block.unit, 0] * holdings.basic
    for outlay in basic.years.outlays:
        expense = outlay.expense
        spent = (outlay.spent * outlay.growth)[at]
        weight = holdings.basic + (holdings.paid_up + holdings.extended) * (expense.per != "premium")
        if expense.is_fixed:
            # A policy bears it once, whatever its size.
            gains["expense"] += spent * (holdings.basic + holdings.paid_up - 1)
            first_gain += (outlay.spent * outlay.growth)[block.unit, 0] * (holdings.basic - 1)
        elif expense.per != "premium":
            gains["expense"] -= spent * holdings.extended
        if expense.belongs_to == "maintenance":
            maintenance += outlay.assumed[at] * (1 if expense.is_fixed else weight)
    rows = np.flatnonzero((holdings.extended > 0) & (holdings.expiry > year - 1))
    if len(rows):
        for source, gain in _extended_term_gains(basic, block.unit[rows], year[rows], holdings, rows).items():
            gains[source][rows] += gain * holdings.extended[rows]
    gains["allowance"] *= unspent_share(basic.withheld["allowance"][block.unit, 0] * holdings.basic, first_gain)
    return gains, maintenance


def _extended_term_gains(basic: Surplus, unit: Ints, year: Ints, holdings: Holdings, rows: Ints) -> dict[str, Floats]:
    """Extended term has death cover alone, pro rata in its last year."""
    priced, actual = basic.priced, basic.years.projection
    at = (unit, year - 1)
    expiry, endowment = holdings.expiry[rows], holdings.endowment[rows]
    rate = priced.cells.spec.pricing_rate
    cover = TermCover(priced.projection, priced.payments, rate)
    opening = cover.value(unit, year - 1, expiry, endowment)
    closing = cover.value(unit, year, expiry, endowment)

    def claims(payments: list[Payment], interest: InterestRate) -> Floats:
        whole_year = accumulated_claims(payments, DEATHS, rate, interest, priced.gross)[at]
        covered: Floats = whole_year * np.minimum(expiry - year + 1, 1)
        return covered

    paid = payments_of(actual, priced.amounts)
    expected = claims(priced.payments, rate)
    as_priced = claims(paid, rate)
    as_earned = claims(paid, basic.years.earned)
    return {
        "mortality": expected - as_priced - (priced.projection.mortality - actual.mortality)[at] * closing,
        "interest": (basic.years.earned[0, year - 1] - rate) * opening - (as_earned - as_priced),
    }


def _allocate(spec: Spec, parts: list[_Earners], rules: DividendRules) -> ProductDividends:
    ids = pa.concat_arrays([part.ids for part in parts])
    years = np.hstack([part.year for part in parts])
    base = np.hstack([part.base for part in parts])
    in_force = np.hstack([part.in_force for part in parts])
    gains, withheld = np.split(np.hstack([part.gains for part in parts]), [len(SOURCES)])
    own = shareable(gains, *withheld)
    pools = rules.pools(shareable(gains.sum(axis=1), *withheld.sum(axis=1)))
    unit = UNITS_PER_DOLLAR.get(spec.currency, 100)
    amounts = np.zeros(len(ids))
    for source, pool in enumerate(pools):
        weights = (base if source == EXPENSE else np.maximum(own[source], 0)) * in_force
        share = pool * weights / (weights.sum() or 1)
        amounts += np.minimum(share, rules.cap) if source == EXPENSE and rules.cap is not None else share
    pool_units = round(float(pools.sum()) * unit)
    nothing_held = np.isclose(amounts.sum(), pools.sum(), rtol=1e-12, atol=0)
    paid_units = pool_units if nothing_held else min(round(float(amounts.sum()) * unit), pool_units)
    # Equal remainders are served in the order of their ids, so the order of the rows plays no part.
    units = round_to_total(amounts * unit, paid_units, to_numpy(pc.rank(ids), np.int64))
    return ProductDividends(
        spec.name,
        spec.currency,
        len(ids),
        int(in_force.sum()),
        dict(zip(SOURCES, gains.sum(axis=1).tolist(), strict=True)),
        dict(zip(WITHHELD, withheld.sum(axis=1).tolist(), strict=True)),
        pool_units / unit,
        paid_units / unit,
        (pool_units - paid_units) / unit,
        ids,
        years.astype(np.int64),
        gains,
        units / unit,
    )
