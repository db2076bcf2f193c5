"""The filing pack as a workbook: the summary, and the sheets that it draws on."""

from dataclasses import dataclass
from pathlib import Path

from rate_cli.experience.results import OptionResult
from rate_cli.filing.durations import D1_D2_LIMIT
from rate_cli.filing.product_filing import Filing
from rate_cli.filing.product_rate import ProductRate, RateBand
from rate_cli.rates.buckets import BUCKET_EDGES, BUCKETS, DURATION_DIGITS, LONG_PAY_ROW, ROWS
from rate_cli.rates.editions import Edition
from rate_cli.reading.tables.vocabulary import FOR_LIFE
from rate_cli.reporting.description import FINE, PLAIN, RATE
from rate_cli.reporting.drawing.sheets import Book, Sheet, new_book
from rate_cli.reporting.drawing.workbook import write_parts, write_report_sheet
from rate_cli.reporting.pack.assumption_sheet import AssumptionCells, write_assumptions
from rate_cli.reporting.pack.flow_sheet import FlowSheet
from rate_cli.reporting.pack.profit_sheet import write_profit
from rate_cli.reporting.pack.review_sheet import ReviewCells, write_review
from rate_cli.reporting.views.filing_pack import Pack, spec_terms
from rate_cli.reporting.views.filing_rules import findings as rule_findings
from rate_cli.reporting.views.filing_rules import (
    new_product_sections,
    rule_outcome,
    rule_source,
)
from rate_cli.reporting.wording import findings, spec_words
from rate_cli.reporting.wording.words import Words


@dataclass(frozen=True)
class _Links:
    """What one option's summary refers to. `cells` has each cell's sheet and its durations' addresses."""

    given: AssumptionCells
    review: ReviewCells | None
    cells: list[tuple[str, dict[str, str]]]


def write_filing_workbook(pack: Pack, path: Path) -> None:
    words = pack.words
    with new_book(path, words("title")) as book:
        summary = Sheet(book, words("summary"))
        summary.cells.set_column(0, 0, 26)
        summary.cells.set_column(1, 8, 16)
        summary.line(words("title"), "title")
        for label, text in pack.provenance:
            summary.line([label, text])
        for caveat in pack.caveats:
            summary.line(caveat, "alert")
        summary.line(words("colour_key"), "note")
        write_parts(summary, pack.warnings)
        for number, (filing, results) in enumerate(pack.products, 1):
            tag = f" {number}" if len(pack.products) > 1 else ""
            links = _write_product(book, tag, results, words) if results else []
            if pack.profits:
                write_profit(book, tag, pack.profits[number - 1], words)
            if exhibits := list(new_product_sections(filing, pack.extras, words)):
                write_report_sheet(Sheet(book, words("new_product") + tag), exhibits)
            if cash_flow := pack.cash_flow_of(filing.spec):
                write_report_sheet(Sheet(book, words("cash_flow_test") + tag), cash_flow)
            summary.row += 1
            summary.line(filing.spec.name, "title")
            if not results:
                write_parts(summary, [words("renewals_have_no_rate"), *spec_terms(filing.spec, words)])
            _write_rules(summary, filing, words)
            for result, link in zip(results, links, strict=True):
                _summarise(summary, result, link, words)
        write_parts(summary, [pack.sources])


def _write_product(book: Book, tag: str, results: list[OptionResult], words: Words) -> list[_Links]:
    given = write_assumptions(Sheet(book, words("assumptions") + tag), results, words)
    reviews = Sheet(book, words("review") + tag) if any(result.assessment for result in results) else None
    if reviews:
        reviews.line(results[0].filing.spec.name, "title")
    links = []
    for result in results:
        title = f"{words('ppp')}: {spec_words.ppp_text(result, words)}"
        review = (
            write_review(reviews, title, result.assessment, given, words) if reviews and result.assessment else None
        )
        sheets: dict[str, dict[str, str]] = {}
        cells = []
        for row in result.durations.rows:
            cell = result.filing.priced.cells.each[row]
            term = cell.option.term_label and cell.option.term_label.replace(FOR_LIFE, "life")
            option = f"{cell.option.label},{term}" if term else f"PPP {cell.option.label}"
            name = f"{tag} {option} {words(cell.sex)} {cell.age}".strip()
            if name not in sheets:  # A cell that counts twice has one sheet.
                sheets[name] = FlowSheet(result, row, given, review, words).write(Sheet(book, name))
            cells.append((name, sheets[name]))
        links.append(_Links(given, review, cells))
    return links


def _write_rules(sheet: Sheet, filing: Filing, words: Words) -> None:
    sheet.heading(words("filing_rules"))
    for check in filing.rules:
        sheet.line(f"{words(f'rule_{check.rule.name}')}: {rule_outcome(check, words)}")
        sheet.line(rule_source(check, words), "note")
    if filing.rules_are_sampled:
        sheet.line(words("rules_sampled"), "note")
    write_parts(sheet, rule_findings(filing.rules, words))


def _bucket(duration: str) -> str:
    years, (low, middle, high) = f"ROUND({duration},{DURATION_DIGITS})", BUCKET_EDGES
    return f"IF({years}<={low},1,IF({years}<={middle},2,IF({years}<{high},3,4)))"


def _summarise(sheet: Sheet, result: OptionResult, links: _Links, words: Words) -> None:
    durations, flows = result.durations, result.measures
    sheet.heading(f"{words('ppp')}: {spec_words.ppp_text(result, words)}")
    sheet.line([words("cell"), *map(str.upper, flows)], "header")
    first = sheet.row
    for row, (name, addresses) in zip(durations.rows, links.cells, strict=True):
        for column, measure in enumerate(flows, 1):
            sheet.formula(column, addresses[measure], flows[measure].duration[row], FINE)
        sheet.link(0, name, spec_words.cell_text(result, row, words))
        sheet.row += 1
    mean = {
        measure: sheet.formula(
            column,
            f"AVERAGE({sheet.address(first, column, sheet.row - 1)})",
            flows[measure].duration[durations.rows].mean(),
            FINE,
            bold=True,
        )
        for column, measure in enumerate(flows, 1)
    }
    sheet.line(words("average"))
    gap = sheet.formula(1, f"{mean['d1']}-{mean['d2']}", durations.d1 - durations.d2, FINE)
    sheet.line("D1 - D2")
    rule = f"IF(ROUND({gap},{DURATION_DIGITS})<={D1_D2_LIMIT},{mean['d1']},{mean['d2']})"
    d = sheet.formula(1, mean["d1"] if result.filing.exemption else rule, durations.d, FINE, bold=True)
    sheet.line("D")
    labels = ",".join(f'"{label}"' for label in BUCKETS)
    sheet.formula(1, f"CHOOSE({_bucket(d)},{labels})", BUCKETS[durations.bucket], PLAIN)
    if result.assessment:
        sheet.formula(3, f"CHOOSE({_bucket(mean['d3'])},{labels})", BUCKETS[result.assessment.bucket], PLAIN)
    sheet.line(words("bucket"))
    _write_rates(sheet, result, links, d, mean.get("d3", ""), words)
    sheet.line(words("static_text"), "note")
    outcome = [findings.d3_outcome(result.assessment, words)] if result.assessment else []
    for line in (*findings.rate_reasons(result, words), *findings.margin_lines(result, words), *outcome):
        sheet.line(line)


def _rate_lines(result: OptionResult, others: list[ProductRate], words: Words) -> list[tuple[str, int | None]]:
    """Each line's label and first issue age, split wherever any of the rates is. None is an annuity in payment."""
    firsts = sorted({band.from_age for rate in (result.rate, *others) for band in rate.bands})
    ends = [*firsts[1:], result.rate.bands[-1].to_age + 1]
    lines: list[tuple[str, int | None]] = [(f"{age}-{end - 1}", age) for age, end in zip(firsts, ends, strict=True)]
    return lines if result.rate.payout is None else [*lines, (words("in_payment"), None)]


def _band(rate: ProductRate, edition: Edition, age: int | None) -> RateBand:
    if age is not None:
        return rate.band_at(age)
    assert rate.payout is not None
    return RateBand(0, 0, rate.payout, LONG_PAY_ROW, float(edition.long_pay[rate.bucket]), 0, False)


def _write_rates(sheet: Sheet, result: OptionResult, links: _Links, d: str, d3: str, words: Words) -> None:
    """The filing's rate, then the rate after D3 in each edition of the issue year, then any uplifts of their own."""
    review, given = result.assessment, links.given
    outcomes = review.outcomes if review else ()
    own_uplift = result.filing.spec.specified_protection and any(
        outcome.edition.uplift != result.edition.uplift for outcome in outcomes
    )

    def title(key: str, edition: Edition) -> str:
        table = findings.table_name(edition, words)
        return words(key) if edition.name == result.edition.name else words("in_table", what=words(key), table=table)

    def look_up(edition: Edition, row: str, duration: str) -> str:
        return f"INDEX({given.tables[edition.name, row]},1,{_bucket(duration)})"

    titles = [words(key) for key in ("issue_ages", "ppp", "table_rate", "uplift", "rate")]
    titles += [title(key, o.edition) for key in ("d3_rate", *(["uplift"] if own_uplift else [])) for o in outcomes]
    sheet.line(titles, "header")
    if any(outcome.edition.reported for outcome in outcomes):
        sheet.cells.set_row(sheet.row - 1, 48)
    for label, age in _rate_lines(result, [outcome.new_rate for outcome in outcomes], words):
        band = _band(result.rate, result.edition, age)
        cap = given.payout_rate if age is None else given.rate
        looked_up = sheet.formula(2, look_up(result.edition, band.row, d), band.table_rate, RATE)
        added = sheet.value(3, band.uplift, RATE)
        sheet.formula(4, f"MIN({looked_up}+{added},{cap})", band.rate, RATE, bold=True)
        for column, outcome in enumerate(outcomes, 5):
            assert review and links.review
            after = _band(outcome.new_rate, outcome.edition, age)
            old, new = (look_up(outcome.edition, band.row, duration) for duration in (d, d3))
            chosen = old if review.deviation.exemption else f"IF({links.review.breach},MIN({old},{new}),{old})"
            uplift = sheet.value(column + len(outcomes), after.uplift, RATE) if own_uplift else added
            sheet.formula(column, f"MIN({chosen}+{uplift},{cap})", after.rate, RATE, bold=True)
        sheet.line([label, ROWS[band.row]])
