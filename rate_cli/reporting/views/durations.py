"""`duration`: D1, D2, D3 and the rate for each payment period."""

from collections.abc import Iterator
from itertools import groupby

from rate_cli.arrays import Floats, Ints
from rate_cli.experience.results import DurationResults, OptionResult
from rate_cli.filing.durations import CashFlows
from rate_cli.filing.margins import LapseTrigger
from rate_cli.products.clauses import EVENT_TIMES
from rate_cli.rates.buckets import BUCKETS
from rate_cli.reporting.printing.screen import NOTICE, STRONG, Screen
from rate_cli.reporting.printing.view import Record, View
from rate_cli.reporting.views.cell_years import year_records
from rate_cli.reporting.views.editions import edition_keys
from rate_cli.reporting.views.lapse_review import (
    assessment_record,
    deviation_rows,
    draw_assessments,
    draw_deviation,
    rate_records,
)
from rate_cli.reporting.wording import findings
from rate_cli.reporting.wording.words import Words
from rate_cli.units import figure, percent


def measures(result: OptionResult) -> dict[str, CashFlows]:
    flows = {"d1": result.filing.d1, "d2": result.filing.d2}
    return flows | {"d3": result.assessment.flows} if result.assessment else flows


def cell_records(result: OptionResult) -> list[Record]:
    durations = {name: flows.duration.tolist() for name, flows in measures(result).items()}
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
            cell["cash_flows"] = {name: flow_records(result, flows, row) for name, flows in measures(result).items()}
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
                | {"term": result.durations.option.term.label}
            )


def _draw_product(screen: Screen, results: list[OptionResult], words: Words) -> None:
    spec = results[0].filing.spec
    screen.heading(spec.name)
    screen.say(
        f"{spec.currency}, priced at {percent(spec.pricing_rate)} on {spec.mortality.name}; {results[0].edition.label}"
    )
    if caveat := results[0].edition.caveat:
        screen.say(caveat, NOTICE)
    names = ["d1", "d2", *(["d3"] if any(result.assessment for result in results) else [])]
    rows = []
    for result in results:
        summary = _summary(result)
        lead = [result.durations.option.key, *(figure(summary[name]) for name in [*names, "d"]), summary["bucket"]]
        for index, band in enumerate(result.rate.by_age):
            ages = f"{band.from_age}-{band.to_age}"
            rows.append([*([""] * len(lead) if index else lead), ages, (percent(band.rate), STRONG)])
        if result.rate.payout is not None:
            rows.append([*[""] * len(lead), "in payment", (percent(result.rate.payout), STRONG)])
    screen.table(["PPP", *map(str.upper, names), "D", "Bucket", "Issue ages", "Rate"], rows)
    for result in results:
        screen.say(f"PPP {result.durations.option.key}", STRONG)
        for reason in findings.rate_reasons(result, words):
            screen.say(reason, bullet="- ")
        cells = cell_records(result)
        screen.table(
            ["", *(f"{cell['sex']} {cell['age']}" for cell in cells)],
            [[name.upper(), *(figure(cell[name], 4) for cell in cells)] for name in measures(result)],
        )
    assessments = [result.assessment for result in results if result.assessment]
    for _, same in groupby(assessments, lambda one: (one.deviation.rows, one.deviation.exemption)):
        group = list(same)
        options = "; ".join(one.durations.option.key for one in group)
        issued = f", issued {year}" if (year := group[0].deviation.cohort.issue_year) else ""
        screen.heading(f"Lapse review: PPP {options}{issued}")
        draw_deviation(screen, group[0].deviation, words)
        draw_assessments(screen, group, words)


def _draw_working(screen: Screen, result: OptionResult, words: Words) -> None:
    screen.heading(f"Margin, PPP {result.durations.option.key}")
    for line in findings.margin_lines(result, words):
        screen.say(line, bullet="- ")
    cells = result.filing.priced.cells.each
    titles = {"in_force": "In force", "pv": "PV", "time_x_pv": "Time x PV"}
    for row in {cells[row][:2]: row for row in result.durations.rows}.values():
        for name, flows in measures(result).items():
            screen.heading(f"{name.upper()} cash flows per policy issued: {cells[row]}")
            records = flow_records(result, flows, row)
            money = [key for key in list(records[0])[4:] if any(record[key] for record in records)]
            lapse = ["lapse"] if flows.lapses[row].any() else []
            screen.table(
                [titles.get(key, key.capitalize()) for key in ("year", "age", "in_force", *lapse, *money)],
                [
                    [
                        str(r["t"]),
                        str(r["age"]),
                        figure(r["in_force"], 6),
                        *(percent(r[k]) for k in lapse),
                        *(figure(r[k]) for k in money),
                    ]
                    for r in records
                ],
                text=(),
            )
            timed, value = flows.timed_value[row].sum(), flows.present_value[row].sum()
            screen.say(f"{name.upper()} = {figure(timed)} / {figure(value)} = {figure(timed / value, 4)}")


def view(results: DurationResults, explain: bool = False) -> View:
    def draw(screen: Screen) -> None:
        words = Words("en")
        for group in results.by_product:
            _draw_product(screen, group, words)
            for result in group if explain else ():
                _draw_working(screen, result, words)

    def document() -> Record:
        return {"results": [_record(result, explain) for result in results.results], "year": results.year}

    return View(document, lambda: _rows(results), draw, results.warnings)
