"""The formula's table beside the published one, and the cause of each difference."""

from collections.abc import Callable, Collection, Sequence

from rate_cli.rates.buckets import BUCKETS
from rate_cli.rates.currencies import RATIOS
from rate_cli.rates.differences import Difference, Explanation, Gap
from rate_cli.rates.formula import HOLD_WITHIN
from rate_cli.reporting.description import FINE, FINE_RATE, Column, Entry, Parts, Record, Row, Table, bullets, text

_NAMES = {"r6": "R6", "r10": "R10", "r20": "R20", "r20_plus": "R20+", "x": "X", "cpi": "CPI", "y": "Y", "w_i": "W_i"}


def input_name(key: str) -> str:
    """Return an input's name as the rule prints it."""
    return _NAMES.get(key, key)


def difference_records(explanation: Explanation | None) -> list[Record]:
    return [
        one._asdict() | {"computed": float(one.computed), "printed": float(one.printed)}
        for one in (explanation.differences if explanation else ())
    ]


def inputs_table(differences: Sequence[Difference], borrowed: Collection[str]) -> Parts:
    """Yield each computed input beside the printed one. `borrowed` are those that come wholly from an edition."""
    rows: list[Row] = []
    for one in differences:
        unit = FINE if one.input in RATIOS else FINE_RATE
        computed = "borrowed" if one.input in borrowed else float(one.computed)
        moved = Entry(one.rates_moved, "notice" if one.rates_moved else "")
        rows.append([input_name(one.input), Entry(computed, unit=unit), Entry(float(one.printed), unit=unit), moved])
    yield Table([text("Input"), Column("Computed"), Column("Printed"), Column("Rates moved")], rows)
    yield "Rates moved counts the four rates for PPP >= 6 that would change if that input alone were the printed one."


def causes(explanation: Explanation) -> Parts:
    """Yield a sentence for each cause of a difference from the published rates. The regulator is named last."""
    gaps = explanation.gaps

    def where(test: Callable[[Gap], bool]) -> str:
        buckets = [
            label for label, gap in zip(BUCKETS, gaps, strict=True) if gap.computed != gap.published and test(gap)
        ]
        return "every bucket" if len(buckets) == len(BUCKETS) else " and for ".join(buckets)

    def is_left(gap: Gap) -> bool:
        return gap.on_edition != gap.published and not gap.within_rounding

    lines = []
    if buckets := where(lambda gap: gap.computed != gap.on_printed_inputs):
        movers = sorted((one for one in explanation.differences if one.rates_moved), key=lambda one: -one.rates_moved)
        moves = ", ".join(f"{input_name(one.input)} moves {one.rates_moved}" for one in movers)
        which = f"Of the four rates, {moves}." if movers else "No one input moves a rate, but together they do."
        lines.append(f"The inputs are not the printed ones, and that changes the rate for {buckets}. {which}")
    if buckets := where(lambda gap: gap.on_printed_inputs != gap.on_edition):
        lines.append(f"Alpha, L or last year's rates are not the edition's, and that changes the rate for {buckets}.")
    if buckets := where(lambda gap: gap.within_rounding):
        lines.append(
            f"The printed inputs are rounded, and inputs that round to them give the published rate for {buckets}."
        )
    if buckets := where(lambda gap: is_left(gap) and abs(gap.on_edition - gap.published) < HOLD_WITHIN):
        lines.append(
            f"The printed inputs miss the published rate by one step for {buckets}. The regulator may have held last"
            " year's rate or smoothed the curve, and does not print that working."
        )
    if buckets := where(lambda gap: is_left(gap) and abs(gap.on_edition - gap.published) >= HOLD_WITHIN):
        lines.append(
            f"The printed inputs miss the published rate by 0.5% or more for {buckets}, which no hold explains."
            " Check the edition's figures."
        )
    yield from bullets(lines)
