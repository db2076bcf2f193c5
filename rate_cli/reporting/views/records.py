"""What several results say alike: the keys of a cell or an edition, figures by year, and where a file's rows went."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from rate_cli.rates.editions import Edition
from rate_cli.reporting.description import Column, Record, Table, number, text

if TYPE_CHECKING:
    from rate_cli.valuation.cells import Cell, Cells


def by_row(columns: Mapping[str, Any]) -> list[Record]:
    """Equally long arrays as records. NaN marks no such figure, and becomes null."""
    lists = [[None if item != item else item for item in values.tolist()] for values in columns.values()]
    return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]


def table_of(records: Iterable[Record], columns: Mapping[str, Column], *, keys: int = 1) -> Table:
    """A column for each of these keys of the records."""
    return Table(columns.values(), ([record[key] for key in columns] for record in records), keys=keys)


def edition_keys(edition: Edition | None) -> Record:
    return {"status": edition.status if edition else None, "from": str(edition.start) if edition else None}


def term_key(cell: "Cell") -> Record:
    """Only where the product has several terms, so that the columns of any other stay as they were."""
    return {"term": cell.option.term.years or cell.option.term_label} if cell.option.term_label else {}


def cell_keys(cell: "Cell") -> Record:
    return {"sex": cell.sex, "age": cell.age, "ppp": cell.option.length.years or cell.option.label} | term_key(cell)


def cell_title(cell: "Cell") -> str:
    return str(cell)[0].upper() + str(cell)[1:]


def year_records(cells: "Cells", row: int, columns: Mapping[str, Any]) -> list[Record]:
    term = int(cells.term[row, 0])
    return by_row({"t": cells.t[0, :term]} | {name: values[row, :term] for name, values in columns.items()})


def year_rows(cells: Iterable[Record]) -> Iterator[Record]:
    """A row for each of a cell's `years`, with the cell's other keys before it."""
    for cell in cells:
        lead = {key: value for key, value in cell.items() if key != "years"}
        yield from (lead | year for year in cell["years"])


def accounting_record(accounting: dict[str, int]) -> Record:
    left_out = {reason: count for reason, count in accounting.items() if reason != "used" and count}
    return {"rows": sum(accounting.values()), "used": accounting["used"], "left_out": left_out}


def accounting_line(accounting: dict[str, int]) -> str:
    record = accounting_record(accounting)
    reasons = "".join(f"; left out, {reason}: {count:,}" for reason, count in record["left_out"].items())
    return f"{record['rows']:,} rows; used: {record['used']:,}{reasons}."


def accounting_table(accounting: dict[str, int]) -> Table:
    record = accounting_record(accounting)
    left_out = [(f"left out: {reason}", count) for reason, count in record["left_out"].items()]
    rows = [("used", record["used"]), *left_out, ("all", record["rows"])]
    return Table([text("Rows of the file"), number("Count", 0)], rows)
