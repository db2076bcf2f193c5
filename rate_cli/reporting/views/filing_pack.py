"""The filing pack, in either language: what its page says, and what its workbook shares with that."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from rate_cli.cashflow.testing import CashFlowTest
from rate_cli.experience.results import DurationResults, OptionResult
from rate_cli.filing.product_filing import Filing
from rate_cli.products.filing_rules import NEW_PRODUCT_FILE, RULES_FILE
from rate_cli.products.spec import Spec
from rate_cli.profit.testing import ProfitTest
from rate_cli.rates.buckets import BUCKETS
from rate_cli.reporting.charts.filing import cell_chart, persistency_chart
from rate_cli.reporting.description import (
    Column,
    Entry,
    Parts,
    Row,
    Section,
    Table,
    Text,
    bullets,
    number,
    text,
)
from rate_cli.reporting.views.cash_flow import cash_flow_parts
from rate_cli.reporting.views.durations import cells_table
from rate_cli.reporting.views.filing_rules import Extras, new_product_sections, standing_rules
from rate_cli.reporting.views.lapse_review import dv_tests, lapse_table
from rate_cli.reporting.views.profit import assumptions_table, overall_label, profit_results, sensitivity_table
from rate_cli.reporting.views.sources import sources_section, warnings_section
from rate_cli.reporting.wording import findings, spec_words
from rate_cli.reporting.wording.words import Words
from rate_cli.version import __version__


class Pack(NamedTuple):
    """No path or time is recorded, so equal inputs give an equal pack. `profits` is by product, or empty."""

    products: list[tuple[Filing, list[OptionResult]]]
    profits: Sequence[ProfitTest]
    cash_flows: Sequence[CashFlowTest]
    words: Words
    provenance: list[tuple[str, str]]
    caveats: list[str]
    warnings: list[Section]
    sources: Section
    extras: Extras

    def page(self) -> Parts:
        yield from (Text(f"{label}: {said}", "faint") for label, said in self.provenance)
        yield from (Text(caveat, "bad") for caveat in self.caveats)
        yield from self.warnings
        for index, (filing, results) in enumerate(self.products):
            parts = _product(filing, results, self.profits[index] if self.profits else None, self.extras, self.words)
            yield Section(filing.spec.name, chain(parts, self.cash_flow_of(filing.spec)), new_page=index > 0)
        yield self.sources

    def cash_flow_of(self, spec: Spec) -> list[Section]:
        own = (test for test in self.cash_flows if test.spec is spec)
        return [
            Section(self.words("cash_flow_test"), cash_flow_parts(test, self.words, with_caveats=True), new_page=True)
            for test in own
        ]


def make_pack(
    results: DurationResults,
    words: Words,
    profits: Sequence[ProfitTest],
    cash_flows: Sequence[CashFlowTest],
    extras: Extras,
) -> Pack:
    products = [(filing, results.of(filing)) for filing in results.filings]
    editions = [edition for result in results.results for edition in result.editions]
    files = [
        *(file for filing in results.filings for file in filing.spec.sources),
        *([results.experience.path] if results.experience else []),
        *(edition.path for edition in editions),
        *(file for test in profits for file in test.sources),
        *(file for test in cash_flows for file in test.sources),
        RULES_FILE,
        *([NEW_PRODUCT_FILE] if extras.new_product else []),
    ]
    provenance = [(words("version"), f"ratecli {__version__}")]
    provenance += dict.fromkeys((words("edition"), f"{edition.name}: {edition.source}") for edition in editions)
    caveats = [*extras.caveats(results.filings, words), *findings.edition_caveats(editions, words)]
    warnings, sources = warnings_section(results.warnings, words), sources_section(files, words)
    return Pack(products, profits, cash_flows, words, provenance, caveats, warnings, sources, extras)


def _product(
    filing: Filing, results: list[OptionResult], profit: ProfitTest | None, extras: Extras, words: Words
) -> Parts:
    yield _summary_table(results, words) if results else words("renewals_have_no_rate")
    yield Section(words("assumptions"), spec_terms(filing.spec, words))
    yield Section(words("filing_rules"), standing_rules(filing, words))
    yield from new_product_sections(filing, extras, words)
    for result in results:
        yield Section(f"{words('ppp')}: {spec_words.ppp_text(result, words)}", _option(result, words))
    if profit:
        title = words("sensitivities_of", cell=overall_label(profit, words))
        sensitivities = Section(title, [sensitivity_table(profit, words)])
        parts = [assumptions_table(profit, words), *profit_results(profit, words), sensitivities]
        yield Section(words("profit_test"), parts)


def _summary_table(results: list[OptionResult], words: Words) -> Table:
    durations = [number(title, 4) for title in ("D1", "D2", "D1 - D2", "D")]
    columns = [text(words("ppp")), *durations, Column(words("bucket")), Column(words("rate"))]
    reviewed = any(result.assessment for result in results)
    rows: list[Row] = []
    for result in results:
        d, applies = result.durations, Entry(findings.rate_text(result.rate, words), "strong")
        row: Row = [spec_words.ppp_text(result, words), d.d1, d.d2, d.d1 - d.d2, d.d, BUCKETS[d.bucket], applies]
        rows.append([*row, *_after_d3(result, words)] if reviewed else row)
    return Table([*columns, number("D3", 4), Column(words("d3_rate"))] if reviewed else columns, rows)


def _after_d3(result: OptionResult, words: Words) -> Row:
    review = result.assessment
    if review is None:
        return [None, None]
    rates = [
        findings.rate_text(outcome.new_rate, words)
        + ("" if outcome.edition.name == result.edition.name else f" ({outcome.edition.name})")
        for outcome in review.outcomes
    ]
    return [review.d3, Entry("\n".join(rates) or None, "bad" if review.fails_gate else "")]


def spec_terms(spec: Spec, words: Words) -> Parts:
    yield Table(
        [text(""), text("")], ((Entry(label, "strong"), said) for label, said in spec_words.assumptions(spec, words))
    )
    columns = [text(words(key)) for key in ("benefit", "event", "amount", "conditions")]
    yield Table(columns, (spec_words.benefit_row(spec, benefit, words) for benefit in spec.benefits))
    if definitions := spec_words.definitions(spec, words):
        yield Table([text(words("definition")), text(words("meaning"))], definitions)
    if not spec.all_guaranteed:
        yield Text(words("bonus_note"), "faint")


def _option(result: OptionResult, words: Words) -> Parts:
    yield cells_table(result, words)
    yield Section(words("reasons"), bullets(findings.rate_reasons(result, words)))
    yield Section(words("margin"), bullets(findings.margin_lines(result, words)))
    yield cell_chart(result, words)
    if review := result.assessment:
        tests = [*dv_tests(review.deviation, words), *bullets([findings.d3_outcome(review, words)])]
        yield Section(f"{words('review')} ({words('issue_year')} {review.issue_year})", tests)
        yield persistency_chart(review.deviation, words)
        method = Text(findings.lapse_method(review, words), "faint")
        yield Section(words("d3_lapses"), [method, lapse_table(review, words)])
