"""One generated table, saved by other programs in many ways, gives its own figures or a refusal, and never others."""

import bz2
import csv
import gzip
import io
import lzma
import random
import zipfile
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet
import pytest
import xlsxwriter
from workbook_support import convert

from rate_cli import InputError, ReadOptions
from rate_cli.reading.records.batch_columns import Amounts
from rate_cli.reading.records.batches import RecordFile
from rate_cli.reading.records.faults import Faults
from rate_cli.reading.tables.quantities import CODE, LAPSE_RATE, MONEY, POLICY_YEAR
from rate_cli.reading.tables.table import InputTable

COLUMNS = {"product": CODE, "t": POLICY_YEAR, "lapse": LAPSE_RATE, "sum_assured": MONEY}
HEADERS = [["product", "policy_year", "lapse", "sum_assured"], ["商品", "保單年度", "脫退率", "保額"]]
RATE_UNITS = [("", 1), ("%", 100), ("‰", 1000), ("bp", 10_000), ("x100", 100)]
MONEY_UNITS = [
    ("", 1),
    ("美元", 1),
    ("元", 1),
    ("千元", 10**3),
    ("美金千元", 10**3),
    ("USD '000", 10**3),
    ("萬元", 10**4),
]
MONEY_UNITS += [("百萬元", 10**6), ("lakh", 10**5)]


@dataclass
class Made:
    """`head` is the header's rows, with None under or beside a merged cell."""

    figures: dict
    title: str
    head: list
    merges: list
    records: list


def generate(rng):
    count = rng.randint(2, 9)
    lapses = [Decimal(rng.randint(120, 1900)) / 10_000 for _ in range(count)]
    amounts = [Decimal(rng.randint(1, 900) * 10_000) for _ in range(count)]
    (rate_unit, rate_size), (money_unit, money_size) = rng.choice(RATE_UNITS), rng.choice(MONEY_UNITS)
    names, units = list(rng.choice(HEADERS)), ["", "", rate_unit, money_unit]
    bracketed = [f"{name}({unit})" if unit else name for name, unit in zip(names, units, strict=True)]
    title, merges = "", []
    match rng.choice(["brackets", "title", "row of units", "merged down", "stacked", "bilingual"]):
        case "brackets":
            head = [bracketed]
        case "title":
            head, title = [names], f"保單明細 單位：{'、'.join(filter(None, units)) or '件'}"
        case "row of units":
            head = [names, units] if any(units) else [names]
        case "merged down":
            head, merges = [bracketed, [None] * 4], [(0, column, 1, column) for column in range(4)]
        case "stacked":
            head = [[*names[:2], "實際", None], [None, None, *bracketed[2:]]]
            merges = [(0, 0, 1, 0), (0, 1, 1, 1), (0, 2, 0, 3)]
        case "bilingual":
            head = [HEADERS[names == HEADERS[0]], bracketed]
    records = [
        ["終身壽險", year, float(lapse * rate_size), float(amount / money_size)]
        for year, (lapse, amount) in enumerate(zip(lapses, amounts, strict=True), 1)
    ]
    figures = {
        "t": list(range(1, count + 1)),
        "lapse": list(map(float, lapses)),
        "sum_assured": list(map(float, amounts)),
    }
    return Made(figures, title, head, merges, records)


def sheet_rows(made):
    return [*([[made.title]] if made.title else []), *made.head, *made.records]


def by_openpyxl(made, rng):
    book, top = openpyxl.Workbook(), bool(made.title) + 1
    for row in sheet_rows(made):
        book.active.append(row)
    for first, left, last, right in made.merges:
        book.active.merge_cells(None, top + first, left + 1, top + last, right + 1)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def by_xlsxwriter(made, rng):
    with xlsxwriter.Workbook(stream := io.BytesIO(), {"in_memory": True}) as book:
        sheet, top, left = book.add_worksheet(), rng.choice([0, 2]), rng.choice([0, 1])
        for first, start, last, end in made.merges:
            below = top + bool(made.title)
            sheet.merge_range(below + first, left + start, below + last, left + end, "")
        for index, row in enumerate(sheet_rows(made)):
            sheet.write_row(top + index, left, row)
    return stream.getvalue()


def flat_header(made):
    return [" ".join(filter(None, cells)) for cells in zip(*made.head, strict=True)]


def by_pyarrow(made, rng):
    """Parquet has no place for a title, so the unit line goes into a header."""
    names = flat_header(made)
    stated = made.title.partition("：")[2].split("、")
    for index, units in ((2, RATE_UNITS), (3, MONEY_UNITS)):
        names[index] += "".join(f"({unit})" for unit, _ in units if unit and unit in stated)
    table = pa.table(dict(zip(names, map(list, zip(*made.records, strict=True)), strict=True)))
    pyarrow.parquet.write_table(table, stream := io.BytesIO(), row_group_size=rng.choice([1, 100]))
    return stream.getvalue()


def by_pandas(made, rng):
    levels = [[cell or "" for cell in row] for row in made.head]
    frame = pd.DataFrame(made.records, columns=pd.MultiIndex.from_arrays(levels))
    text = frame.to_html(index=rng.random() < 0.3, float_format="{:.10g}".format)
    if made.title:
        text = rng.choice(
            [f"<h3>{made.title}</h3>{text}", text.replace("<thead>", f"<caption>{made.title}</caption><thead>")]
        )
    encoding = rng.choice(["utf-8", "cp950"])
    return f'<html><meta charset="{encoding.replace("cp950", "big5")}">{text}</html>'.encode(
        encoding, "xmlcharrefreplace"
    )


def by_csv(made, rng):
    csv.writer(stream := io.StringIO(), delimiter=rng.choice(",\t")).writerows(sheet_rows(made))
    encodings = ["utf-8", "utf-8-sig", "utf-16", "gb18030", *([] if "‰" in stream.getvalue() else ["cp950"])]
    return stream.getvalue().encode(rng.choice(encodings))


def zipped(content):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("資料.dat", content)
    return stream.getvalue()


def as_a_small_table(path):
    table = InputTable.read(path, COLUMNS, list(COLUMNS), ReadOptions())
    return {"t": table.wholes("t"), "lapse": table.numbers("lapse"), "sum_assured": table.numbers("sum_assured")}


def as_records(path):
    file = RecordFile(path, list(COLUMNS), (), "t", ReadOptions())
    amounts = Amounts(file, "sum_assured", MONEY, faults := Faults(file.grid))
    found = [amounts(batch) for batch in file.batches(["t", "sum_assured"], ["sum_assured"], None)]
    faults.raise_any()
    return {"sum_assured": np.concatenate(found).tolist()}


def outcomes(path, made):
    for read in (as_a_small_table, as_records):
        try:
            found = read(path)
        except InputError:
            yield "refused"
        else:
            assert found == {name: pytest.approx(made.figures[name], rel=1e-9) for name in found}, (path, made)
            yield "read"


@pytest.mark.parametrize("writer", [by_openpyxl, by_xlsxwriter, by_pyarrow, by_pandas, by_csv])
def test_the_same_figures_or_a_refusal(writer):
    counts = Counter()
    for seed in range(80):
        made = generate(rng := random.Random(seed))
        pack = rng.choice([bytes, bytes, zipped, gzip.compress, bz2.compress, lzma.compress])
        (path := Path(f"{seed}.dat")).write_bytes(pack(writer(made, rng)))
        counts.update(outcomes(path, made))
    # Refusing everything would pass too, and two of the units are odd on purpose.
    assert counts["read"] > counts["refused"] > 0


@pytest.mark.long
@pytest.mark.parametrize("form", ["xls", "html", "csv:Text - txt - csv (StarCalc):44,34,76"], ids=lambda form: form[:4])
def test_as_libreoffice_saves_them(form):
    tables = {seed: generate(random.Random(seed)) for seed in range(12)}
    for seed, made in tables.items():
        Path(f"{seed}.xlsx").write_bytes(by_openpyxl(made, None))
    convert([f"{seed}.xlsx" for seed in tables], form, "saved")
    counts = Counter(outcome for path in Path("saved").iterdir() for outcome in outcomes(path, tables[int(path.stem)]))
    assert counts.total() == 24
    assert counts["read"] > counts["refused"]
