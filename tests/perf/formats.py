"""How reading grows with the rows of each format, and what it costs to refuse a file over a limit.

    python tests/perf/formats.py [ROWS]

Each file is made and read in a process of its own. Times are the processor's, so that other work counts for little.
"""

import bz2
import gzip
import io
import lzma
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

HEADER = ["policy_id", "product", "issue_date", "status", "annual_premium", "note"]
XML = '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet Name="S"><Table>{}</Table></Worksheet>'
SHEET = "xl/worksheets/sheet1.xml"


def table(count):
    return [HEADER, *([f"P{n}", "終身壽險", f"2020-01-{n % 28 + 1:02}", "active", n + 0.5, "x"] for n in range(count))]


def text(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows).encode()


def tagged(rows, row_tag, cell):
    return "".join(f"<{row_tag}>{''.join(map(cell.format, row))}</{row_tag}>" for row in rows)


def workbook(kind, sheets):
    """Each sheet is cells as (row, column, value)."""
    import xlsxwriter
    import xlwt

    stream = io.BytesIO()
    book = xlwt.Workbook() if kind == "xls" else xlsxwriter.Workbook(stream)
    for number, cells in enumerate(sheets):
        sheet = book.add_sheet(f"S{number}") if kind == "xls" else book.add_worksheet()
        for cell in cells:
            sheet.write(*cell)
    book.save(stream) if kind == "xls" else book.close()
    return stream.getvalue()


def spread(rows):
    return [[(line, index, cell) for line, row in enumerate(rows) for index, cell in enumerate(row)]]


def as_parquet(columns):
    import pyarrow as pa
    from pyarrow import parquet

    parquet.write_table(pa.table(columns), stream := io.BytesIO())
    return stream.getvalue()


def zipped(members):
    """Each member is pieces of bytes."""
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, pieces in members.items():
            with archive.open(name, "w") as member:
                member.writelines(pieces)
    return stream.getvalue()


def dense_xlsx():
    book = zipfile.ZipFile(io.BytesIO(workbook("xlsx", [[]])))
    row = b"<row r='@'>" + b"<c><v>1</v></c>" * 99 + b'<c r="CV@"><v>1</v></c></row>'
    rows = (row.replace(b"@", b"%d" % line) for line in range(1, 310_000))
    sheet = [b"<worksheet><sheetData>", *rows, b"</sheetData></worksheet>"]
    return zipped({name: [book.read(name)] for name in book.namelist()} | {SHEET: sheet})


def page(rows):
    return f"<table>{rows}</table>".encode()


FORMATS = {
    "CSV": text,
    "CSV, a cell of two lines in each row": lambda rows: text(rows).replace(b",x\n", b',"x\ny"\n'),
    "CSV, a stray quotation mark in each row": lambda rows: text(rows).replace(b",x\n", b',"x\n'),
    "CSV, 造字 in each row": lambda rows: text(rows).decode().encode("cp950").replace(b",x\n", b",\xfa\x40\n"),
    "zip": lambda rows: zipped({"a.csv": [text(rows)]}),
    "gzip": lambda rows: gzip.compress(text(rows)),
    "bzip2": lambda rows: bz2.compress(text(rows)),
    "xz": lambda rows: lzma.compress(text(rows), preset=1),
    "Parquet": lambda rows: as_parquet({name: cells for name, *cells in zip(*rows, strict=True)}),
    "xlsx": lambda rows: workbook("xlsx", spread(rows)),
    "xls": lambda rows: workbook("xls", spread(rows)),
    "Web page": lambda rows: page(tagged(rows, "tr", "<td>{}</td>")),
    "Excel 2003 XML": lambda rows: (
        XML.format(tagged(rows, "Row", "<Cell><Data>{}</Data></Cell>")) + "</Workbook>"
    ).encode(),
}
TOO_LARGE = {
    "CSV, 31 million cells": lambda: (b"1," * 99 + b"1\n") * 310_000,
    "zip, 100 MB unpacked": lambda: zipped({"a.csv": [b"1,2\n" * 25_000_000]}),
    "gzip, 1 GB unpacked": lambda: gzip.compress(b"1,2\n" * 2_500_000) * 100,
    "bzip2, 1 GB unpacked": lambda: bz2.compress(b"1,2\n" * 250_000) * 1000,
    "xz, 1 GB unpacked": lambda: lzma.compress(b"1,2\n" * 2_500_000, preset=1) * 100,
    "Parquet, 31 million cells": lambda: as_parquet(dict.fromkeys(map(str, range(100)), (1,) * 310_000)),
    "xlsx, 14 sparse sheets": lambda: workbook("xlsx", [[(0, 0, 1), (1800, 16_383, 1)]] * 14),
    "xlsx, 31 million cells": dense_xlsx,
    "xls, 14 sparse sheets": lambda: workbook("xls", [[(0, 0, 1), (65_535, 255, 1)]] * 14),
    "Web page, 100,000 rows that span 16,000 columns": lambda: page("<tr><td colspan=16000>x<td>y" * 100_000),
    "Web page, 16,000 cells that span 100,000 rows": lambda: page("<td rowspan=0>x" * 16_000 + "<tr><td>y" * 100_000),
    "Excel 2003 XML, 100,000 rows with a far cell": lambda: XML.format(
        '<Row><Cell><Data>1</Data></Cell><Cell Index="16000"><Data>1</Data></Cell></Row>' * 100_000
    ).encode(),
}


def read(path, way):
    """Prints seconds and megabytes. A refusal's time is the whole process's, and a reading's is the best of three."""
    from rate_cli.errors import InputError
    from rate_cli.reading.formats.grid import read_grid
    from rate_cli.reading.options import ReadOptions
    from rate_cli.reading.records.batches import RecordFile

    def seconds():
        start = time.process_time()
        if way == "records":
            list(RecordFile(path, HEADER[:5], [], "issue_date", ReadOptions()).batches(HEADER[:5]))
        else:
            read_grid(path, ReadOptions())
        return time.process_time() - start

    try:
        taken = min(seconds() for _ in range(3))
        assert way != "refused"
    except InputError as error:
        assert way == "refused" and "limit" in error.cause, error
        taken = time.process_time()
    print(taken, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def apart(*arguments):
    done = subprocess.run([sys.executable, __file__, *map(str, arguments)], stdout=subprocess.PIPE, check=True)
    return list(map(float, done.stdout.split()))


def main(path, count):
    print(f"| {count:,} rows | As a small table | Over a tenth | As records | Over a tenth |\n|---|--:|--:|--:|--:|")
    for name in FORMATS:
        times = []
        for rows in (count // 10, count):
            apart("make", path, name, rows)
            times.append([apart("read", path, way)[0] for way in ("table", "records")])
        figures = (f"{large:.2f} s | {large / small:.1f} x" for small, large in zip(*times, strict=True))
        print(f"| {name} | {' | '.join(figures)} |", flush=True)
    print("\n| Refused | Time | Peak memory |\n|---|--:|--:|")
    for name in TOO_LARGE:
        apart("make", path, name, 0)
        print("| {} | {:.1f} s | {:,.0f} MB |".format(name, *apart("read", path, "refused")), flush=True)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["make", file, name, rows]:
            Path(file).write_bytes(FORMATS[name](table(int(rows))) if int(rows) else TOO_LARGE[name]())
        case ["read", file, way]:
            read(Path(file), way)
        case given:
            with tempfile.TemporaryDirectory() as folder:
                main(Path(folder, "f"), int(given[0]) if given else 50_000)
