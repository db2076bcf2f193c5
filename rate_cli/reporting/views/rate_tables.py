"""`table`: an edition's table, the formula's beside it, the steps between, and the history of editions."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from rate_cli.notices import Notice
from rate_cli.notices.rates import NOT_LAW
from rate_cli.rates.buckets import BUCKETS, LONG_PAY_ROW, ROWS, Four, Grid
from rate_cli.rates.currencies import RATIOS
from rate_cli.rates.differences import Explanation, explain_table
from rate_cli.rates.editions import Edition
from rate_cli.rates.figures import SET_BY_USER
from rate_cli.rates.formula import DURATION_WEIGHTS, short_rate_ratio
from rate_cli.rates.history import RateHistory
from rate_cli.rates.rate_table import RateTable
from rate_cli.reporting.charts.history import history_chart
from rate_cli.reporting.description import (
    FINE_RATE,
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
    Unit,
    Units,
    View,
    bullets,
    rate,
    text,
)
from rate_cli.reporting.views.records import (
    edition_keys,
)
from rate_cli.reporting.views.table_gaps import causes
from rate_cli.units import ROC_OFFSET, percent

TABLE_UNITS: Units = {"year": PLAIN, "published": RATE, "formula": RATE, "rate": RATE}
BUCKET_COLUMNS = [Column(bucket, RATE, marked=True) for bucket in BUCKETS]
INFERRED = "~ No source states this rate; it is inferred from the changes reported between years."


def floats(rates: Four | None) -> list[float] | None:
    return [float(rate) for rate in rates] if rates else None


def _grid_record(grid: Grid | None) -> Record | None:
    return grid and {row: floats(rates) for row, rates in grid.items()}


def _long_pay_entries(edition: Edition) -> list[Entry]:
    stated = edition.stated or (True,) * len(BUCKETS)
    return [Entry(float(r), "strong", "" if sure else "~") for r, sure in zip(edition.long_pay, stated, strict=True)]


def table_document(table: RateTable) -> Record:
    return {
        "currency": table.currency,
        "year": table.year,
        "inputs": table.inputs,
        "vasicek": None,
        "k": floats(tuple(step.k for step in table.steps)),
        "formula": _grid_record(table.formula),
        "published": _grid_record(table.published),
        **edition_keys(table.edition),
        "stated": list(table.edition.stated) if table.edition and table.edition.stated else None,
        "source": table.edition and table.edition.source,
        "alpha": floats(table.terms.alpha),
        "cap": floats(table.terms.cap),
        "previous": floats(table.terms.previous),
        "held": [step.held for step in table.steps],
        "origins": table.term_origins,
        "figures": [{"name": n, "value": float(f.value), "origin": f.origin} for n, f in table.figures.items()],
    }


def table_rows(table: RateTable) -> Iterator[Record]:
    for row in ROWS:
        formula, published = (floats(grid[row]) if grid else None for grid in (table.formula, table.published))
        for bucket, label in enumerate(BUCKETS if formula or published else ()):
            yield {
                "currency": table.currency,
                "year": table.year,
                "ppp": row,
                "bucket": label,
                "published": published and published[bucket],
                "formula": formula and formula[bucket],
                "differs": formula[bucket] != published[bucket] if formula and published else None,
                **edition_keys(table.edition),
            }


def table_title(table: RateTable) -> str:
    edition, year = table.edition, str(table.year)
    name = edition.name if edition else year
    start = f", from {edition.start}" if edition and name not in (year, str(edition.start)) else ""
    return f"{table.currency} reserve rates for {name} (ROC {table.year - ROC_OFFSET}){start}"


def edition_grid(edition: Edition) -> Parts:
    """Yield the edition's rates, which are the ones that apply, with how sure they are."""
    rows = {row: [Entry(r, "strong") for r in floats(rates) or ()] for row, rates in edition.published.items()}
    yield _grid(rows | {LONG_PAY_ROW: _long_pay_entries(edition)})
    if not edition.bundled:
        yield f"These {edition.status} rates are from {edition.path}."
    yield Text(edition.caveat, "notice") if edition.caveat else "These published rates are binding."
    if False in (edition.stated or ()):
        yield INFERRED
    if edition.reported:
        yield f"Source: {edition.source}. {edition.note or ''}".strip()


def formula_grid(table: RateTable) -> Parts:
    """Yield the formula's rates, and whatever they rest on that is not the year's edition."""
    yield _grid(
        {row: [Entry(r, "strong") for r in floats(rates) or ()] for row, rates in (table.formula or {}).items()}
    )
    if table.edition is None:
        yield Text(NOT_LAW, "notice")
    if changed := [name for name, figure in table.figures.items() if figure.origin == SET_BY_USER]:
        yield Text(f"The formula uses your {', '.join(changed)}.", "notice")
    yield from _other_terms(table)


def _other_terms(table: RateTable) -> Parts:
    for name, origin in table.term_origins.items():
        if origin != f"{table.year} edition":
            label = {"cap": "L", "previous": "Last year's rates"}.get(name, name)
            yield f"{label}: {', '.join(map(percent, getattr(table.terms, name)))}, {origin}."


def _grid(rows: Mapping[str, list[Entry]]) -> Table:
    refused = [Entry("not allowed")] * len(BUCKETS)
    return Table([text("Premiums"), *BUCKET_COLUMNS], ([label, *(rows[row] or refused)] for row, label in ROWS.items()))


def side_by_side(table: RateTable, edition: Edition, explanation: Explanation | None) -> Parts:
    """Yield the formula's rates for PPP >= 6 under the edition's, and the cause of each difference."""
    if table.long_pay == edition.long_pay:
        yield f"The formula gives the {edition.status} rates."
        return

    def marked(rates: Iterable[Fraction]) -> list[Entry]:
        pairs = zip(rates, edition.long_pay, strict=True)
        return [Entry(float(own)) if own == law else Entry(float(own), "notice", "*") for own, law in pairs]

    rows: list[Row] = [[edition.status.capitalize(), *_long_pay_entries(edition)], ["Formula", *marked(table.long_pay)]]
    if explanation and (printed := tuple(gap.on_edition for gap in explanation.gaps)) != table.long_pay:
        rows.append(["On printed inputs", *marked(printed)])
    yield Table([text("PPP >= 6"), *BUCKET_COLUMNS], rows)
    if explanation:
        yield from causes(explanation)
    else:
        yield "The edition does not print its inputs, so the cause of a difference (*) cannot be told."


def _formula_section(table: RateTable, edition: Edition) -> Section:
    is_changed = SET_BY_USER in (*(figure.origin for figure in table.figures.values()), *table.term_origins.values())
    own = formula_grid(table) if is_changed else _other_terms(table)
    title = f"{table.currency}: the formula on {'your figures' if is_changed else 'the printed inputs'}"
    return Section(title, [*own, *side_by_side(table, edition, explain_table(table))])


def working(table: RateTable) -> Parts:
    if table.steps:
        yield Section(f"{table.currency}: the inputs", _inputs(table))
        yield Section(f"{table.currency}: from R to the rate", _steps(table))


def _inputs(table: RateTable) -> Parts:
    rows = [
        (name, Entry(float(figure.value), unit=Unit("number", 6) if name in RATIOS else FINE_RATE), figure.origin)
        for name, figure in table.figures.items()
    ]
    yield Table([text("Figure"), Column("Value"), text("From")], rows)
    if {"x", "y"} <= table.figures.keys():
        yield f"W' = {float(short_rate_ratio(table.figures['y'].value, table.figures['x'].value)):.6f}"
    if table.edition and table.edition.note and not table.edition.reported:
        yield table.edition.note


def _steps(table: RateTable) -> Parts:
    steps, terms = table.steps, table.terms

    def line(label: str, values: Sequence[Fraction] | None, unit: Unit = RATE) -> Row:
        return (
            [label, *(Entry(float(value), unit=unit) for value in values)] if values else [label, *[None] * len(steps)]
        )

    rows: list[Row] = [
        line("R", [step.r for step in steps], FINE_RATE),
        line("W_D", DURATION_WEIGHTS, Unit("number", 3)),
        line("W_i", [table.figures["w_i"].value] * len(steps), Unit("number", 6)),
        line("K = W_D x W_i x R", [step.k for step in steps], FINE_RATE),
        line("K', to the nearest 0.25%", [step.rounded for step in steps]),
        line("  K steps up after", [step.to_step_up for step in steps], Unit("rate", 4, "+")),
        line("  K steps down after", [-step.to_step_down for step in steps], FINE_RATE),
        line("alpha", terms.alpha),
        line("Cap L", terms.cap),
        line("J = min(K' + alpha, 6%, L)", [step.capped for step in steps]),
        line("Last year's J", terms.previous),
        ["After the hold rule", *(Entry(float(s.rate), unit=Unit("rate", 2, "held " * s.held)) for s in steps)],
    ]
    yield Table([text(""), *map(rate, BUCKETS)], rows)
    if terms.previous is None:
        yield "Last year's table is not known, so the hold rule is not applied. --previous gives it."
    yield "3 < PPP < 6 takes 0.25% less and PPP <= 3 takes 0.75% less, but not below zero."


def view(tables: RateTable | Sequence[RateTable], explain: bool = False) -> View:
    listed = [tables] if isinstance(tables, RateTable) else tables

    def parts() -> Parts:
        for table in listed:
            yield Section(table_title(table), edition_grid(table.edition) if table.edition else formula_grid(table))
        for table in listed:
            if table.edition and table.steps:
                yield _formula_section(table, table.edition)
            yield from working(table) if explain else ()

    def document() -> Record:
        if isinstance(tables, RateTable):
            return table_document(tables)
        return {"year": listed[0].year, "tables": [table_document(table) for table in listed]}

    warnings = list(dict.fromkeys(warning for table in listed for warning in table.warnings))
    warnings += [
        Notice("no_edition", currency=table.currency, year=table.year) for table in listed if table.edition is None
    ]
    records = Records(lambda: (row for table in listed for row in table_rows(table)), TABLE_UNITS)
    return View("Reserve interest rates", parts, document, records, warnings)


def _name_keys(edition: Edition) -> Record:
    return {"currency": edition.currency, "year": edition.year, "edition": edition.name, **edition_keys(edition)}


def _edition_record(edition: Edition) -> Record:
    return _name_keys(edition) | {
        "published": _grid_record(edition.published),
        "stated": list(edition.stated) if edition.stated else None,
        "uplift": {key: float(limit) for key, limit in edition.uplift._asdict().items()},
        "source": edition.source,
        "note": edition.note,
    }


def _edition_rows(edition: Edition) -> Iterator[Record]:
    for row, rates in edition.published.items():
        for bucket, published in enumerate(rates or ()):
            stated = row == LONG_PAY_ROW and edition.stated[bucket] if edition.stated else None
            yield _name_keys(edition) | {
                "ppp": row,
                "bucket": BUCKETS[bucket],
                "rate": float(published),
                "stated": stated,
            }


def _sources(editions: list[Edition], explain: bool) -> Iterator[str]:
    sources: dict[tuple[str, str], list[Edition]] = {}
    for edition in sorted(editions, key=lambda edition: edition.start):
        sources.setdefault((edition.label, edition.source), []).append(edition)
    for (label, source), sharing in sources.items():
        notes = dict.fromkeys(edition.note for edition in sharing if explain and edition.note)
        yield " ".join([f"{label}: {source}.", *notes])


def history_view(history: RateHistory, explain: bool = False) -> View:
    every = [edition for editions in history.by_currency.values() for edition in editions]

    def parts() -> Parts:
        for currency, editions in history.by_currency.items():
            rows: list[Row] = [[e.name, str(e.start), e.status, *_long_pay_entries(e)] for e in editions]
            table = Table([text("Edition"), text("From"), text("Status"), *BUCKET_COLUMNS], rows)
            yield Section(f"{currency} reserve rates by edition, PPP >= 6", [table])
        yield from (Text(warning, "notice") for warning in history.warnings)
        if any(False in (edition.stated or ()) for edition in every):
            yield INFERRED
        yield history_chart(history)
        yield Section("Sources", bullets(_sources(every, explain)))

    return View(
        "Reserve interest rates, by edition",
        parts,
        lambda: {"editions": [_edition_record(edition) for edition in every]},
        Records(lambda: (row for edition in every for row in _edition_rows(edition)), TABLE_UNITS),
        history.warnings,
        lambda: history_chart(history),
    )
