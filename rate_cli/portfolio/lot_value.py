"""Valuing one product's policies. It reads nothing and changes nothing, so it may run in another process."""

from dataclasses import dataclass, field

import numpy as np

from rate_cli.experience.deviation import Deviation
from rate_cli.filing.product_rate import NO_RATE_FOR_RENEWALS
from rate_cli.notices import Notice
from rate_cli.portfolio.block_value import BlockValue
from rate_cli.portfolio.book import Lot
from rate_cli.portfolio.cohort_rates import CohortOption, RateFinder
from rate_cli.portfolio.doubts import Doubts
from rate_cli.portfolio.lookup import Lookup, RowFault
from rate_cli.portfolio.outcomes import Accounting
from rate_cli.portfolio.policies import CONVERSIONS
from rate_cli.portfolio.shelves import Columns
from rate_cli.portfolio.totals import COUNTS, RATED_AMOUNTS, OptionTotal
from rate_cli.portfolio.worth import ProductTables


@dataclass
class LotValue:
    """`listed` has each policy's `row` in the file, its `outcome` and the figures asked for, with NaN for none."""

    faults: list[RowFault]
    listed: Columns
    warnings: dict[Notice, None]
    deviations: dict[CohortOption, Deviation | None]
    totals: list[OptionTotal] = field(default_factory=list)
    doubts: Doubts = field(default_factory=Doubts)
    accounting: Accounting = field(default_factory=Accounting)


@dataclass(frozen=True)
class LotValuer:
    """`figures` are those to list by policy."""

    day: int
    finder: RateFinder
    figures: tuple[str, ...]

    def __call__(self, lot: Lot) -> LotValue:
        lookup, finder = Lookup(lot), self.finder.afresh()
        listed = {name: np.full(len(lookup.outcome), np.nan) for name in self.figures}
        result = LotValue(lookup.faults, listed, finder.warnings, finder.deviations)
        for priced, blocks in lookup.priced_blocks():
            tables = ProductTables(priced)
            for block in blocks:
                value = BlockValue(block, tables, self.day, finder)
                for fault, rows in value.faults:
                    lookup.reject(fault.cause, fault.fix, block.rows[rows])
                lookup.outcome[block.rows] = value.outcome
                result.totals += _totals(value)
                result.doubts.add(value)
                _list_policies(listed, value)
        result.accounting.add(lookup.outcome)
        if listed:
            result.listed |= {"row": lot.columns["row"], "outcome": lookup.outcome}
        return result


def _totals(value: BlockValue) -> list[OptionTotal]:
    block = value.position.block
    spec, used = block.spec, value.used
    marks = {status: used & value.converted & block.policies.has_status(status) for status in CONVERSIONS}
    marks |= {"policies": used, "ended_with_payments_due": used & value.position.claimed}
    marks |= {"without_reserve": used & ~value.rated, "lapsed": value.lapsed}
    sums = {
        name: np.bincount(value.group, each).tolist() for name, each in (marks | value.amounts).items() if each.any()
    }
    # Policies of one group, unit and policy year have the same rates, so one of them is enough to look at.
    speaker = np.full((int(value.group.max()) + 1, len(block.priced.cells), 2), -1)
    rows = np.flatnonzero(value.rated & ~np.isnan(value.rate))
    speaker[value.group[rows], block.unit[rows], value.position.year[rows] & 1] = rows
    totals = []
    for key, group in value.groups.items():
        speakers = speaker[key][speaker[key] >= 0]
        total = OptionTotal(spec.name, spec.currency, group.start.year, group.option.key)
        total.sums |= {name: round(each[key]) if name in COUNTS else each[key] for name, each in sums.items()}
        total.rates, total.d3_rates = set(value.rate[speakers].tolist()), set(value.d3_rate[speakers].tolist())
        if spec.renews_to:
            total.sources.add(NO_RATE_FOR_RENEWALS)
        if group.rates:
            total.sources.add(group.rates.source)
            if edition := group.rates.edition:
                total.editions[edition.name] = edition
        totals.append(total)
    return totals


def _list_policies(listed: Columns, value: BlockValue) -> None:
    position = value.position
    figures = {"policy_year": position.year, "share_of_year": position.gone, "rate": value.rate}
    figures |= {"d3_rate": value.d3_rate, **value.amounts}
    for name, column in listed.items():
        shown = value.rated if name in RATED_AMOUNTS else value.lapsed if name == "lapsed_cash_value" else value.used
        column[position.block.rows[shown]] = figures[name][shown] if name in figures else 0
