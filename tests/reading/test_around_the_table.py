"""What stands above, below or beside a table is used or refused. All data is made up."""

import openpyxl
import pytest
from market_support import workbook
from support import advised, as_json, refusal, run, screen, spec_file, write

from rate_cli import InputError, ReadOptions
from rate_cli.reading.tables.quantities import CODE, LAPSE_RATE, MONEY, POLICY_YEAR
from rate_cli.reading.tables.table import InputTable

LAPSES = ["t,lapse", "1,50", "2,30"]
PAGE = "<table><tr><td>t<td>lapse<tr><td>1<td>50<tr><td>2<td>30</table>"
EXPERIENCE = ["policy_year,expected_lapse,count_persistency", "1,5%,90%", "2,5%,80%"]
MONTHS = [f"{2023 + (6 + i) // 12}-{(6 + i) % 12 + 1:02d}-15" for i in range(12)]


def table(file, **options):
    columns = {"t": POLICY_YEAR, "lapse": LAPSE_RATE, "sum_assured": MONEY, "product": CODE}
    return InputTable.read(file, columns, ["t"], ReadOptions(**options))


def lapses(lines, **options):
    return table(write("t.csv", lines), **options).numbers("lapse")


def profit(*more):
    return ["profit", spec_file(), "--age=40", "--sex=male", "--earned-rate=4%", *more]


@pytest.mark.parametrize("note", ["單位：‰", "Unit: ‰", "unit,‰", "# unit: per mille", "註：脫退率(‰)", "(‰)"])
def test_a_unit_below_a_table_is_used(note):
    assert lapses([*LAPSES, note, "Source: made up"]) == [0.05, 0.03]


@pytest.mark.parametrize("note", ["<p>單位：‰</p><p>Home</p>", "<table><tr><td>單位<td>‰</table>"])
def test_a_unit_below_a_pages_table_is_used(note):
    assert table(write("t.html", PAGE + note)).numbers("lapse") == [0.05, 0.03]


def test_units_that_disagree_are_refused_until_the_user_gives_one():
    lines = ["單位：%", *LAPSES, "單位：‰"]
    with pytest.raises(InputError, match=r"both said.*--units lapse="):
        lapses(lines)
    assert lapses(lines, units={"lapse": "permille"}) == [0.05, 0.03]


def test_a_unit_between_records_must_repeat_the_tables_own():
    lines = ["t,lapse", "1,50", "單位：‰", "2,30"]
    with pytest.raises(InputError, match=r"line 3.*between two records"):
        lapses(lines)
    assert lapses(["單位：‰", *lines]) == [0.05, 0.03]


def test_a_footnotes_scale_is_not_applied_on_top_of_a_number_format():
    book = openpyxl.load_workbook(workbook({"A": [["t", "sum_assured"], [1, 500], [2, 600], ["單位：千元"]]}))
    assert table(write_book(book)).numbers("sum_assured") == [500_000, 600_000]
    for cell in ("B2", "B3"):
        book["A"][cell].number_format = '0"千元"'
    with pytest.raises(InputError, match="names a scale too"):
        table(write_book(book)).numbers("sum_assured")


def write_book(book):
    path = write("t.xlsx", "")
    book.save(path)
    return path


@pytest.mark.parametrize("note", ["Note: monthly lapse rates", "註：累計脫退率"])
def test_a_footnote_that_names_another_quantity_is_refused(note):
    with pytest.raises(InputError, match="says that it is"):
        lapses([*LAPSES, note])


def test_a_record_in_one_cell_is_no_footnote():
    with pytest.raises(InputError, match="line 4"):
        table(write("t.csv", [*LAPSES, "3 20 1000 5"])).wholes("t")


@pytest.mark.parametrize(
    "lines",
    [
        ["tenor,spot_rate", "1,150", "10,200"],
        ["tenor,mine", "1,150", "10,200"],
        ["tenor,1Y,10Y", "USD,150,200"],
        ["date,1Y,10Y", "2024-06-28,150,200"],
    ],
)
def test_a_unit_below_a_curve_is_used(lines):
    plain = as_json(*profit("--curve", write("p.csv", ["tenor,spot_rate", "1,1.5%", "10,2%"])))
    assert as_json(*profit("--curve", write("c.csv", [*lines, "Unit: bp"])))["cells"] == plain["cells"]


@pytest.mark.parametrize(
    "lines",
    [
        ["date,10Y", *(f"{day},44" for day in MONTHS)],
        ["date,10Y,date,30Y", *(f"{day},44,{day},45" for day in MONTHS)],
    ],
)
def test_a_unit_below_a_market_file_is_used(lines):
    file = write("m.csv", [*lines, "Unit: bp"])
    assert as_json("benchmarks", "--currency=USD", file, "--fill")["inputs"]["r10"] == 0.0044


def test_a_record_above_the_header_is_refused():
    assert "line 1: this row looks like a record" in refusal(*profit("--actual", write("a.csv", ["3,9%", *LAPSES])))
    assert lapses([*LAPSES, "3,9"]) == [0.5, 0.3, 0.09]
    assert lapses(["2024", "Year,2024", *LAPSES]) == [0.5, 0.3]


def test_so_is_a_policy_that_has_only_dates_for_figures():
    header, rows = "policy_id,product,issue_date,status,termination_date", ["A,P,2020-01-02,inforce,"]
    command = ["persistency", "p.csv", "--as-of=2025-12-31"]
    write("p.csv", ["B,P,2020-03-04,lapse,2021-03-04", header, *rows])
    assert "line 1: this row looks like a record" in refusal(*command)
    write("p.csv", ["Printed,,2025-12-31", header, *rows])
    run(*command)


def test_a_value_above_a_small_table_holds_for_every_row():
    in_columns = ["product,issue_year," + EXPERIENCE[0], *("P,2021," + line for line in EXPERIENCE[1:])]
    expected = as_json("dv", write("e.csv", in_columns))
    for above in (["商品,P", "發單年度,2021"], ["商品,P,發單年度,2021"]):
        assert as_json("dv", write("e.csv", [*above, *EXPERIENCE])) == expected


def test_several_values_above_a_table_are_refused():
    expected = as_json("dv", write("e.csv", EXPERIENCE))
    message = refusal("dv", write("e.csv", ["發單年度,2020,2021", *EXPERIENCE]))
    assert as_json("dv", "e.csv", *advised(message)) == expected


def test_a_value_above_a_policy_file_is_refused():
    lines = ["policy_id,product,issue_date,status,termination_date", "A,P,2020-01-02,inforce,"]
    command = ["persistency", write("p.csv", lines), "--as-of=2025-12-31"]
    expected = as_json(*command)
    write("p.csv", ["ppp,6", *lines])
    assert as_json(*command, *advised(refusal(*command))) == expected


def test_a_column_that_ends_in_a_bare_zero_is_refused():
    def with_last(cell):
        return profit("--actual", write("a.csv", ["t,earned_rate", "1,3", f"2,{cell}"]))

    assert "write it as 0%" in refusal(*with_last("0"))
    stated = as_json(*profit("--actual", write("b.csv", ["t,earned_rate", "1,3%", "2,0%"])))
    assert as_json(*with_last("0%"))["cells"] == stated["cells"] != as_json(*with_last(""))["cells"]


def test_the_sheets_that_are_not_chosen_are_named():
    rows = [line.split(",") for line in EXPERIENCE]
    assert "These are not read: 'Sheet', 'B'" in run("dv", workbook({"A": rows, "B": rows}), "--sheet=A").stderr


def test_what_goes_into_a_page_quotes_no_footnote():
    curve = write("c.csv", ["tenor,mine", "1,1.5%", "Private one", "10,2%", "Private two"])
    assert "Private" not in screen(*profit("--curve", curve))
    (notice,) = table(write("t.csv", [*LAPSES, "Note: private"])).notices
    assert "private" in notice
    assert "line 4" in notice.for_files
    assert "private" not in notice.for_files
