"""Reading an edition's file."""

from datetime import date
from fractions import Fraction
from pathlib import Path

from rate_cli.rates.buckets import LONG_PAY_ROW, ROWS, Four, Grid, grid_from
from rate_cli.rates.editions import Edition, Status, UpliftLimits
from rate_cli.rates.figures import parse_figure
from rate_cli.reading.formats.yaml_tree import Node, load_yaml, require_format
from rate_cli.reading.tables.dates import parse_date_option
from rate_cli.units import exact, parse_currency, parse_rate, parse_year, percent

EDITION_FORMAT = 1
_FORMULA_KEYS = ("inputs", "alpha", "cap")
_LARGEST_UPLIFT = Fraction("0.01")
CURRENT_UPLIFT = UpliftLimits(Fraction("0.005"), Fraction("0.0025"))  # Point 5(2); 6(2) for CNY.


def read_edition(path: Path, *, bundled: bool) -> list[Edition]:
    root = load_yaml(path)
    require_format(root, EDITION_FORMAT, "edition")
    top = root.fields(("format", "year", "source", "currencies"), ("from", "uplift"))
    year = top["year"].parse(parse_year)
    start = top["from"].parse(parse_date_option) if "from" in top else date(year, 1, 1)
    if start.year != year:
        raise top["from"].error(f"{start} is not in {year}", "Correct one of them. Each year needs a file of its own.")
    editions: dict[str, Edition] = {}
    for code, node in top["currencies"].entries().items():
        currency = parse_currency(code, node.place)
        if currency in editions:
            raise node.error(f"{currency} is given twice", "Keep one.")
        status, fields = _currency_fields(node)
        inputs = fields["inputs"].entries() if "inputs" in fields else {}
        editions[currency] = Edition(
            year=year,
            currency=currency,
            source=top["source"].text(),
            path=path,
            bundled=bundled,
            published=_grid(fields[status], currency),
            inputs=dict(parse_figure(name, n.text(), currency, n.place) for name, n in inputs.items()),
            alpha=_four(fields["alpha"]) if "alpha" in fields else None,
            cap=_four(fields["cap"]) if "cap" in fields else None,
            note=fields["note"].text() if "note" in fields else None,
            name=str(year),
            start=start,
            dated="from" in top,
            status=status,
            stated=tuple(item.flag() for item in _by_bucket(fields["stated"], "marks")) if "stated" in fields else None,
            uplift=_uplift(top["uplift"]) if "uplift" in top else CURRENT_UPLIFT,
        )
    if not editions:
        raise top["currencies"].error("no currency is given", "Add at least one.")
    return list(editions.values())


def _currency_fields(node: Node) -> tuple[Status, dict[str, Node]]:
    """The key that holds the rates is the status."""
    entries = node.entries()
    if "reported" not in entries:
        return "published", node.fields(("published",), (*_FORMULA_KEYS, "note"))
    for key in ("published", *_FORMULA_KEYS):
        if key in entries:
            raise entries[key].error(f"an edition with `reported` rates has no `{key}`", "Remove it.")
    return "reported", node.fields(("reported",), ("stated", "note"))


def _uplift(node: Node) -> UpliftLimits:
    fields = node.fields(UpliftLimits._fields)
    limits = {key: exact(field.parse(parse_rate)) for key, field in fields.items()}
    for key, limit in limits.items():
        if not 0 <= limit <= _LARGEST_UPLIFT:
            raise fields[key].error(f"{percent(limit)} is out of range", f"Give 0% to {percent(_LARGEST_UPLIFT)}.")
    return UpliftLimits(**limits)


def _grid(node: Node, currency: str) -> Grid:
    """The lower rows follow from the first, so those that are typed in serve as a check on it."""
    rows = node.fields((LONG_PAY_ROW,), ROWS)
    grid = grid_from(_four(rows[LONG_PAY_ROW]), currency)
    for row, row_node in rows.items():
        expected = grid[row]
        if expected != _four(row_node):
            should = f"it would be {', '.join(map(percent, expected))}" if expected else f"{currency} has no such row"
            raise row_node.error(f"this row does not follow from {LONG_PAY_ROW}: {should}", "Check both for a slip.")
    return grid


def _by_bucket(node: Node, what: str) -> list[Node]:
    items = node.items()
    if len(items) != 4:
        raise node.error(f"4 {what} are needed and there are {len(items)}", "Give one for each duration bucket.")
    return items


def _four(node: Node) -> Four:
    return tuple(exact(item.parse(parse_rate)) for item in _by_bucket(node, "rates"))
