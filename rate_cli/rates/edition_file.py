"""Reading an edition's file."""

from collections.abc import Callable
from datetime import date
from fractions import Fraction
from functools import partial
from pathlib import Path

from rate_cli.errors import read_all
from rate_cli.rates.buckets import LONG_PAY_ROW, ROWS, Four, Grid, grid_from
from rate_cli.rates.editions import Edition, Status, UpliftLimits
from rate_cli.rates.figures import parse_figure
from rate_cli.reading.formats.yaml_file import checked_yaml
from rate_cli.reading.formats.yaml_guide import KeyGuide
from rate_cli.reading.formats.yaml_tree import Fields, Node
from rate_cli.reading.tables.dates import parse_date_option
from rate_cli.units import exact, parse_currency, parse_rate, parse_year, percent

EDITION_FORMAT = 1
_FORMULA_KEYS = ("inputs", "alpha", "cap")
_LARGEST_UPLIFT = Fraction("0.01")
CURRENT_UPLIFT = UpliftLimits(Fraction("0.005"), Fraction("0.0025"))  # Point 5(2); 6(2) for CNY.
_RATES = "[2.25%, 2.25%, 2.50%, 2.50%]"
_GUIDE = KeyGuide(
    {
        "format": "1",
        "year": "2024",
        "from": "2024-07-01",
        "source": "The regulator's notice for 2024",
        "uplift": "{short_term: 0.50%, other: 0.25%}",
        "currencies": f"{{USD: {{published: {{ppp_6_plus: {_RATES}}}}}}}",
        **dict.fromkeys(("published", "reported"), f"{{ppp_6_plus: {_RATES}}}"),
        **dict.fromkeys(("published.ppp_6_plus", "ppp_6_plus"), _RATES),
        "ppp_4_to_5": "[2.00%, 2.00%, 2.25%, 2.25%]",
        "ppp_up_to_3": "[1.50%, 1.50%, 1.75%, 1.75%]",
        "inputs": "{gb10: 4.33%, x: 5.48%, b: 2.09%, cpi: 2.53%}",
        "alpha": "[0%, 0%, 0%, 0.50%]",
        "cap": "[3.75%, 3.75%, 3.75%, 3.50%]",
        "stated": "[true, false, false, true]",
    },
    {"published": "rates table", "currencies": "currency"},
    "To start from an edition that works, run `ratecli new edition`.",
)


def read_edition(path: Path, *, bundled: bool) -> list[Edition]:
    """Return the file's edition of each currency. The error for a faulty file lists all its faults."""
    with checked_yaml(path, "edition", EDITION_FORMAT, _GUIDE) as root:
        top = root.fields(("format", "year", "source", "currencies"), ("from", "uplift"))
        year = top.parse("year", parse_year, None)
        start = top.parse("from", parse_date_option, date(year or 1, 1, 1))
        if year and start.year != year:
            top["from"].report(f"{start} is not in {year}", "Correct one of them. Each year needs a file of its own.")
        shared = partial(
            Edition,
            year=start.year,
            source=top.text("source", ""),
            path=path,
            bundled=bundled,
            name=str(year),
            start=start,
            dated="from" in top,
            uplift=top.take("uplift", _uplift, CURRENT_UPLIFT),
        )
        entries = top["currencies"].entries()
        editions = read_all(lambda code: _currency(code, entries[code], shared), entries)
        for index, (edition, node) in enumerate(zip(editions, entries.values(), strict=True)):
            if edition.currency in (earlier.currency for earlier in editions[:index]):
                node.report(f"{edition.currency} is given twice", "Keep one.")
        if not editions:
            raise top["currencies"].wrong_form("no currency is given", "Add at least one.")
    return editions


def _currency(code: str, node: Node, edition: Callable[..., Edition]) -> Edition:
    currency = parse_currency(code, node.place)
    status, fields = _currency_fields(node)
    return edition(
        currency=currency,
        status=status,
        published=fields.take(status, lambda rates: _grid(rates, currency), None),
        inputs=fields.take("inputs", lambda inputs: _inputs(inputs, currency), dict[str, Fraction]()),
        alpha=fields.take("alpha", _four, None),
        cap=fields.take("cap", _four, None),
        note=fields.text("note", None),
        stated=fields.take("stated", lambda marks: tuple(map(Node.flag, _by_bucket(marks, "marks"))), None),
    )


def _inputs(node: Node, currency: str) -> dict[str, Fraction]:
    entries = node.entries()
    return dict(read_all(lambda name: parse_figure(name, entries[name].text(), currency, entries[name].place), entries))


def _currency_fields(node: Node) -> tuple[Status, Fields]:
    """Return the status, which is the key that holds the rates, and the currency's fields."""
    entries = node.entries()
    if "reported" not in entries:
        return "published", node.fields(("published",), (*_FORMULA_KEYS, "note"))
    for key in ("published", *_FORMULA_KEYS):
        if key in entries:
            entries[key].report(f"an edition with `reported` rates has no `{key}`", "Remove it.")
    return "reported", node.fields(("reported",), ("stated", "note", *entries.keys() & {"published", *_FORMULA_KEYS}))


def _uplift(node: Node) -> UpliftLimits:
    fields = node.fields(UpliftLimits._fields)
    return UpliftLimits(*(fields.take(key, _uplift_limit, Fraction(0)) for key in UpliftLimits._fields))


def _uplift_limit(node: Node) -> Fraction:
    limit = exact(node.parse(parse_rate))
    if not 0 <= limit <= _LARGEST_UPLIFT:
        raise node.wrong_form(f"{percent(limit)} is out of range", f"Give 0% to {percent(_LARGEST_UPLIFT)}.")
    return limit


def _grid(node: Node, currency: str) -> Grid:
    """Return all three rows. The lower ones follow from the first, so those that are typed in are a check on it."""
    rows = node.fields((LONG_PAY_ROW,), ROWS)
    typed = {row: rows.take(row, _four, ()) for row in rows}
    rows.stop_if_faulty(LONG_PAY_ROW)
    grid = grid_from(typed[LONG_PAY_ROW], currency)
    for row, rates in typed.items():
        if rates and (expected := grid[row]) != rates:
            should = f"it would be {', '.join(map(percent, expected))}" if expected else f"{currency} has no such row"
            rows[row].report(f"this row does not follow from {LONG_PAY_ROW}: {should}", "Check both for a slip.")
    return grid


def _by_bucket(node: Node, what: str) -> list[Node]:
    items = node.items()
    if len(items) != 4:
        raise node.wrong_form(f"4 {what} are needed and there are {len(items)}", "Give one for each duration bucket.")
    return items


def _four(node: Node) -> Four:
    return tuple(exact(item.parse(parse_rate)) for item in _by_bucket(node, "rates"))
