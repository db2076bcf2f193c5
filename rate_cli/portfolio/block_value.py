"""The figures of one block of policies: what each is worth, at the rates of its issue date."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.portfolio.calendar import as_date, policy_years_until
from rate_cli.portfolio.cohort_rates import NoRateError, OptionRates, RateFinder
from rate_cli.portfolio.given_rates import GivenRate
from rate_cli.portfolio.holdings import holdings_of
from rate_cli.portfolio.lookup import PolicyBlock
from rate_cli.portfolio.outcomes import Outcome
from rate_cli.portfolio.policies import CONVERSIONS
from rate_cli.portfolio.row_checks import BlockFault, faults_after_cover, holding_faults
from rate_cli.portfolio.worth import OptionsRates, PolicyValues, Position, ProductTables, Worth
from rate_cli.products.clauses import PppOption
from rate_cli.reading.records.batch_columns import day_number


@dataclass(frozen=True)
class RateGroup:
    """The policies of one payment period that were issued under one edition."""

    start: date
    option: PppOption
    rates: OptionRates | None


class BlockValue:
    """`amounts` are by policy, and zero unless its `outcome` is USED. One that is left out is zero for all.

    `groups` is keyed by the values of `group`. `rate` and `d3_rate` are NaN where a policy has none.
    `faults` has those that cannot be valued. A policy that has `lapsed` is there for its `lapsed_cash_value` alone.
    """

    def __init__(self, block: PolicyBlock, tables: ProductTables, day: int, finder: RateFinder) -> None:
        policies = block.policies
        ended = policies.termination_date <= day
        self.converted: Flags = ended & policies.has_status(*CONVERSIONS)
        self.lapsed: Flags = ended & policies.has_status("lapse")
        stopped = self.converted | self.lapsed
        self.paid = block.premiums_paid(day, stopped)
        holdings = holdings_of(block, self.converted, self.paid.months, ended & ~stopped)
        year, gone = policy_years_until(policies.issue_date, day, self.lapsed, policies.termination_date)
        self.position = Position(block, holdings, day, year, gone, ended & ~stopped, self.paid.months)
        priced = PolicyValues(self.position, tables.as_priced)
        self._past_term: Flags = year > block.priced.cells.term[block.unit, 0]
        self.outcome = self._outcomes(priced)
        self.groups: dict[int, RateGroup] = {}
        self.faults: list[tuple[BlockFault, Ints]] = []
        for fault in holding_faults(block, holdings, self.paid, day):
            self._reject(fault, ~self.lapsed & ~self.position.claimed & ~self._past_term)
        has_run_out = (self.outcome == Outcome.RAN_OUT) | (self.outcome == Outcome.PAST_TERM)
        for fault in faults_after_cover(block, holdings, has_run_out):
            self._reject(fault)
        self.group = self._find_rates(finder)
        self.used: Flags = self.outcome == Outcome.USED
        self._tables = tables
        self.rate, self.d3_rate = np.full((2, len(policies)), np.nan)
        cash_value = priced.cash_value
        amounts = {
            "sum_assured": holdings.sum_assured * ~self.position.claimed,
            "policy_value": priced.policy_value,
            "cash_value": cash_value,
            "policy_loan": policies.policy_loan,
        }
        reserves = self._reserves() if any(group.rates for group in self.groups.values()) else {}
        self.rated: Flags = self.used & ~np.isnan(self.rate)
        if block.spec.renews_to:
            # No table has a rate for it, so what a claim still has to pay is held at the pricing rate.
            reserves, self.rated = dict.fromkeys(("reserve", "payments_due"), priced.payments_due), self.used
            amounts["unearned_premium"] = priced.unearned_premium
        self.amounts = {name: values * self.used for name, values in amounts.items()}
        self.amounts |= {name: values * self.rated for name, values in reserves.items()}
        self.amounts["lapsed_cash_value"] = cash_value * self.lapsed

    def _reject(self, fault: BlockFault, among: Flags | bool = True) -> None:
        if len(rows := np.flatnonzero(fault.where & among)):
            self.faults.append((fault, rows))
            self.outcome[rows] = Outcome.REJECTED

    def _outcomes(self, priced: Worth) -> Ints:
        _, holdings, _, year, gone, claimed, _ = self.position
        past_term = self._past_term
        expired = (holdings.paid_up == 0) & (year - 1 + gone > holdings.expiry)
        cases = {
            Outcome.USED: claimed & (priced.payments_due > 0),
            Outcome.ENDED: claimed | self.lapsed,
            Outcome.RAN_OUT: self.converted & (past_term | expired),
            Outcome.PAST_TERM: past_term,
        }
        return np.select(list(cases.values()), list(cases), Outcome.USED)

    def _find_rates(self, finder: RateFinder) -> Ints:
        block = self.position.block
        spec, issued = block.spec, block.policies.issue_date
        years = range(as_date(int(issued.min())).year, as_date(int(issued.max())).year + 1)
        starts = finder.period_starts(spec.currency, years)
        self._period = np.searchsorted([day_number(start) for start in starts], issued, side="right") - 1
        self._periods = len(starts)
        group: Ints = self._period * len(spec.options) + block.priced.cells.option_index[block.unit]
        missed: dict[GivenRate, Flags] = {}
        for key in np.flatnonzero(np.bincount(group[self.outcome == Outcome.USED])).tolist():
            start, option = starts[key // len(spec.options)], spec.options[key % len(spec.options)]
            try:
                self.groups[key] = RateGroup(start, option, rates := finder.rates(spec, start, option))
            except NoRateError as error:
                self._reject(BlockFault(error.cause, error.fix, group == key), self.outcome == Outcome.USED)
                continue
            for given in rates.given if rates else ():
                if given not in missed:
                    missed[given] = given.misses(block.priced, block.unit, self.position.year)
                self._reject(
                    BlockFault(*given.fault(option), group == key), missed[given] & (self.outcome == Outcome.USED)
                )
        for key in np.flatnonzero(np.bincount(group[self.lapsed])).tolist():
            period, index = divmod(key, len(spec.options))
            self.groups.setdefault(key, RateGroup(starts[period], spec.options[index], None))
        return group

    def _worth_at(self, kind: str) -> tuple[Worth, Floats]:
        """On one of the three rates of OptionRates, with each policy's rate. Periods with equal rates share tables."""
        block = self.position.block
        options = block.spec.options
        rated = {key: getattr(group.rates, kind) for key, group in self.groups.items() if group.rates}
        # An option with no policy in a period borrows a rate, which no policy looks up.
        stand_in = {self.groups[key].option.key: rate for key, rate in rated.items()}
        bases: dict[OptionsRates, int] = {}
        basis_of_period = np.zeros(self._periods, dtype=np.int64)
        for period in sorted({key // len(options) for key in rated}):
            own = {o.key: rated[key] for key, o in enumerate(options, period * len(options)) if key in rated}
            rates = tuple(sorted((stand_in | own).items()))
            basis_of_period[period] = bases.setdefault(rates, len(bases))
        tables = list(map(self._tables.at, bases))
        which = basis_of_period[self._period]
        has_rate = np.isin(np.arange(self._periods * len(options)), list(rated)).take(self.group)
        worth = Worth(self.position, tables, which)
        return worth, np.where(has_rate, worth.rate, np.nan)

    def _reserves(self) -> dict[str, Floats]:
        filed, self.rate = self._worth_at("filed")
        self.d3_rate = self.rate
        amounts = {"reserve": filed.total, "deficiency_reserve": filed.deficiency, "payments_due": filed.payments_due}
        amounts["deferred_premium"] = filed.deferred_premium

        def top_up(lowered: Worth) -> tuple[Floats, Floats]:
            return np.maximum(lowered.total - filed.total, 0), np.maximum(lowered.deficiency - filed.deficiency, 0)

        rates = [group.rates for group in self.groups.values() if group.rates]
        if any(each.after_d3 != each.filed for each in rates):
            after, self.d3_rate = self._worth_at("after_d3")
            extra, deficiency = top_up(after)
            amounts |= {"extra_reserve": extra, "extra_deficiency_reserve": deficiency}
            amounts["total_top_up"] = extra + deficiency
        if any(each.if_as_filed != each.filed for each in rates):
            extra, deficiency = top_up(self._worth_at("if_as_filed")[0])
            amounts |= {"extra_reserve_if_as_filed": extra, "total_top_up_if_as_filed": extra + deficiency}
        return amounts
