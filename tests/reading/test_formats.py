"""Each format gives the figures that are meant, reports what it passes over, or is refused. All data is made up."""

import bz2
import csv
import gzip
import io
import lzma
import re
import zipfile
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

import openpyxl
import pyarrow as pa
import pytest
import xlwt
from pyarrow import parquet
from support import ROOT, advised, as_json, refusal, run, write

from rate_cli import InputError
from rate_cli.reading.formats import rows as limits
from rate_cli.reading.formats import sheet_scan
from rate_cli.reading.formats.grid import read_grid
from rate_cli.reading.market.market_files import read_market_file
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.records import batches, text_blocks
from rate_cli.reading.records.record_dates import DateParser
from rate_cli.reading.tables.quantities import CODE
from rate_cli.reading.tables.table import InputTable

FILES = ROOT / "tests" / "files" / "records"
AS_OF = "--as-of=2026-11-30"
XML = '<?xml version="1.0"?><Workbook xmlns="{0}" xmlns:ss="{0}">{{}}</Workbook>'.format(
    "urn:schemas-microsoft-com:office:spreadsheet"
)
ROWS = [["product", "issue_date", "ppp", "note"], *([f"P{n}", "2020-01-02", "6", "x"] for n in range(40))]
PRODUCTS = [row[0] for row in ROWS[1:]]


@cache
def valued(name, *options):
    return run("value", FILES / name, "--project", FILES / "ratecli.yaml", AS_OF, "--format=csv", *options).stdout


def saved(content, name="f"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return Path(name)


def grid_of(file, **options):
    return read_grid(Path(file), ReadOptions(**options))


def cells(file):
    return [row.cells for row in grid_of(file).rows]


def small(file, name="product"):
    return InputTable.read(Path(file), {name: CODE, "issue_date": CODE}, [name], ReadOptions()).text(name)


def large(file, name="product"):
    records = batches.RecordFile(Path(file), [name, "issue_date"], [], "issue_date", ReadOptions())
    return [cell for batch in records.batches([name]) for cell in batch.columns[name].to_pylist()]


@pytest.fixture(params=[small, large])
def column(request, monkeypatch):
    monkeypatch.setattr(text_blocks, "BLOCK_BYTES", 150)
    monkeypatch.setattr(batches, "_PAGE_ROWS", 10)
    return request.param


def text(rows=ROWS, **changes):
    """With `P3="x"`, that row's note is x."""
    return "".join(",".join([*row[:-1], changes.get(row[0], row[-1])]) + "\n" for row in rows)


def html(rows):
    return "<table>" + "".join("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in rows) + "</table>"


def zipped(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def book(form, *sheets, number_format="General"):
    """The numbers have that format."""
    if form == "xml":
        style = f"<Style ss:ID='s'><NumberFormat ss:Format='{number_format.replace('<', '&lt;')}'/></Style>"
        cell = '<Cell ss:StyleID="s"><Data ss:Type="{}">{}</Data></Cell>'.format
        tables = (
            "".join(f"<Row>{''.join(cell('String' if c == str(c) else 'Number', c) for c in r)}</Row>" for r in rows)
            for rows in sheets
        )
        body = "".join(f'<Worksheet ss:Name="S{n}"><Table>{t}</Table></Worksheet>' for n, t in enumerate(tables))
        return saved(XML.format(f"<Styles>{style}</Styles>{body}"))
    if form == "html":
        return saved("".join(map(html, sheets)))
    workbook = xlwt.Workbook() if form == "xls" else openpyxl.Workbook()
    style = xlwt.easyxf(num_format_str=number_format)
    for number, rows in enumerate(sheets):
        sheet = workbook.add_sheet(f"S{number}") if form == "xls" else workbook.create_sheet(f"S{number}")
        for line, row in enumerate(rows):
            for index, value in enumerate(row):
                if form == "xls":
                    sheet.write(line, index, value, style)
                else:
                    sheet.cell(line + 1, index + 1, value).number_format = number_format
    workbook.save("f")
    return Path("f")


def changed(file, part, old, new):
    with zipfile.ZipFile(file) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return saved(zipped(parts | {part: re.sub(old, new, parts[part])}))


@pytest.mark.parametrize(
    "name",
    [
        *(
            "merged-header/mh.html",
            "merged-header/s4.xml",
            "full-figure/xnum.xls",
        ),
        *("big5-zip/z1.zip", "big5-zip/z3.zip"),
        *("unused-column/eudc.csv", "unused-column/inch.csv", "unused-column/ml.csv"),
    ],
)
def test_the_same_book_in_another_form(name):
    assert valued(name) == valued("base.csv")


@pytest.mark.parametrize(
    ("name", "same", "options"),
    [
        ("unit-in-caption/k_caption.xls", "unit-in-caption/k_row.xls", ("--column=additions=none",)),
        ("time-zone/tz4.csv", "time-zone/tz1.csv", ("--time-zone=Asia/Taipei",)),
        ("1904/fmtNone_1904.xlsx", "base.csv", ("--date-origin=excel1904",)),
    ],
)
def test_books_that_are_alike(name, same, options):
    assert valued(name, *options) == valued(same, *options)


@pytest.mark.parametrize(
    ("name", "same"),
    [
        ("full-figure/rd.html", "full-figure/rd.xlsx"),
        ("no-cell-reference/led_nor.xlsx", "no-cell-reference/led.xlsx"),
        ("literal-percent/literal.xlsx", "literal-percent/true.xlsx"),
    ],
)
def test_tables_that_are_alike(name, same):
    assert cells(FILES / name) == cells(FILES / same)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("big5-zip/z2.zip", "several files ('扣款成功.csv', '扣款失敗.csv')"),
        ("damaged/d.bz2", "damaged"),
        ("damaged/crc.parquet", "checksum"),
        ("1904/fmtNone_1904.xlsx", "--date-origin excel1904 for 2019-01-03"),
        ("limits/sp29x.xlsx", "30,000,000 cells"),
    ],
)
def test_books_that_are_refused(name, cause):
    assert cause in " ".join(refusal("value", FILES / name, "--project", FILES / "ratecli.yaml", AS_OF).split())


def test_the_first_cohort_under_a_merged_header_fails_the_check():
    run("dv", FILES / "merged-header/rs_e.xls", "--check", code=1)


def test_a_sheet_with_one_record_is_refused():
    command = ["persistency", FILES / "one-row-sheet/paged.xlsx", AS_OF]
    message = refusal(*command)
    assert "'Sheet2' has no header" in message
    assert "These are not read: 'Sheet2'" in run(*command, *advised(message)).stderr


def test_a_value_in_a_table_of_its_own_is_read():
    file = FILES / "one-row-sheet/nested.xls"
    assert large(file, "policy_loan")[0] == "1000"
    assert "inside a cell" in run("persistency", file, AS_OF).stderr


def test_two_currency_columns_must_agree():
    file = FILES / "two-currency-columns/extra2.csv"
    rows = as_json("persistency", file, AS_OF)["rows"]
    other = saved(file.read_text(encoding="utf-8").replace("台幣", "美元", 1))
    assert "--column currency=" in " ".join(refusal("persistency", other, AS_OF).split())
    assert as_json("persistency", other, AS_OF, "--column=currency=currency")["rows"] == rows


@pytest.mark.parametrize("form", ["xlsx", "xls", "xml"])
@pytest.mark.parametrize(
    ("number_format", "meant"),
    [
        ("0.0%", "80%"),
        ('0.0"%"', "0.8%"),
        (r"0.0\%;\-0.0\%;0", "0.8%"),
        ('0.0" ‰"', "0.08%"),
        ("0.0_%", "0.8"),
        ('[$NT$-404]#,##0.0"元"', "0.8"),
        ('0.0"千元"', "800"),
        ('#,##0,"千元"', "0.8"),
        (r'0\.0,"萬"', "0.8"),
        ("#,##0,,", "0.8"),
        ('0,"萬"', None),
        ('[<1]0.0"‰";0"%"', None),
    ],
)
def test_number_formats(form, number_format, meant):
    file = book(form, [["product", "issue_date", "ppp"], ["A", "2020-01-02", 0.8]], number_format=number_format)
    assert small(file) == ["A"]
    if meant:
        assert small(file, "ppp") == [meant]
    else:
        with pytest.raises(InputError, match="General format"):
            small(file, "ppp")


@pytest.mark.parametrize("form", ["xlsx", "xls", "xml"])
def test_a_scale_in_both_format_and_title_is_not_applied_twice(form, column):
    rows = [["單位：千元"], ["product", "issue_date", "ppp"], ["A", "2020-01-02", 5000]]
    with pytest.raises(InputError, match="names a scale too"):
        column(book(form, rows, number_format="#,##0,"), "ppp")


@pytest.mark.parametrize(
    ("cell", "meant"),
    [
        ('x:num="1234.5">NT$1,235', "1234.5"),
        ('x:num="0.8">0.8%', "0.8%"),
        ('sdval="0.0245">2,5%', "2.45%"),
        ("sdval='0.84' sdnum='1033;0;0.0\"‰\"'>0.8‰", "0.084%"),
        ('x:num="43468">20190103', "20190103"),
        ('x:num="12">0012', "0012"),
        (">5<comment>7</comment>", "5"),
        (">100<br>200", "100\n200"),
        ('><table><tr><td x:num="2.45">2</table>', "2.45"),
    ],
)
def test_the_figure_of_a_pages_cell(cell, meant):
    assert cells(saved(f"<table><tr><td>a<td>b<tr><td>1<td {cell}</table>"))[1] == ["1", meant]


@pytest.mark.parametrize(
    "page",
    [
        "<table><thead><tr><th rowspan=9>a<th rowspan=0>b</thead><tr><td>1<td>2</table>",
        "<table><tr><th rowspan=2>a<th rowspan=2>b<tr><tr><td rowspan=2>1<td rowspan=2>2<tr></table>",
    ],
)
def test_spans_end_where_they_should(page):
    assert cells(saved(page)) == [["a", "b"], ["1", "2"]]


@pytest.mark.parametrize(
    "page",
    [
        "<h2>單位：千元</h2>{}",
        "<body>單位：<b>千元</b><br>{}",
        "<table><tr><td>單位：千元</table><p>{}",
        "<table><tr><td>單位：千元<tr><td>{}</table>",
        "<table><tr><td><table><tr><td>單位：千元</table>{}</table>",
    ],
)
def test_text_above_a_pages_table_is_its_title(page, column):
    file = saved(page.format(html(ROWS)))
    assert cells(file)[:2] == [["單位：千元"], ROWS[0]]
    assert column(file) == PRODUCTS


def test_a_table_in_a_cell_is_no_value(column):
    file = saved(html([*ROWS, ["Z", "2020-01-02", html([[1, 2]]), ""]]))
    assert column(file) == [*PRODUCTS, "Z"]
    with pytest.raises(InputError, match="a table of its own"):
        column(file, "ppp")


@pytest.mark.parametrize("form", ["xlsx", "xls", "xml", "html"])
def test_sheets_that_are_passed_over(form):
    notes = [["Made in 2024, for 1,000 policies"], ["Second line"]]
    grid = grid_of(book(form, ROWS, notes, [["Policies", 40]], [[1], [2]]))
    assert [notice.facts["sheets"] for notice in grid.notices] == ["'3', '4'" if form == "html" else "'S2', 'S3'"]
    for record in (ROWS[1], [",".join(ROWS[1])]):
        with pytest.raises(InputError, match="a row like the records"):
            grid_of(book(form, ROWS, [record]))


def test_members_that_are_passed_over():
    grid = grid_of(saved(zipped({"a.csv": text(), "說明.csv": text(), "readme.txt": "Made in 2024, by hand"})))
    assert [notice.facts["names"] for notice in grid.notices] == ["'說明.csv'"]
    Path("book").mkdir()
    for name in ("a", "_b"):
        parquet.write_table(pa.table({"a": [1]}), f"book/{name}.parquet")
    assert [notice.facts["names"] for notice in grid_of("book").notices] == ["'_b.parquet'"]


def test_a_ledger_refuses_such_a_sheet_too():
    rows = [["member", "month", "contribution", "declared_rate", "guaranteed_rate"], ["A", "2024-01", 1, "2%", "1%"]]
    assert "'S1' has no header" in refusal("pension", "value", book("xlsx", rows, rows[1:]))


@pytest.mark.parametrize("pack", [bz2.compress, lzma.compress, gzip.compress])
def test_every_stream_of_an_archive_counts(pack, column):
    first, second = pack(text(ROWS[:9]).encode()), pack(text(ROWS[9:]).encode())
    assert column(saved(first + second + bytes(4))) == PRODUCTS
    for damaged in (b"?" + second[1:], second[:-5]):
        with pytest.raises(InputError, match="damaged"):
            column(saved(first + damaged))


@pytest.mark.parametrize("form", [text, html])
@pytest.mark.parametrize(
    ("encoding", "others", "bad"),
    [
        ("cp950", "終身壽險", b"\xfa\x40"),
        ("cp950", "終身壽險", b"\xa4"),
        ("utf-8", "終身", b"\xe4"),
        ("ascii", "", b"\x81"),
    ],
)
def test_bytes_that_are_no_characters(form, encoding, others, bad, column):
    rows = [["product", "ppp", "issue_date"], *([name, others, "2020-01-02"] for name in PRODUCTS)]
    rows[30][1] += "@"
    file = saved(form(rows).encode(encoding).replace(b"@", bad))
    assert column(file) == PRODUCTS
    with pytest.raises(InputError, match="--encoding"):
        column(file, "ppp")


def test_a_header_that_is_not_decoded_is_refused(column):
    with pytest.raises(InputError, match="line 1"):
        column(saved(text().encode().replace(b"note", b"\x81")))


@pytest.mark.parametrize(
    "notes",
    [
        {"P3": '"' + "x, y\n" * 60 + '"', "P9": '5" x'},
        {"P1": '5" x', "P3": '"' + "x\n" * 200 + '"', "P4": '"a,"', "P5": '"\n"""'},
        {"P3": '"open'},
        {"P3": '"open', "P4": '"shut"', "P30": '"', "P39": '"open'} | {"P31": '"x"'},
    ],
)
def test_quotation_marks_in_a_column_that_is_not_used(notes, column):
    assert column(saved(text(**notes))) == PRODUCTS


@pytest.mark.parametrize("closing", ["P4", "P9", "P39"])
def test_a_quotation_mark_never_takes_in_records(closing, column):
    with pytest.raises(InputError, match=r"line 5: a quotation mark opens a cell"):
        column(saved(text(P3='"open', **{closing: '5"'})))


@pytest.mark.parametrize("row", ['"Z,2020-01-02,6,x', 'Z,2020-01-02,"6,5,x'])
def test_an_open_quotation_mark_that_matters(row, column):
    with pytest.raises(InputError, match=r"line 42.*never closed"):
        column(saved(text() + row))


def test_what_the_csv_module_writes_is_read_back(column):
    notes = ["a\r\nb", '"', ",", '",\n"', "\n", 'a,"b"\nc', ""]
    rows = [ROWS[0], *([*row[:-1], notes[n % 7]] for n, row in enumerate(ROWS[1:]))]
    with Path("f").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(rows)
    assert column("f") == PRODUCTS


@pytest.mark.parametrize(
    "other",
    [
        pa.array([[1]]),
        pa.array([b"\x81"]),
        pa.array([b"\x81"]).view(pa.string()),
        pa.array([datetime(2025, 1, 1, 20, tzinfo=UTC)]),
    ],
)
def test_a_parquet_column_that_cannot_be_read(other, column):
    parquet.write_table(pa.table({"product": ["A"], "issue_date": ["2020-01-02"], "ppp": other}), "f")
    assert column("f") == ["A"]
    with pytest.raises(InputError, match="column ppp"):
        column("f", "ppp")


def test_errors_in_a_workbook(column):
    assert column(book("xlsx", [ROWS[0], ["A", "2020-01-02", "=1+1", "#REF!"]])) == ["A"]
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("S")
    sheet.write(0, 0, "a")
    sheet.row(0).set_cell_error(1, "#DIV/0!")
    workbook.save("f")
    assert cells("f") == [["a", "#DIV/0!"]]


@pytest.mark.parametrize(
    "cell", ["2020/6/30 下午 04:00:00 +00:00", "109/06/30 16:00Z", "30-Jun-2020 9:00 AM -0700", "6/30/2020 16:00 GMT"]
)
def test_a_zone_counts_however_the_date_is_written(cell):
    file = write("f", ["issue_date", cell])
    records = batches.RecordFile(file, ["issue_date"], [], "issue_date", ReadOptions(time_zone="+08:00"))
    parse = DateParser(records, ["issue_date"])
    assert parse(cell, "") == parse("2020-07-01", "")


def test_day_numbers_in_a_market_file_from_1904():
    file = book("xlsx", [["date", "DGS10"], [42006, 2.5], [42007, 2.6]])
    file = changed(file, "xl/workbook.xml", b"<workbookPr ", b'<workbookPr date1904="1" ')
    with pytest.raises(InputError, match="four years apart"):
        raise read_market_file(file, ReadOptions()).no_table


@pytest.mark.parametrize("form", ["xlsx", "xls", "xml", "html", "csv"])
def test_the_limit_on_cells_is_for_the_whole_file(form, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 200)
    monkeypatch.setattr(sheet_scan, "_PIECE_BYTES", 500)
    with pytest.raises(InputError, match="200 cells"):
        grid_of(saved(text(ROWS * 2)) if form == "csv" else book(form, ROWS, ROWS))


def test_spans_count_toward_the_limit(column, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 50_000)
    with pytest.raises(InputError, match="50,000 cells"):
        column(saved("<table>" + "<tr><td colspan=16000>x" * 10 + "</table>"))


def test_a_sheet_is_scanned_in_pieces(monkeypatch):
    whole = cells(FILES / "no-cell-reference/led.xlsx")
    monkeypatch.setattr(sheet_scan, "_PIECE_BYTES", 300)
    assert cells(FILES / "no-cell-reference/led_nor.xlsx") == whole


def test_a_cell_past_the_last_column_of_an_xls():
    """Found by fuzzing: the sheet loaded as a vast rectangle."""
    content = book("xls", [["a", "b"], [1, "x"]]).read_bytes()
    number = b"\x7e\x02\x0a\0\x01\0"
    with pytest.raises(InputError, match="past the last column"):
        grid_of(saved(content.replace(number + b"\0\0", number + b"\0\x20")))


def test_the_tools_own_workbook_is_read_without_a_warning():
    run("persistency", FILES / "base.csv", AS_OF, "--output=own.xlsx")
    assert grid_of("own.xlsx").notices == ()


def test_a_title_of_many_open_brackets(column):
    """Found by fuzzing: the search for the header took minutes."""
    assert column(saved("[a" * 30_000 + "\n" + text())) == PRODUCTS
