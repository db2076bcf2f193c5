"""The findings of the filing rules and a new product's exhibits, for the screen and for both forms of the pack."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from rate_cli.filing.exhibits import (
    DISCLOSED_YEARS,
    disclosure_ratios,
    has_disclosure,
    prices_health_with_lapses,
    without_lapses,
)
from rate_cli.filing.product_filing import Filing
from rate_cli.filing.rule_checks import RuleCheck
from rate_cli.products.filing_rules import new_product_rules
from rate_cli.reporting.description import (
    AMOUNT,
    GAP,
    PLAIN,
    RATE,
    Column,
    Entry,
    Parts,
    Row,
    Section,
    Table,
    Text,
    Tone,
    number,
    rate,
    text,
)
from rate_cli.reporting.wording.spec_words import cell_label, exact_rate
from rate_cli.reporting.wording.words import Words
from rate_cli.valuation.cells import Cell, Cells

_UNITS = {"amount": AMOUNT, "rate": RATE, "years": PLAIN, "days": PLAIN}
_MOST_SIZES = 12


class Extras(NamedTuple):
    """What a pack is asked for, beyond durations and rates."""

    new_product: bool = False
    deposit_rate: float | None = None

    def checks(self, filing: Filing) -> tuple[RuleCheck, ...]:
        return filing.rules + (filing.new_product_rules if self.new_product else ())

    def caveats(self, filings: Iterable[Filing], words: Words) -> list[str]:
        """Return what a reader must know before the reserve rate of a new product."""
        return [words("rate_probably_ended")] if self.new_product and any(each.options for each in filings) else []


def _runs(numbers: Iterable[int]) -> str:
    """Like `1-3, 7`."""
    groups = (
        [n for _, n in run] for _, run in groupby(enumerate(sorted(set(numbers))), lambda pair: pair[1] - pair[0])
    )
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in groups)


def _sizes(sizes: Sequence[float]) -> list[str]:
    """Return the sums assured for a sentence. A long list keeps its two ends."""
    listed = [f"{size:,.15g}" for size in sizes]
    return listed if len(listed) <= _MOST_SIZES else [*listed[: _MOST_SIZES - 1], "...", listed[-1]]


def rule_outcome(check: RuleCheck, words: Words) -> str:
    if not check.applies:
        return words("rule_not_for_renewals" if check.cells.spec.renews_to and not check.rule.point else "rule_exempt")
    if check.found.any():
        key = "rule_fails" if check.failed else "rule_for_actuary"
    elif check.untested:
        key = "rule_undecided"
    else:
        key = "rule_not_so" if check.rule.for_actuary and check.rule.point else "rule_met"
    return words(key, failing=len(check.failures), cells=len(check.cells))


def rule_source(check: RuleCheck, words: Words) -> str:
    rule = check.rule
    if rule.point:
        return words("rule_point", source=rule.source, point=rule.point, as_of=new_product_rules().as_of)
    return words("rule_from", source=rule.source, start=rule.start) if rule.start else rule.source


def not_approval(words: Words) -> str:
    points = new_product_rules().not_tested
    listed = words.listed(words("untested_point", point=each, subject=words(f"subject_of_{each}")) for each in points)
    return words("not_approval", points=listed)


def _failures_table(check: RuleCheck, words: Words) -> Table:
    """A row for each payment period and sex."""
    unit, rows = check.rule.unit, list[Row]()
    for (ppp, sex), group in groupby(check.failures, lambda failure: (failure.cell.option.key, failure.cell.sex)):
        failures = list(group)
        worst = max(failures, key=lambda failure: failure.shortfall)
        ages, years = _runs(f.cell.age for f in failures), _runs(year for f in failures for year in f.years)
        at = words("age_and_year", age=worst.cell.age, year=worst.worst_year)
        row: Row = (ppp, words(sex), ages, years)
        rows.append((*row, worst.shortfall, at) if unit else row)
    columns = [text(words(key)) for key in ("ppp", "sex", "issue_ages", "policy_years")]
    if unit:
        title = words(f"missed_by_{unit}" if check.rule.point else "largest_shortfall")
        columns += [Column(title, _UNITS[unit]), Column(words("worst_at"))]
    return Table(columns, rows)


def findings(checks: Sequence[RuleCheck], words: Words) -> Parts:
    """What fails, and then what is for the actuary."""
    for check in sorted((check for check in checks if check.found.any()), key=lambda check: check.for_actuary):
        yield GAP
        yield Text(
            f"{words(f'found_{check.rule.name}')}: {rule_outcome(check, words)}", "bad" if check.failed else "notice"
        )
        yield f"{words('source')}: {rule_source(check, words)}"
        if check.doubt:
            yield words(f"doubt_{check.doubt}")
        if check.about:
            yield words(f"about_{check.rule.name}", items=words.listed(check.about))
        if check.sizes:
            yield words("at_sums_assured", items=words.listed(_sizes(check.sizes)))
        yield _failures_table(check, words)


def _outcome(check: RuleCheck, words: Words) -> Entry:
    is_open = check.for_actuary or check.untested
    tone: Tone = "bad" if check.failed else "notice" if is_open else "" if check.applies else "faint"
    return Entry(rule_outcome(check, words), tone)


def new_product_sections(filing: Filing, extras: Extras, words: Words) -> Parts:
    if extras.new_product:
        yield Section(words("new_product_rules"), _checklist(filing.new_product_rules, words))
    if prices_health_with_lapses(filing.spec):
        yield Section(words("lapse_comparison"), _lapse_comparison(filing, words))
    if extras.deposit_rate is not None and has_disclosure(filing.spec):
        yield Section(words("disclosure_ratios"), _disclosure(filing, extras.deposit_rate, words))


def standing_rules(filing: Filing, words: Words) -> Parts:
    rows = ((words(f"rule_{each.rule.name}"), _outcome(each, words), rule_source(each, words)) for each in filing.rules)
    yield Table([text(words(key)) for key in ("rule", "outcome", "source")], rows)
    if filing.rules_are_sampled:
        yield Text(words("rules_sampled"), "faint")
    yield from findings(filing.rules, words)


def _checklist(checks: Sequence[RuleCheck], words: Words) -> Parts:
    source, as_of, *_ = new_product_rules()
    yield words("rules_as_of", source=source, as_of=as_of)
    # A rule is listed by what it requires, and a question for the actuary by what raises it.
    for title, phrase, is_question in (("must_be_met", "rule", False), ("for_the_actuary", "found", True)):
        own = [check for check in checks if check.is_question == is_question]
        rows = ((words(f"{phrase}_{check.rule.name}"), check.rule.point, _outcome(check, words)) for check in own)
        yield Table([text(words(key)) for key in (title, "point", "outcome")], rows)
    yield Text(not_approval(words), "strong")
    yield from findings(checks, words)


def _distinct_rows(cells: Cells) -> dict[Cell, int]:
    return {cell: row for row, cell in enumerate(cells.each)}


def _lapse_comparison(filing: Filing, words: Words) -> Parts:
    other, filed = without_lapses(filing.priced), filing.priced
    figures = {
        "net_with_lapses": filed.valuation.net[:, 0],
        "gross_with_lapses": filed.gross[:, 0],
        "net_without_lapses": other.net,
        "gross_without_lapses": other.gross,
        "cash_value_when_paid": other.cash_value,
    }
    change = other.gross / filed.gross[:, 0] - 1
    yield words("lapse_comparison_basis", sum_assured=f"{filing.spec.sum_assured:,.12g}")
    yield Table(
        [text(words("cell")), *(number(words(key)) for key in figures), rate(words("gross_change"))],
        (
            (cell_label(cell, words), *(float(values[row]) for values in (*figures.values(), change)))
            for cell, row in _distinct_rows(filed.cells).items()
        ),
    )
    if np.isnan(change).any():
        yield Text(words("no_price_without_lapses"), "notice")


def _disclosure(filing: Filing, deposit_rate: float, words: Words) -> Parts:
    ratios, cells = disclosure_ratios(filing.priced, deposit_rate), filing.priced.cells
    years = [year for year in DISCLOSED_YEARS if year <= cells.t.size]
    yield words("disclosure_basis", rate=exact_rate(deposit_rate))
    yield Table(
        [text(words("cell")), *(rate(words("year_number", year=year), 1) for year in years)],
        (
            (cell_label(cell, words), *(float(ratios[row, year - 1]) for year in years))
            for cell, row in _distinct_rows(cells).items()
        ),
    )
