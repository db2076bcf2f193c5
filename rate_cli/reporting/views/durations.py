"""`duration`: D1, D2, D3 and the rate for each payment period."""

from collections.abc import Iterator
from itertools import groupby

from rate_cli.arrays import Floats, Ints
from rate_cli.experience.results import DurationResults, OptionResult
from rate_cli.filing.durations import CashFlows
from rate_cli.filing.margins import LapseTrigger
from rate_cli.products.clauses import EVENT_TIMES
from rate_cli.rates.buckets import BUCKETS
from rate_cli.reporting.charts.filing import cell_chart, persistency_chart
from rate_cli.reporting.description import (
    FINE,
    PLAIN,
    RATE,
    Column,
    Entry,
    Parts,
    Record,
    Records,
    Row,
    Section,
    Table,
    Text,
    View,
    bullets,
    number,
    rate,
    text,
)
from rate_cli.reporting.views.lapse_review import assessment_record, d3_outcomes, deviation_rows, dv_tests, rate_records
from rate_cli.reporting.views.records import (
    edition_keys,
    table_of,
    year_records,
)
from rate_cli.reporting.wording import findings
from rate_cli.reporting.wording.spec_words import cell_text
from rate_cli.reporting.wording.words import Words
from rate_cli.units import figure, percent


def cell_records(result: OptionResult) -> list[Record]:
    durations = {name: flows.duration.tolist() for name, flows in result.measures.items()}
    cells = result.filing.priced.cells.each
    return [
        {"sex": cells[row].sex, "age": cells[row].age}
        | {name: durations[name][row] if name in durations else None for name in ("d1", "d2", "d3")}
        for row in result.durations.rows
    ]


def flow_records(result: OptionResult, flows: CashFlows, row: int) -> list[Record]:
    cells = result.filing.priced.cells
    events = [
        event for event in EVENT_TIMES if event != "surrender" and any(p.benefit.event == event for p in flows.payments)
    ]
    columns: dict[str, Floats | Ints] = {"age": cells.age, "in_force": flows.in_force, "lapse": flows.lapses}
    columns |= {event: flows.paid(event) for event in events}
    columns |= {"surrender": flows.surrenders, "pv": flows.present_value, "time_x_pv": flows.timed_value}
    return year_records(cells, row, columns)


def _summary(result: OptionResult) -> Record:
    durations = result.durations
    return {
        "product": result.filing.spec.name,
        "ppp": durations.option.label,
        "d1": durations.d1,
        "d2": durations.d2,
        "d3": result.assessment.d3 if result.assessment else None,
        "d": durations.d,
        "bucket": BUCKETS[durations.bucket],
        "currency": result.filing.spec.currency,
        "year": result.edition.year,
    }


def _record(result: OptionResult, explain: bool) -> Record:
    record: Record = _summary(result) | edition_keys(result.edition) | {"term": result.durations.option.term.label}
    record |= {"rates": rate_records(result.rate), "cells": cell_records(result)}
    record["specified_protection"] = result.filing.protection.applies
    record["exemption"] = result.filing.exemption
    record["capped"] = any(band.capped for band in result.rate.bands)
    if result.rate.payout is not None:
        record["payout_rate"] = result.rate.payout
    if result.assessment:
        dv = list(deviation_rows(result.assessment.deviation))
        record["review"] = assessment_record(result.assessment) | {"dv": dv}
    if explain:
        margin = result.margin
        record["margin"] = vars(margin) | {
            key: _trigger(getattr(margin, key)) for key in ("more_lapses", "fewer_lapses")
        }
        for cell, row in zip(record["cells"], result.durations.rows, strict=True):
            cell["cash_flows"] = {name: flow_records(result, flows, row) for name, flows in result.measures.items()}
    return record


def _trigger(trigger: LapseTrigger | None) -> Record | None:
    return {"multiple": trigger.multiple, "rates": rate_records(trigger.rate)} if trigger else None


def _rows(results: DurationResults) -> Iterator[Record]:
    for result in results.results:
        review = result.assessment
        for band in rate_records(result.rate) or ():
            yield (
                _summary(result)
                | band
                | {"payout_rate": result.rate.payout, "rate_falls": review and review.rate_falls}
                | edition_keys(result.edition)
                | {"term": result.durations.option.term.label, "specified_protection": result.filing.protection.applies}
            )


def _summary_table(results: list[OptionResult]) -> Table:
    names = ["d1", "d2", *(["d3"] if any(result.assessment for result in results) else []), "d"]
    rows: list[Row] = []
    for result in results:
        summary = _summary(result)
        lead = [result.durations.option.key, *(summary[name] for name in names), summary["bucket"]]
        rates = [(f"{band.from_age}-{band.to_age}", band.rate) for band in result.rate.by_age]
        rates += [] if result.rate.payout is None else [("in payment", result.rate.payout)]
        for ages, reserve_rate in rates:
            rows.append([*lead, ages, Entry(reserve_rate, "strong")])
            lead = [""] * len(lead)
    durations = [number(name.upper()) for name in names]
    return Table([text("PPP"), *durations, Column("Bucket"), Column("Issue ages"), rate("Rate")], rows)


def cells_table(result: OptionResult, words: Words) -> Table:
    rows = result.durations.rows
    cells = [number(cell_text(result, row, words), 4) for row in rows]
    return Table(
        [text(""), *cells, Column(words("average"), FINE, detail=True)],
        (
            [name.upper(), *flows.duration[rows], Entry(flows.duration[rows].mean(), "strong")]
            for name, flows in result.measures.items()
        ),
    )


def _product(results: list[OptionResult], words: Words, explain: bool) -> Parts:
    spec, edition = results[0].filing.spec, results[0].edition
    yield f"{spec.currency}, priced at {percent(spec.pricing_rate)} on {spec.mortality.name}; {edition.label}"
    if edition.caveat:
        yield Text(edition.caveat, "notice")
    yield _summary_table(results)
    for result in results:
        reasons = bullets(findings.rate_reasons(result, words))
        yield Section(
            f"PPP {result.durations.option.key}", [*reasons, cells_table(result, words), cell_chart(result, words)]
        )
    assessments = [result.assessment for result in results if result.assessment]
    for _, same in groupby(assessments, lambda one: (one.deviation.rows, one.deviation.exemption)):
        group = list(same)
        deviation = group[0].deviation
        options = "; ".join(one.durations.option.key for one in group)
        issued = f", issued {deviation.cohort.issue_year}" if deviation.cohort.issue_year else ""
        review = [*dv_tests(deviation, words), *d3_outcomes(group, words), persistency_chart(deviation, words)]
        yield Section(f"Lapse review: PPP {options}{issued}", review)
    for result in results if explain else ():
        yield Section(f"Margin, PPP {result.durations.option.key}", bullets(findings.margin_lines(result, words)))
        cells = result.filing.priced.cells.each
        once_each = {(cells[row].sex, cells[row].age): row for row in result.durations.rows}
        for row in once_each.values():
            for name in result.measures:
                yield Section(f"{name.upper()} cash flows per policy issued: {cells[row]}", _flows(result, name, row))


def _flows(result: OptionResult, name: str, row: int) -> Parts:
    flows = result.measures[name]
    records = flow_records(result, flows, row)
    columns = {"t": Column("Year"), "age": Column("Age"), "in_force": number("In force", 6), "lapse": rate("Lapse")}
    amounts = [key for key in records[0] if key not in columns and any(record[key] for record in records)]
    columns |= {key: number({"pv": "PV", "time_x_pv": "Time x PV"}.get(key, key.capitalize())) for key in amounts}
    if not flows.lapses[row].any():
        del columns["lapse"]
    yield table_of(records, columns)
    timed, value = flows.timed_value[row].sum(), flows.present_value[row].sum()
    yield f"{name.upper()} = {figure(timed)} / {figure(value)} = {figure(timed / value, 4)}"


def view(results: DurationResults, explain: bool = False) -> View:
    def parts() -> Parts:
        words = Words("en")
        for filing in results.filings:
            own = results.of(filing)
            yield Section(filing.spec.name, _product(own, words, explain) if own else [words("renewals_have_no_rate")])

    def document() -> Record:
        renewed = [filing.spec.name for filing in results.filings if filing.spec.renews_to]
        records = [_record(result, explain) for result in results.results]
        return {"results": records, "year": results.year, "renewed_yearly": renewed}

    units = dict.fromkeys(("d1", "d2", "d3", "d"), FINE) | {
        "ppp": PLAIN,
        "year": PLAIN,
        "rate": RATE,
        "payout_rate": RATE,
    }
    records = Records(lambda: _rows(results), units)
    return View("Liability duration and reserve interest rate", parts, document, records, results.warnings).judged(
        results.verdict
    )
