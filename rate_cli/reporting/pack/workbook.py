"""The filing pack as a workbook: the summary, and the sheets that it draws on."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import xlsxwriter

from rate_cli.experience.review import OptionResult
from rate_cli.rates.buckets import BUCKET_EDGES, BUCKETS, DURATION_DIGITS, LONG_PAY_ROW, ROWS
from rate_cli.reporting import findings, rule_findings
from rate_cli.reporting.durations import measures
from rate_cli.reporting.pack import content
from rate_cli.reporting.pack.assumption_sheet import AssumptionCells, write_assumptions
from rate_cli.reporting.pack.flow_sheet import FlowSheet
from rate_cli.reporting.pack.review_sheet import ReviewCells, write_review
from rate_cli.reporting.pack.sheets import RATE, YEARS, Book, Sheet
from rate_cli.reporting.wording import Words
from rate_cli.valuation.durations import D1_D2_LIMIT
from rate_cli.valuation.filing import Filing

_FIXED_DATE = datetime(2000, 1, 1)  # The file's own creation date would make equal packs differ.


@dataclass(frozen=True)
class _Links:
    """What one option's summary refers to. `cells` has each cell's sheet and its durations' addresses."""

    given: AssumptionCells
    review: ReviewCells | None
    cells: list[tuple[str, dict[str, str]]]


def write_workbook(pack: content.Pack, path: Path) -> None:
    words = pack.words
    with xlsxwriter.Workbook(path, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": words("title"), "created": _FIXED_DATE})
        book = Book(workbook)
        summary = Sheet(book, words("summary"))
        summary.cells.set_column(0, 0, 26)
        summary.cells.set_column(1, 8, 16)
        summary.line(words("title"), "title")
        for label, text in pack.provenance:
            summary.line([label, text])
        summary.line(words("colour_key"), "note")
        for number, results in enumerate(pack.products, 1):
            links = _write_product(book, f" {number}" if len(pack.products) > 1 else "", results, words)
            summary.row += 1
            summary.line(results[0].filing.spec.name, "title")
            _write_rules(summary, results[0].filing, words)
            for result, link in zip(results, links, strict=True):
                _summarise(summary, result, link, words)
        summary.heading(words("sources"))
        summary.line([words("file"), "SHA-256"], "header")
        for name, digest in pack.inputs:
            summary.line([name, digest])


def _write_product(book: Book, tag: str, results: list[OptionResult], words: Words) -> list[_Links]:
    given = write_assumptions(Sheet(book, words("assumptions") + tag), results, words)
    reviews = Sheet(book, words("review") + tag) if any(result.assessment for result in results) else None
    if reviews:
        reviews.line(results[0].filing.spec.name, "title")
    links = []
    for result in results:
        title = f"{words('ppp')}: {content.ppp_text(result, words)}"
        review = (
            write_review(reviews, title, result.assessment, given, words) if reviews and result.assessment else None
        )
        sheets: dict[str, dict[str, str]] = {}
        cells = []
        for row in result.durations.rows:
            cell = result.filing.priced.cells.each[row]
            name = f"{tag} PPP {cell.option.label} {words(cell.sex)} {cell.age}".strip()
            if name not in sheets:  # A cell that counts twice has one sheet.
                sheets[name] = FlowSheet(result, row, given, review, words).write(Sheet(book, name))
            cells.append((name, sheets[name]))
        links.append(_Links(given, review, cells))
    return links


def _write_rules(sheet: Sheet, filing: Filing, words: Words) -> None:
    sheet.heading(words("filing_rules"))
    for check in filing.rules:
        sheet.line(f"{words(f'rule_{check.rule.name}')}: {rule_findings.rule_outcome(check, words)}")
        sheet.line(rule_findings.rule_source(check, words), "note")
        if check.failed:
            sheet.line(map(words, rule_findings.FAILURE_HEADERS), "header")
            for row in rule_findings.failure_rows(check, words):
                sheet.line(row)
    if filing.rules_are_sampled:
        sheet.line(words("rules_sampled"), "note")


def _bucket(duration: str) -> str:
    years, (low, middle, high) = f"ROUND({duration},{DURATION_DIGITS})", BUCKET_EDGES
    return f"IF({years}<={low},1,IF({years}<={middle},2,IF({years}<{high},3,4)))"


def _summarise(sheet: Sheet, result: OptionResult, links: _Links, words: Words) -> None:
    durations, flows = result.durations, measures(result)
    sheet.heading(f"{words('ppp')}: {content.ppp_text(result, words)}")
    sheet.line([words("cell"), *map(str.upper, flows)], "header")
    first = sheet.row
    for row, (name, addresses) in zip(durations.rows, links.cells, strict=True):
        for column, measure in enumerate(flows, 1):
            sheet.formula(column, addresses[measure], flows[measure].duration[row], YEARS)
        sheet.cells.write_url(sheet.row, 0, f"internal:'{name}'!A1", string=content.cell_text(result, row, words))
        sheet.row += 1
    mean = {
        measure: sheet.formula(
            column,
            f"AVERAGE({sheet.address(first, column, sheet.row - 1)})",
            flows[measure].duration[durations.rows].mean(),
            YEARS,
            bold=True,
        )
        for column, measure in enumerate(flows, 1)
    }
    sheet.line(words("average"))
    gap = sheet.formula(1, f"{mean['d1']}-{mean['d2']}", durations.d1 - durations.d2, YEARS)
    sheet.line("D1 - D2")
    rule = f"IF(ROUND({gap},{DURATION_DIGITS})<={D1_D2_LIMIT},{mean['d1']},{mean['d2']})"
    d = sheet.formula(1, mean["d1"] if result.filing.spec.exempt_from_review else rule, durations.d, YEARS, bold=True)
    sheet.line("D")
    labels = ",".join(f'"{label}"' for label in BUCKETS)
    sheet.formula(1, f"CHOOSE({_bucket(d)},{labels})", BUCKETS[durations.bucket], "General")
    if result.assessment:
        sheet.formula(3, f"CHOOSE({_bucket(mean['d3'])},{labels})", BUCKETS[result.assessment.bucket], "General")
    sheet.line(words("bucket"))
    _write_rates(sheet, result, links, d, mean.get("d3", ""), words)
    sheet.line(words("static_text"), "note")
    outcome = [findings.d3_outcome(result.assessment, words)] if result.assessment else []
    for line in (*findings.rate_reasons(result, words), *findings.margin_lines(result, words), *outcome):
        sheet.line(line)


def _write_rates(sheet: Sheet, result: OptionResult, links: _Links, d: str, d3: str, words: Words) -> None:
    review, given = result.assessment, links.given
    after = review.new_rate if review else None
    titles = ["issue_ages", "ppp", "table_rate", "uplift", "rate", *(["d3_rate"] if after else [])]
    sheet.line(map(words, titles), "header")
    lines = [
        (f"{b.from_age}-{b.to_age}", b.row, b.table_rate, b.uplift, b.rate, after.at(b.from_age) if after else None)
        for b in result.rate.bands
    ]
    if result.rate.payout is not None:
        table_rate = float(result.edition.long_pay[result.durations.bucket])
        lines.append(
            (words("in_payment"), LONG_PAY_ROW, table_rate, 0, result.rate.payout, after.payout if after else None)
        )
    for label, row, table_rate, uplift, rate, new_rate in lines:
        looked_up = sheet.formula(
            2, f"INDEX({given.tables[result.edition.year, row]},1,{_bucket(d)})", table_rate, RATE
        )
        added = sheet.value(3, uplift, RATE)
        sheet.formula(4, f"MIN({looked_up}+{added},{given.rate})", rate, RATE, bold=True)
        if review and links.review and new_rate is not None:
            old, new = (f"INDEX({given.tables[review.issue_year, row]},1,{_bucket(each)})" for each in (d, d3))
            chosen = old if review.deviation.exemption else f"IF({links.review.breach},MIN({old},{new}),{old})"
            sheet.formula(5, f"MIN({chosen}+{added},{given.rate})", new_rate, RATE, bold=True)
        sheet.line([label, ROWS[row]])
