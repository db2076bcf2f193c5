"""Reserves that the user gives for a profit test: a list, or a table by cell and policy year."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.errors import InputError, first_few
from rate_cli.notices import Notice
from rate_cli.reading.options import ReadOptions
from rate_cli.surplus.subjects import subject_of
from rate_cli.units import parse_number, plain
from rate_cli.valuation.cells import Cells
from rate_cli.valuation.pricing import Priced

_LIST = re.compile(r"[-+\d.,%eE ]+")
_LIKELY_RATIO = 8  # To the policy values, either way. Tables for other sums assured are ten times out, or more.


@dataclass(frozen=True)
class OwnReserve:
    """`values` are the basic policy's, by (cell, year), at each year's end. They come from `path`, or are `listed`.

    `states_sum` is true where the file says which sum assured its figures are for.
    """

    values: Floats
    path: Path | None = None
    listed: tuple[float, ...] = ()
    notices: tuple[Notice, ...] = ()
    states_sum: bool = False


def is_list(given: str) -> bool:
    return bool(_LIST.fullmatch(plain(given)))


def read_own_reserve(given: str | Path | Sequence[float], priced: Priced, options: ReadOptions) -> OwnReserve:
    if isinstance(given, str) and is_list(given):
        own = _listed(plain(given).split(","), priced.cells)
    elif isinstance(given, str | Path):
        own = _from_file(Path(given), priced.cells, options)
    else:
        own = _listed(given, priced.cells)
    theirs, ours = (np.abs(each * priced.projection.continuing).sum() for each in (own.values, priced.policy_value))
    what, least = "policy values", 1 / _LIKELY_RATIO
    if not ours:
        what, least, ours = "premiums", 0, priced.gross.sum()
    if not theirs or least < theirs / ours < _LIKELY_RATIO:
        return own
    if not own.states_sum:
        where = "Put" if own.path else "Give them in a file with `t` and `reserve`, and put"
        raise InputError(
            str(own.path or "--reserve"),
            f"these reserves are {theirs / ours:,.3g} times the {what}, so they may be for another sum assured than"
            f" the spec's {priced.cells.spec.sum_assured:,.12g}",
            f"{where} their sum assured in a line above the header, like `Per 10000 sum assured`.",
        )
    notice = Notice("reserve_out_of_scale", path=own.path, ratio=theirs / ours, what=what)
    return replace(own, notices=(*own.notices, notice))


def _listed(given: Sequence[str | float], cells: Cells) -> OwnReserve:
    if any("%" in str(item) for item in given):
        raise InputError("--reserve", "a reserve is an amount, not a share", "Give amounts, like 400,800.")
    figures = tuple(parse_number(item, "--reserve") for item in given)
    values = np.zeros(cells.live.shape)
    if figures == (0,):
        return OwnReserve(values, listed=figures)
    if len(cells) > 1:
        cause = f"a list is for one cell, and {len(cells)} are tested"
        raise InputError(
            "--reserve", cause, "Choose one cell, or give a file with `sex`, `age`, `ppp`, `t` and `reserve`."
        )
    years = cells.t.size - 1
    # One figure more may be the start's or the end's, and only a last zero means the same either way.
    if len(figures) != years and figures[years:] != (0,):
        cause = f"it has {len(figures)} figures, and a term of {years + 1} years needs {years}"
        fix = "Give one for the end of each year but the last, with none for time 0, and no thousands separators."
        raise InputError("--reserve", cause, fix)
    values[0, :years] = figures[:years]
    return OwnReserve(values, listed=figures)


def _from_file(path: Path, cells: Cells, options: ReadOptions) -> OwnReserve:
    from rate_cli.filing.company_table_file import read_company_table  # Most tests name no such file.
    from rate_cli.filing.comparison import Matching

    assured = cells.spec.sum_assured
    subject = {**subject_of([cells.spec]), "sum_assured": [f"{assured:.12g}"]}
    table = read_company_table(path, ("reserve",), (), options, "", subject=subject)
    if len(table.covers) > 1:
        cause = f"its columns are for different sums assured ({first_few(f'{per:,}' for per in table.covers)})"
        raise InputError(str(path), cause, "Put them all on one.")
    terms = {None, *(cell.option.term.label for cell in cells.each), *map(str, cells.term[:, 0].tolist())}
    if not terms & {row.term for row in table.rows}:
        cause = f"its reserves are for the term {table.rows[0].term}, which no cell tested has"
        raise InputError(str(path), cause, "Give this product's reserves, or write the term as the spec does.")
    matching = Matching(table, cells.spec, list(dict.fromkeys(cells.each)))
    found = matching.figures("reserve")
    values = np.array([[found.get((cell, t), np.nan) for t in cells.t[0].tolist()] for cell in cells.each])
    held = cells.t < cells.term
    if (missing := np.isnan(values) & held).any():
        fix = "Give one for the end of each year but the last. `age` is the issue age."
        raise InputError(str(path), f"it has no reserve for {cells.describe_first(missing)}", fix)
    figures = dict(zip(table.rows, table.figures["reserve"], strict=True))
    if stray := [row.line for row, why in matching.unmatched if why == Matching.OUTSIDE and figures[row]]:
        cause = f"it has reserves outside the term (line {first_few(stray)}), so its years may not be the spec's"
        raise InputError(str(path), cause, "Number the years so that 1 is the end of the first, or remove those rows.")
    per = table.covers[0] if table.covers else assured
    scaled = np.where(held, values, 0) * cells.sum_assured / per
    return OwnReserve(scaled, path, notices=table.notices, states_sum=bool(table.covers))
