"""`table`: the edition's table, the formula's beside it, and the steps between."""

from collections.abc import Iterator, Sequence

from rate_cli.rates.buckets import BUCKETS, LONG_PAY_ROW, ROWS, Four, Grid
from rate_cli.rates.currencies import RATIOS
from rate_cli.rates.editions import Edition
from rate_cli.rates.figures import SET_BY_USER
from rate_cli.rates.formula import DURATION_WEIGHTS, short_rate_ratio
from rate_cli.rates.rate_table import RateTable
from rate_cli.reporting.printing.screen import FAINT, NOTICE, STRONG, Cell, Screen
from rate_cli.reporting.printing.view import Record, View
from rate_cli.reporting.views.editions import edition_keys
from rate_cli.units import ROC_OFFSET, percent

NOT_LAW = "There is no edition for this year: this is the formula's result, not the law."
INFERRED = "~ No source states this rate; it is inferred from the changes reported between years."


def floats(rates: Four | None) -> list[float] | None:
    return [float(rate) for rate in rates] if rates else None


def grid_record(grid: Grid | None) -> Record | None:
    return grid and {row: floats(rates) for row, rates in grid.items()}


def long_pay_cells(edition: Edition) -> list[Cell]:
    stated = edition.stated or (True,) * len(BUCKETS)
    return [
        (percent(rate) + (" " if sure else "~"), STRONG) for rate, sure in zip(edition.long_pay, stated, strict=True)
    ]


def table_document(table: RateTable) -> Record:
    return {
        "currency": table.currency,
        "year": table.year,
        "inputs": table.inputs,
        "vasicek": None,
        "k": floats(tuple(step.k for step in table.steps)),
        "formula": grid_record(table.formula),
        "published": grid_record(table.published),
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


def _differs(table: RateTable) -> bool:
    return bool(table.formula and table.published and table.formula != table.published)


def draw_table(screen: Screen, table: RateTable) -> None:
    edition, year = table.edition, str(table.year)
    name = edition.name if edition else year
    start = f", from {edition.start}" if edition and name not in (year, str(edition.start)) else ""
    screen.heading(f"{table.currency} reserve rates for {name} (ROC {table.year - ROC_OFFSET}){start}")
    if edition is None:
        screen.say(NOT_LAW, NOTICE)
    elif not edition.bundled:
        screen.say(f"{edition.status.capitalize()} figures are from {edition.path}.")
    if edition and edition.caveat:
        screen.say(edition.caveat, NOTICE)
    if changed := [name for name, figure in table.figures.items() if figure.origin == SET_BY_USER]:
        screen.say(f"The formula uses your {', '.join(changed)}.", NOTICE)
    for name, origin in table.term_origins.items():
        if origin != f"{table.year} edition":
            label = {"cap": "L", "previous": "Last year's rates"}.get(name, name)
            screen.say(f"{label}: {', '.join(map(percent, getattr(table.terms, name)))}, {origin}.")
    lines: list[list[Cell]] = []
    for row, label in ROWS.items():
        formula, published = (grid[row] if grid else None for grid in (table.formula, table.published))
        if edition and published:
            derived = [(f"{percent(rate)} ", STRONG) for rate in published]
            lines.append([label, edition.status, *(long_pay_cells(edition) if row == LONG_PAY_ROW else derived)])
        if formula:
            marks = [published is not None and rate != published[i] for i, rate in enumerate(formula)]
            plain = FAINT if published else STRONG
            cells = [
                (percent(r) + "*", NOTICE) if m else (percent(r) + " ", plain)
                for r, m in zip(formula, marks, strict=True)
            ]
            lines.append(["" if published else label, "formula", *cells])
        if not formula and not published:
            lines.append([label, "not allowed", *["- "] * len(BUCKETS)])
    screen.table(["Premiums", "", *(f"{bucket} " for bucket in BUCKETS)], lines, text=(0, 1), keys=2)


def draw_legend(screen: Screen, tables: Sequence[RateTable]) -> None:
    if any(table.status == "published" for table in tables):
        screen.say("The published rates are binding.")
    reported = [table.edition for table in tables if table.edition and table.edition.reported]
    if any(False in (edition.stated or ()) for edition in reported):
        screen.say(INFERRED)
    for source, note in dict.fromkeys((edition.source, edition.note) for edition in reported):
        screen.say(f"Source: {source}. {note or ''}".strip())
    if any(map(_differs, tables)):
        screen.say(
            "* The formula gives another rate. The regulator may hold last year's rate or smooth the curve,"
            " and does not print its working."
        )


def draw_steps(screen: Screen, table: RateTable) -> None:
    if not table.steps:
        return
    screen.heading(f"{table.currency}: the inputs")
    rows = [
        [name, f"{float(f.value):.6f}" if name in RATIOS else percent(f.value, 4), f.origin]
        for name, f in table.figures.items()
    ]
    screen.table(["Figure", "Value", "From"], rows, text=(0, 2))
    if {"x", "y"} <= table.figures.keys():
        screen.say(f"W' = {float(short_rate_ratio(table.figures['y'].value, table.figures['x'].value)):.6f}")
    if table.edition and table.edition.note and not table.edition.reported:
        screen.say(table.edition.note)
    steps, terms, none = table.steps, table.terms, (None,) * len(BUCKETS)
    screen.heading(f"{table.currency}: from R to the rate")
    lines = {
        "R": [percent(step.r, 4) for step in steps],
        "W_D": [f"{float(weight):.3f}" for weight in DURATION_WEIGHTS],
        "W_i": [f"{float(table.figures['w_i'].value):.6f}"] * len(BUCKETS),
        "K = W_D x W_i x R": [percent(step.k, 4) for step in steps],
        "K', to the nearest 0.25%": [percent(step.rounded) for step in steps],
        "  K steps up after": [f"+{percent(step.to_step_up, 4)}" for step in steps],
        "  K steps down after": [f"-{percent(step.to_step_down, 4)}" for step in steps],
        "alpha": list(map(percent, terms.alpha)),
        "Cap L": list(map(percent, terms.cap or none)),
        "J = min(K' + alpha, 6%, L)": [percent(step.capped) for step in steps],
        "Last year's J": list(map(percent, terms.previous or none)),
        "After the hold rule": [("held " if step.held else "") + percent(step.rate) for step in steps],
    }
    screen.table(["", *BUCKETS], [[label, *cells] for label, cells in lines.items()])
    if terms.previous is None:
        screen.say("Last year's table is not known, so the hold rule is not applied. --previous gives it.")
    screen.say("3 < PPP < 6 takes 0.25% less and PPP <= 3 takes 0.75% less, but not below zero.")


def view(tables: RateTable | Sequence[RateTable], explain: bool = False) -> View:
    listed = [tables] if isinstance(tables, RateTable) else tables

    def draw(screen: Screen) -> None:
        for table in listed:
            draw_table(screen, table)
            if explain:
                draw_steps(screen, table)
        screen.gap()
        draw_legend(screen, listed)

    def document() -> Record:
        if isinstance(tables, RateTable):
            return table_document(tables)
        return {"year": listed[0].year, "tables": [table_document(table) for table in listed]}

    warnings: list[str] = list(dict.fromkeys(warning for table in listed for warning in table.warnings))
    warnings += [f"{table.currency} {table.year}: {NOT_LAW}" for table in listed if table.edition is None]
    return View(document, lambda: (row for table in listed for row in table_rows(table)), draw, warnings)
