"""The reserve, policy value and cash value of a book on a day, and the extra reserve that D3 calls for."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

from rate_cli.arrays import Floats, Ints
from rate_cli.errors import first_few
from rate_cli.notices import Notice
from rate_cli.portfolio.block_value import BlockValue
from rate_cli.portfolio.calendar import as_date, whole_months, year_of
from rate_cli.portfolio.cohort_rates import GIVEN, IFRS_17_YEAR, RateFinder
from rate_cli.portfolio.doubts import Doubts
from rate_cli.portfolio.lookup import Lookup
from rate_cli.portfolio.outcomes import LABELS, Accounting, Outcome
from rate_cli.portfolio.payments_due import statuses_that_pay_on
from rate_cli.portfolio.policies import CONVERSIONS, STATUSES, Policies
from rate_cli.portfolio.policy_file import PolicyFile
from rate_cli.portfolio.premiums_paid import count_doubts, doubts_about
from rate_cli.portfolio.totals import AMOUNTS, COUNTS, RATED_AMOUNTS, OptionTotal, PortfolioValue, editions_behind
from rate_cli.products.spec import Spec
from rate_cli.rates.buckets import row_of
from rate_cli.reading.options import Progress

PolicyColumns = dict[str, Any]
"""A batch of per-policy results: Arrow text, (names, indices) pairs, or numpy arrays with NaN for no value."""
_PER_POLICY = ("policy_year", "share_of_year", "rate", "d3_rate", *AMOUNTS)
_ROWS_WRITTEN_AT_ONCE = 250_000


class _RunningTotals:
    def __init__(self, finder: RateFinder) -> None:
        self._finder = finder
        self.totals: dict[tuple[str, int, str], OptionTotal] = {}
        self._rows_by_given_rate: dict[tuple[str, int, float], set[str]] = {}

    def add(self, value: BlockValue) -> None:
        block = value.position.block
        spec, used = block.spec, value.used
        marks = {status: used & value.converted & block.policies.has_status(status) for status in CONVERSIONS}
        marks |= {"policies": used, "ended_with_payments_due": used & value.position.claimed}
        marks |= {"without_reserve": used & ~value.rated, "lapsed": value.lapsed}
        sums = {
            name: np.bincount(value.group, each).tolist()
            for name, each in (marks | value.amounts).items()
            if each.any()
        }
        # Policies of one group, unit and policy year have the same rates, so one of them is enough to look at.
        speaker = np.full((int(value.group.max()) + 1, len(block.priced.cells), 2), -1)
        rows = np.flatnonzero(value.rated)
        speaker[value.group[rows], block.unit[rows], value.position.year[rows] & 1] = rows
        for key, group in value.groups.items():
            year, option = group.start.year, group.option
            name = (spec.name, year, option.key)
            if name not in self.totals:
                self.totals[name] = OptionTotal(spec.name, spec.currency, year, option.key, None)
            total = self.totals[name]
            speakers = speaker[key][speaker[key] >= 0]
            for figure, by_group in sums.items():
                total.sums[figure] += round(by_group[key]) if figure in COUNTS else by_group[key]
            if total.sums["policies"]:
                total.top_up = self._finder.top_up(spec, year, option)
            total.rates.update(value.rate[speakers].tolist())
            total.d3_rates.update(value.d3_rate[speakers].tolist())
            if group.rates:
                total.sources.add(group.rates.source)
                if edition := group.rates.edition:
                    total.editions[edition.name] = edition
            if group.rates and group.rates.source == GIVEN:
                rows_of_table = map(row_of, set(block.priced.cells.ppp[block.unit[speakers], 0].tolist()))
                self._rows_by_given_rate.setdefault((spec.name, year, min(total.rates)), set()).update(rows_of_table)

    @property
    def warnings(self) -> list[Notice]:
        warnings = []
        flat = [f"{name} {year}" for (name, year, _), rows in self._rows_by_given_rate.items() if len(rows) > 1]
        if flat:
            wording = (
                "One --rate covers payment periods that the table rates differently, in {cohorts}."
                " Give each its own, like --rate 2021/1=1.25%, or give --edition."
            )
            warnings.append(Notice("one_rate_for_all_periods", wording, cohorts=first_few(sorted(flat))))
        if unrated := sum(total.sums["without_reserve"] for total in self.totals.values()):
            wording = (
                "{count:,} policies issued from {year} have a policy value and a cash value but no reserve"
                " here, as theirs is on IFRS 17. To hold one at a rate of your own, give --rate {year}=RATE."
            )
            warnings.append(Notice("reserve_on_ifrs_17", wording, count=unrated, year=IFRS_17_YEAR))
        if reported := dict.fromkeys(e.name for e in editions_behind(self.totals.values()) if e.reported):
            wording = (
                "The rates of {editions} are from reported editions, pieced together from the press and"
                " bulletins. They are not the regulator's own tables; supply those with --edition."
            )
            warnings.append(Notice("book_on_reported_editions", wording, editions=", ".join(reported)))
        return warnings


def _first_outcomes(policies: Policies, file: PolicyFile, specs: dict[str, Spec]) -> Ints:
    """USED for every row that may be worth something."""
    pays_on = [statuses_that_pay_on(specs[name]) if name in specs else () for name in file.products] or [()]
    lives_on = np.array([[status in (*CONVERSIONS, *own) for status in STATUSES] for own in pays_on])
    ended = (policies.termination_date <= file.as_of) & ~lives_on[policies.product, policies.status]
    cases = {
        Outcome.REJECTED: ~policies.usable,
        Outcome.NOT_ISSUED: policies.issue_date > file.as_of,
        Outcome.ENDED: ended,
    }
    return np.select(list(cases.values()), list(cases), Outcome.USED)


def _list_policies(listed: dict[str, Floats], value: BlockValue) -> None:
    position = value.position
    figures = {
        "policy_year": position.year,
        "share_of_year": position.gone,
        "rate": value.rate,
        "d3_rate": value.d3_rate,
    }
    for name, values in (figures | value.amounts).items():
        shown = value.rated if name in RATED_AMOUNTS else value.lapsed if name == "lapsed_cash_value" else value.used
        listed[name][position.block.rows[shown]] = values[shown]


def _write_policies(
    append: Callable[[PolicyColumns], None],
    products: list[str],
    policies: Policies,
    outcome: Ints,
    listed: dict[str, Floats],
) -> None:
    for start in range(0, len(policies), _ROWS_WRITTEN_AT_ONCE):
        rows = slice(start, start + _ROWS_WRITTEN_AT_ONCE)
        issued = policies.issue_date[rows]
        append(
            {
                "policy_id": policies.ids[rows],
                "product": (["", *products], policies.product[rows] + 1),
                "issue_year": np.ma.masked_where(issued < 0, year_of(issued)),
                "outcome": (list(LABELS.values()), outcome[rows]),
                **{name: values[rows] for name, values in listed.items()},
            }
        )


def value_in_force(
    file: PolicyFile,
    specs: dict[str, Spec],
    finder: RateFinder,
    fx: dict[str, float],
    *,
    skip_others: bool,
    each_batch: Callable[[PolicyColumns], None] | None,
    progress: Progress,
) -> PortfolioValue:
    lookup = Lookup(file, specs, skip_others=skip_others)
    running = _RunningTotals(finder)
    doubts = Doubts()
    accounting = Accounting()
    premiums: Counter[str] = Counter()

    def value_chunk(policies: Policies) -> None:
        outcome = _first_outcomes(policies, file, specs)
        lapsed = (outcome == Outcome.ENDED) & policies.has_status("lapse")
        lapsed[lapsed] = whole_months(policies.termination_date[lapsed], file.as_of - 1) < 24
        listed = {name: np.full(len(policies), np.nan) for name in _PER_POLICY} if each_batch else {}
        for block in lookup.blocks(policies, outcome, lapsed):
            value = BlockValue(block, file.as_of, finder)
            for error, rows in value.faults:
                lookup.reject(error.cause, error.fix, policies, block.rows[rows], outcome)
            outcome[block.rows] = value.outcome
            premiums.update(count_doubts(value.paid, (value.used | value.lapsed) & ~value.position.claimed))
            running.add(value)
            doubts.add(value.position, value.used)
            if each_batch:
                _list_policies(listed, value)
        accounting.add(outcome)
        if each_batch and (file.rejecting or not file.faults):
            _write_policies(each_batch, file.products, policies, outcome, listed)

    for policies in file.chunks(progress):
        value_chunk(policies)
        del policies  # Otherwise two chunks would be in memory while the next is read.
    warnings = [*file.warnings, *finder.warnings, *doubts.warnings, *running.warnings, *doubts_about(premiums)]
    warnings += accounting.warnings(Outcome.NO_SPEC, Outcome.PAST_TERM, Outcome.NOTHING_BOUGHT)
    options = sorted(
        running.totals.values(), key=lambda total: (total.product, total.issue_year, total.option.zfill(6))
    )
    if fx and (unknown := sorted({total.currency for total in options} - {"TWD", *fx})):
        wording = "There is no TWD total, as {currency} has no exchange rate. Add --fx {currency}=RATE."
        warnings.append(Notice("no_exchange_rate", wording, currency=unknown[0]))
    with_experience = finder.experience is not None
    return PortfolioValue(
        as_date(file.as_of), tuple(options), with_experience, fx, accounting.by_label, tuple(dict.fromkeys(warnings))
    )
