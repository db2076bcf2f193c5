"""Parquet, archives, folders and web pages give what the plain file gives. All data here is made up."""

import bz2
import csv
import gzip
import hashlib
import io
import lzma
import re
import subprocess
import sys
import tarfile
import zipfile
from datetime import UTC, date, datetime
from decimal import Decimal
from pathlib import Path

import pyarrow as pa
import pytest
from pyarrow import parquet
from support import ROOT, SAMPLES, as_json, read_csv, refusal, run, spec_file, write

from rate_cli import InputError, load_spec
from rate_cli.reading.formats import grid
from rate_cli.reading.formats.folders import parquet_files
from rate_cli.reading.formats.grid import read_grid
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.records import batches, text_blocks
from rate_cli.reading.records.batch_columns import day_number
from rate_cli.reading.records.record_dates import DateParser
from rate_cli.reporting.views.sources import hashed

FILES = ROOT / "tests" / "files" / "containers"
BASE = FILES / "base.csv"
AS_OF = "--as-of=2026-11-30"
XML = '<?xml version="1.0"?><Workbook xmlns="{0}" xmlns:ss="{0}">{{}}</Workbook>'.format(
    "urn:schemas-microsoft-com:office:spreadsheet"
)


def persistency(file, *options):
    return as_json("persistency", file, AS_OF, *options)["rows"]


def cells(file, **options):
    return [row.cells for row in read_grid(Path(file), ReadOptions(**options)).rows]


def rows_of(file):
    return list(csv.reader(line for line in file.read_text(encoding="utf-8-sig").splitlines() if line[0] != "#"))


def table_of(file):
    header, *rows = rows_of(file)
    return pa.table(dict(zip(header, map(list, zip(*rows, strict=True)), strict=True)))


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def as_parquet(table, **options):
    stream = io.BytesIO()
    parquet.write_table(table, stream, **options)
    return stream.getvalue()


def html(rows):
    return "<table>" + "".join("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in rows) + "</table>"


def sheet(rows, name="S"):
    lines = ("".join(f'<Cell><Data ss:Type="String">{cell}</Data></Cell>' for cell in row) for row in rows)
    return f'<Worksheet ss:Name="{name}"><Table>{"".join(f"<Row>{line}</Row>" for line in lines)}</Table></Worksheet>'


def saved(content, name="f.xls"):
    Path(name).write_bytes(content)
    return Path(name)


def issue_dates(file, **options):
    records = batches.RecordFile(Path(file), ["issue_date"], [], "issue_date", ReadOptions(**options))
    parse = DateParser(records, ["issue_date"])
    columns = (batch.columns["issue_date"].to_pylist() for batch in records.batches(["issue_date"]))
    return [parse(str(cell), "") for column in columns for cell in column]


def days(*texts):
    return [day_number(date.fromisoformat(text)) for text in texts]


@pytest.mark.parametrize("name", ["bin", "dec2", "meta"])
def test_parquet_types_and_metadata(name):
    assert cells(FILES / f"p_{name}.parquet") == cells(BASE)
    assert persistency(FILES / f"p_{name}.parquet") == persistency(BASE)


@pytest.mark.parametrize(
    ("name", "advice"),
    [("utc", "--time-zone Asia/Taipei"), ("sasdays", "--date-origin sas"), ("epochdays", "--date-origin unix")],
)
def test_dates_that_the_file_cannot_settle(name, advice):
    file = FILES / f"p_{name}.parquet"
    assert advice in " ".join(refusal("persistency", file, AS_OF, "--rejects=r.csv").split())
    assert persistency(file, *advice.split()) == persistency(BASE)
    flag, value = advice.split()
    key = flag[2:].replace("-", "_")
    assert issue_dates(file, **{key: value}) == issue_dates(BASE)
    write("ratecli.yaml", f"format: 1\npolicies: {{{key}: {value}}}")
    assert persistency(file) == persistency(BASE)


def test_day_numbers_in_text():
    assert issue_dates(write("f", ["issue_date", "45658", "23742"])) == days("2025-01-01", "1964-12-31")
    with pytest.raises(InputError, match="--date-origin sas for 2025-01-01"):
        issue_dates(write("f", ["issue_date", *["23742"] * 20, "45658"]))
    assert issue_dates(write("f", ["issue_date", "11306", "-1"]), date_origin="unix") == days(
        "2000-12-15", "1969-12-31"
    )
    with pytest.raises(InputError, match="--date-origin"):
        issue_dates("f")


def test_a_ledger_in_day_numbers():
    def accounts(month, *options, code=0):
        write("l.csv", ["member,month,contribution,declared_rate,guaranteed_rate", f"A,{month},1000,2%,1%"])
        return run("pension", "value", "l.csv", "--format=csv", *options, code=code)

    assert "--date-origin" in accounts(23742, code=2).stderr
    for month in (23742, 11401):
        assert accounts(month, "--date-origin=sas").stdout == accounts("2025-01").stdout


def test_instants_are_dated_in_their_own_zone():
    def stored(zone, *instants, **options):
        column = pa.array([each.replace(tzinfo=UTC) for each in instants], pa.timestamp("ms", zone))
        return saved(as_parquet(pa.table({"issue_date": column}), **options))

    midnight, summer_time = datetime(2024, 12, 31, 16), datetime(1975, 6, 30, 15)
    assert issue_dates(stored("Asia/Taipei", midnight, summer_time)) == days("2025-01-01", "1975-07-01")
    assert issue_dates(stored("+08:00", midnight)) == days("2025-01-01")
    assert issue_dates(stored("UTC", datetime(2025, 1, 1), datetime(2025, 1, 2, 9))) == days("2025-01-01", "2025-01-02")
    spark = stored(None, midnight, use_deprecated_int96_timestamps=True)
    for file in (spark, write("f", ["issue_date", "2024-12-31T16:00:00.000Z"])):
        with pytest.raises(InputError, match="--time-zone"):
            issue_dates(file)
        assert issue_dates(file, time_zone="+08:00") == days("2025-01-01")
        assert issue_dates(file, time_zone="UTC") == days("2024-12-31")
        with pytest.raises(InputError, match="unknown"):
            issue_dates(file, time_zone="Taipei")


def test_what_parquet_columns_say_of_themselves():
    schema = pa.schema([pa.field("issue_date", pa.int32(), metadata={"units": "days since 1960-01-01"})])
    assert issue_dates(saved(as_parquet(pa.table([[23742]], schema=schema)))) == days("2025-01-01")
    columns = {
        "big5": pa.array(["終身壽險".encode("cp950"), None]),
        "padded": pa.array([b"A\0", b"BC"], pa.binary(2)),
        "single": pa.array([0.015, None], pa.float32()),
        "decimal": pa.array([Decimal("100.00"), Decimal("0.50")]),
    }
    assert cells(saved(as_parquet(pa.table(columns))))[1:] == [["終身壽險", "A", "0.015", "100"], ["", "BC", "", "0.5"]]


def test_rejects_copy_out_columns_that_are_not_used():
    table = table_of(BASE).slice(0, 2).set_column(3, "status", [["active", "?"]])
    table = table.append_column("changed", [[datetime(2025, 1, 1, 20, tzinfo=UTC)] * 2])
    persistency(saved(as_parquet(table)), "--rejects=r.csv")
    assert [row["changed"] for row in read_csv("r.csv")] == ["2025-01-01T20:00:00Z"]


def test_no_zone_database_of_the_system_and_no_pandas():
    parquet.write_to_dataset(parquet.read_table(FILES / "p_utc.parquet"), "book", partition_cols=["status"])
    script = (
        "import sys, zoneinfo; zoneinfo.reset_tzpath([]); import rate_cli\n"
        "from rate_cli.reading.options import ReadOptions\n"
        "for file in sys.argv[1:]:\n"
        "    rate_cli.compute_persistency(file, '2026-11-30', reading=ReadOptions(time_zone='Asia/Taipei'))\n"
        "assert 'pandas' not in sys.modules"
    )
    files = ["book", FILES / "p_bin.parquet", FILES / "p_dec2.parquet", write("f", html(rows_of(BASE)))]
    subprocess.run([sys.executable, "-c", script, *files], check=True)


FORMS = {
    "zip": lambda file: zipped({"a/t.csv": file.read_bytes(), "README.txt": "x", "__MACOSX/a/._t.csv": "x"}),
    "gzip": lambda file: gzip.compress(file.read_bytes()),
    "bzip2": lambda file: bz2.compress(file.read_bytes()),
    "xz": lambda file: lzma.compress(file.read_bytes()),
    "parquet": lambda file: as_parquet(table_of(file)),
    "zipped parquet": lambda file: zipped({"t.parquet": as_parquet(table_of(file))}),
    "html": lambda file: f"<html><body>{html([['Title']])}{html(rows_of(file))}".encode(),
    "gzipped html in utf-16": lambda file: gzip.compress(html(rows_of(file)).encode("utf-16")),
    "xml": lambda file: XML.format(sheet(rows_of(file))).encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_container_gives_the_same(form, monkeypatch):
    monkeypatch.setattr(text_blocks, "BLOCK_BYTES", 1000)
    monkeypatch.setattr(batches, "_PAGE_ROWS", 50)
    assert persistency(saved(FORMS[form](BASE))) == persistency(BASE)
    small = write("e.csv", map(",".join, rows_of(SAMPLES / "experience.csv")))
    assert cells(saved(FORMS[form](small))) == [["Title"]] * (form == "html") + rows_of(small)
    assert run("dv", "f.xls", "--format=csv").stdout == run("dv", small, "--format=csv").stdout


def hash_of(folder):
    parquet_files(Path(folder))
    return hashed([Path(folder)])


def test_a_partitioned_folder():
    parquet.write_to_dataset(table_of(BASE), "book", partition_cols=["product", "status"])
    before = hash_of("book")
    write("book/_SUCCESS", "")
    assert persistency("book") == persistency(BASE)
    assert sorted(map(sorted, cells("book"))) == sorted(map(sorted, cells(BASE)))
    assert hash_of("book") == before
    parquet.write_table(table_of(BASE).drop_columns("annual_premium"), "book/more.parquet")
    assert "annual_premium" in refusal("persistency", "book", AS_OF)
    write("book/more.parquet", "policy_id")
    assert "'more.parquet' in it is not Parquet" in " ".join(refusal("persistency", "book", AS_OF).split())
    Path("book/_delta_log").mkdir()
    assert "Delta" in refusal("persistency", "book", AS_OF)


def test_a_folder_is_hashed_as_its_listing():
    Path("book/a=1").mkdir(parents=True)
    content = saved(as_parquet(table_of(BASE)), "book/a=1/p.parquet").read_bytes()
    listing = f"{hashlib.sha256(content).hexdigest()}  a=1/p.parquet\n"
    assert hash_of("book") == [("book", hashlib.sha256(listing.encode()).hexdigest())]


def test_a_folder_is_called_a_folder():
    Path("empty").mkdir()
    for message in (refusal("dv", "empty"), refusal("persistency", "empty", AS_OF)):
        assert "folder" in message and "locked" not in message
    with pytest.raises(InputError, match="this is a folder, and a file is needed"):
        load_spec("empty")


def tarred():
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w:gz") as archive:
        archive.add(BASE, "base.csv")
    return stream.getvalue()


NOT_READ = {
    "several files ('a.csv', 'b.csv')": zipped({"a.csv": "x", "b.csv": "y"}),
    "holds no table": zipped({"a.pdf": "x"}),
    "zip is encrypted": re.sub(rb"(PK\x01\x02....)\0", b"\\1\x01", zipped({"a.csv": "x"}), flags=re.DOTALL),
    "7z archive": b"7z\xbc\xaf\x27\x1c\0\4",
    "rar archive": b"Rar!\x1a\x07\0",
    "tar archive": tarred(),
    "PDF": b"%PDF-1.7\n",
    "encrypted workbook": b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
    "gzip file cannot be read": gzip.compress(BASE.read_bytes())[:-20],
    "cut short inside a table": html(rows_of(BASE))[:-30].encode(),
    "no table in it": b"<!DOCTYPE html><p>Please sign in",
    "entities": XML.format("").replace("?>", '?><!DOCTYPE x [<!ENTITY a "b">]>').encode(),
}


@pytest.mark.parametrize("name", NOT_READ)
def test_what_is_not_read_is_named(name):
    file = saved(NOT_READ[name])
    for message in (refusal("dv", file), refusal("persistency", file, AS_OF)):
        assert name in " ".join(message.split())


def test_limits_count_unpacked_bytes(monkeypatch):
    monkeypatch.setattr(grid, "MAX_TABLE_BYTES", 5000)
    monkeypatch.setattr(batches, "MAX_FILE_BYTES", 5000)
    for form in ("zip", "gzip"):
        file = saved(FORMS[form](BASE))
        assert "unpacked" in refusal("dv", file) and "unpacked" in refusal("persistency", file, AS_OF)


def test_a_web_page_in_detail():
    page = (
        '<meta charset="big5"><table><tr><td colspan=3>費率<tr><th rowspan=2>年齡<th colspan=2>男'
        '<tr><th>A&amp;B<th>x<br>y<script>1</script><tr><td>&nbsp;35<td x:num="0.01234">1.2%<td><b>1</b>,200</table>'
    )
    expected = [["費率"], ["年齡", "男", "男"], ["年齡", "A&B", "x y"], ["35", "1.234%", "1,200"]]
    assert cells(write("f", page, "cp950")) == cells(write("f", page)) == expected
    two = write("f", html([["a", "b"], [1, 2]]) + html(rows_of(BASE)))
    assert "--sheet" in refusal("persistency", two, AS_OF)
    assert persistency(two, "--sheet=2") == persistency(BASE)


def test_excel_2003_xml_in_detail():
    body = (
        '<Styles><Style ss:ID="p"><NumberFormat ss:Format="0.0%"/></Style></Styles><Worksheet ss:Name="S"><Table>'
        '<Row><Cell ss:MergeDown="1"><Data ss:Type="DateTime">2024-06-28T00:00:00.000</Data></Cell>'
        '<Cell ss:Index="3" ss:StyleID="p"><Data ss:Type="Number">0.88</Data><Comment><Data>9</Data></Comment></Cell>'
        '</Row><Row><Cell ss:Index="2" ss:Formula="=1"/><Cell><Data ss:Type="Error">#N/A</Data></Cell></Row>'
        "</Table></Worksheet>"
    )
    assert cells(write("f", XML.format(body))) == [
        ["2024-06-28", "", "88%"],
        ["2024-06-28", "a formula with no saved result", "#N/A"],
    ]


@pytest.mark.parametrize("form", ["text", "parquet", "html", "xlsx"])
def test_the_limit_on_columns(form):
    rows = [[f"c{index}" for index in range(16_385)], ["1"] * 16_385]
    file = write("f.csv", map(",".join, rows))
    if form == "xlsx":
        import openpyxl

        book = openpyxl.Workbook()
        book.active["A1"], book.active["XFE2"] = "a", 1
        book.save(file)
    elif form != "text":
        saved(FORMS[form](file), file)
    for message in (refusal("dv", file), refusal("persistency", file, AS_OF)):
        assert "16,384 columns" in " ".join(message.split())


def test_a_policy_file_as_wide_as_the_limit():
    header, *rows = rows_of(BASE)[:4]
    wide = [header + [f"c{index}" for index in range(16_374)], *(row + ["1"] * 16_374 for row in rows)]
    assert persistency(write("w", map(",".join, wide))) == persistency(write("n", map(",".join, [header, *rows])))


@pytest.mark.parametrize(
    ("right", "typed", "cause"),
    [
        ("  lapse", "\u3000lapse", "full-width space"),
        ("\n  ", "\n\u3000", "full-width space"),
        ("  ", "\xa0\xa0", "non-breaking space"),
        ("kind: ", "kind:\u3000", "full-width space"),
        ("kind: ", "kind:\xa0", "non-breaking space"),
        ("kind: ", "kind：", "full-width colon"),
        ("format: ", "format：", "full-width colon"),
        ("table: ", "table：", "full-width colon"),
        (": ", "：", "full-width colon"),
        ("[10, 20]", "[10，20]", "full-width comma"),
        ("[10, 20]", "[10、20]", "full-width comma"),
        ("[10, 20]", "［10, 20］", "full-width bracket"),
        ("20, to", "20，to", "full-width comma"),
        ("from: ", "from：", "full-width colon"),
        ("- event", "－ event", "long dash"),
        ("- event", "-\u3000event", "full-width space"),
        ("kind", "ki\u200bnd", "invisible character"),
    ],
)
def test_lookalikes_in_a_spec_are_named(right, typed, cause):
    text = spec_file(ppp=None, issue_ages=None, name="壽險：甲，乙\u3000丙").read_text(encoding="utf-8")
    text += "ppp: [10, 20]\nissue_ages: {from: 20, to: 60}\n"
    assert load_spec(write("s.yaml", text)).name == "壽險：甲，乙\u3000丙"
    with pytest.raises(InputError, match=cause):
        load_spec(write("s.yaml", text.replace(right, typed)))


def test_an_ods_workbook_gives_the_values_of_the_same_rows_in_a_csv():
    rows = [f"A{n},Level whole life,2025-03-01,active,,M,40,20,100000" for n in (1, 2, 3)]
    clean = write(
        "p.csv", ["policy_id,product,issue_date,status,termination_date,sex,issue_age,ppp,sum_assured", *rows]
    )
    product = spec_file(name="Level whole life")
    from_ods, from_csv = (
        as_json("value", file, "--product", product, "--as-of", "2026-11-30")["totals"]
        for file in (ROOT / "tests" / "files" / "containers" / "policies.ods", clean)
    )
    assert from_ods == from_csv
    assert from_ods[0]["policies"] == 3
