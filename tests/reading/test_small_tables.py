"""Ranges, notations and positions in printed tables, and the line that says what was read. All figures are made up."""

import shutil
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from support import ROOT, SAMPLES, WHOLE_LIFE, cell, refusal, run, screen, spec, spec_file, write

from rate_cli.errors import InputError
from rate_cli.filing.company_table_file import read_company_table
from rate_cli.notices import Notice
from rate_cli.products.keyed_values_file import read_keyed_values
from rate_cli.products.keys import KEYS
from rate_cli.products.mortality.life_table_file import read_tables
from rate_cli.reading.formats.grid import read_grid
from rate_cli.reading.market.dated_columns import DatedSheet
from rate_cli.reading.market.panels import Panel
from rate_cli.reading.market.series import read_series
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.printed.printed_table import PrintedTable
from rate_cli.reading.tables.quantities import FIGURE, LAPSE_RATE, POLICY_YEAR, YEARLY_PREMIUM
from rate_cli.reading.tables.table import InputTable
from rate_cli.run_files import tables_taken, writing
from rate_cli.scenarios.lapse_file import lapse_history

SMALL = ROOT / "tests" / "files" / "small"
MAN = ("--age", 40, "--sex", "male", "--ppp", 20)
SELECT = "40,.001,.002,.003|41,.002,.003,.004|42,.003,.004,.005"


def csv(text):
    return write("t.csv", text.split("|"))


def keyed(text, quantity=FIGURE, **options):
    return read_keyed_values(csv(text), (), KEYS, quantity, ReadOptions(in_spec=True, **options))


def lives(text, **options):
    tables, notices = read_tables(csv(text), ReadOptions(in_spec=True, **options))
    return tables["male"], [notice.kind for notice in notices]


def line(read, *arguments, **options):
    with writing():
        read(*arguments, **options)
        (only,) = tables_taken()
    return only


@pytest.mark.parametrize("name", ["table", "zh"])
def test_select_notations_price_as_the_plain_table(name):
    found = cell(SMALL / "select-notation" / f"{name}.yaml", 40, "male", "--ppp", 20)
    assert found == cell(SMALL / "select-notation" / "known.yaml", 40, "male", "--ppp", 20)
    assert found["net_premium"] == pytest.approx(2518.76, abs=0.005)


@pytest.mark.parametrize(
    "header",
    [
        "[x],q[x],q[x]+1,q(x+2)",
        "age,q_[x],q_{[x]+1},q_{x+2}",
        "issue_age,1,2,3+",
        "issue_age,0,1,2+",
        "issue_age,year 1,year 2,years 3 and over",
        "issue_age,1,2,thereafter",
        "投保年齡,第1保單年度,第2保單年度,第3保單年度起",
    ],
)
def test_ways_to_head_a_select_table(header):
    table, kinds = lives(f"{header}|{SELECT}")
    assert (table.first_age, list(table.rates), kinds) == (42, [0.003, 0.004, 0.005], [])
    assert table.select.tolist() == [[0.001, 0.002], [0.002, 0.003], [0.003, 0.004]]


def test_select_notation_by_attained_age():
    table, kinds = lives(f"x,q[x],q[x-1]+1,qx|{SELECT}")
    assert (table.first_age, table.select[0].tolist(), kinds) == (40, [0.001, 0.003], [])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"issue_age,1,2,later|{SELECT}", "'later' may hold rates"),
        (f"age,qx,qx+1,qx+2|{SELECT}", "may hold rates"),
        ("age,select,ultimate|40,.001,.002", "'select' may hold rates"),
        (f"x,q[x],q[x]+1,qx+3|{SELECT}", "does not follow"),
        (f"issue_age,1,2+,3|{SELECT}", "not the last policy year"),
        (f"issue_age,1,2+,ultimate|{SELECT}", "open policy year"),
        (f"issue_age,1,2-5,6+|{SELECT}", "band of policy years"),
        ("x,l[x],l[x]+1,lx+2,x+2|40,100,99,98,42", "select table as death rates"),
        ("age,qx|60-64,.01", "band of ages"),
        ("age,lx|0,1000|1-4,990|5-9,980", "band of ages"),
        ("sex,60-64歲,65-69歲|m,.01,.02", "band of ages"),
        ("age,qx|60+,.01|61,.02", "not the last age"),
        ("age,qx|60,.01|60+,.02", "alone and in a range"),
        ("年度,年齡,死亡率|109,40,.01|110,40,.02", "calendar years 109, 110"),
    ],
)
def test_a_life_table_is_never_read_in_part(text, cause):
    with pytest.raises(InputError, match=cause):
        lives(text)


@pytest.mark.parametrize(
    ("text", "columns", "kinds"),
    [
        ("age,qx|40-41,.01|41-42,.02", {}, []),
        ("age,qx|40,.01|41 and over,.02", {}, []),
        ("age,sex,qx|40,unisex,.01|41,unisex,.02", {}, []),
        ("age,sex,qx|40,m,.01|41,m,.02|40,T,.5|41,T,.5", {}, []),
        ("A title|Alter,a,b|40,.5,.01|41,.5,.02", {"age": "#1", "qx": "#3"}, []),
        ("age,qx,qx|40,.5,.01|41,.5,.02", {"value": "#3"}, []),
        (",M,F|,qx,qx|40,.01,.05|41,.02,.05", {"age": "#1"}, []),
        ("age,解約金|40,.01|41,.02", {"value": "解約金"}, []),
        ("39,.1,.2|age,qx|40,.01|41,.02", {}, ["outside_table"]),
    ],
)
def test_life_tables_that_are_read(text, columns, kinds):
    table, found = lives(text, columns=columns)
    assert (table.first_age, list(table.rates[:2]), found) == (40, [0.01, 0.02], kinds)


@pytest.mark.parametrize("name", ["unisex-rows", "unnamed-age"])
def test_unisex_rows_and_an_unnamed_column(name):
    assert cell(SMALL / name / "spec.yaml")["net_premium"] == pytest.approx(429.5672, abs=5e-5)


def test_a_column_of_calendar_years():
    assert "It is for the year 2020." in screen("check", SMALL / "life-table-years" / "one_year.yaml")
    assert "Keep the rows of one year" in refusal("reserve", SMALL / "life-table-years" / "spec.yaml")


def test_spaces_are_named_as_the_cause_and_commas_mend_it():
    shutil.copytree(SMALL / "space-aligned", "own")
    assert "parted by spaces" in refusal("reserve", "own/spec.yaml")
    table = Path("own/mltper_1x1.txt")
    write(table, [",".join(row.split()) for row in table.read_text(encoding="utf-8").splitlines()])
    write("own/spec.yaml", Path("own/spec.yaml").read_text(encoding="utf-8") + "sexes: [male]\n")
    assert cell("own/spec.yaml")["net_premium"] == pytest.approx(429.5672, abs=5e-5)
    with pytest.raises(InputError, match="parted by spaces"):
        InputTable.read(csv("t lapse|1 5%|2 4%"), {"t": POLICY_YEAR}, ["t"], ReadOptions())
    with pytest.raises(InputError, match="parted by spaces"):
        read_series(csv("date 10Y|2024-01-02 4.1|2024-01-03 4.2"), {}, ["gb10"], None, ReadOptions())


def test_positions_in_plain_tables():
    def read(text, **columns):
        table = InputTable.read(csv(text), {"t": POLICY_YEAR, "lapse": LAPSE_RATE}, ["t"], ReadOptions(columns=columns))
        return table.wholes("t"), table.numbers("lapse")

    assert read(",lapse|1,5%|2,4%", t="#1") == ([1, 2], [0.05, 0.04])
    assert read("A title|a,1,b|1,9%,5%|2,9%,4%", t="#1", lapse="#3") == ([1, 2], [0.05, 0.04])
    assert read("t,#3,b|1,5%,9%", lapse="#3") == ([1], [0.05])
    for text, lapse, cause in [("1,5%|2,4%", "#2", "no header"), ("a,b|1,5%", "#3", "#3"), ("a,b|1,5%", "#1", "own")]:
        with pytest.raises(InputError, match=cause):
            read(text, t="#1", lapse=lapse)


@pytest.mark.parametrize(
    "text",
    [
        "ppp,t,value|6,1,7|6,2-4,8|6,5+,9",
        "ppp\\t,1,2-4,5+|6,7,8,9",
        "ppp,第1年,第2至4年,第5年以後|6,7,8,9",
        "ppp,year 1,years 2-4,year 5+|6,7,8,9",
    ],
)
def test_ranges_expand_in_a_schedule(text):
    values = keyed(text).values
    assert [values[6, t] for t in (1, 2, 3, 4, 5, 99)] == [7, 8, 8, 8, 9, 9]


def test_bands_of_ages_expand():
    assert keyed("sex,60-61歲,62歲|m,1,2").values == {(0, 60): 1, (0, 61): 1, (0, 62): 2}
    assert keyed("投保年齡：0-60歲|age,保費|40,5").values == {(40,): 5}


@pytest.mark.parametrize(
    "text", ["t,cash_value|3+,5", "解約金|age,第1年,第2年以後|40,1,2", "age,t,cash_value|60-64,1,5"]
)
def test_ranges_are_not_compared(text):
    with pytest.raises(InputError, match="is a range"):
        read_company_table(csv(text), ["cash_value"], (), ReadOptions())


def test_against_a_programs_floats_and_two_figures():
    folder = SMALL / "against"
    passed = run("reserve", SMALL / "spec.yaml", "--against", folder / "point_zero.csv", "--check")
    assert passed.stdout.count("Read:") == 1
    assert "than line 2" in refusal("reserve", folder / "repeated.yaml", "--against", folder / "repeated.csv")
    for figures, digit in [("1.0|2,2.5", 0.1), ("1.00|2,2.00", 0.01), ("2634.1000000000004|2,2.0", 0.1)]:
        table = read_company_table(csv(f"t,cash_value|1,{figures}"), ["cash_value"], (), ReadOptions())
        assert table.last_digit == {"cash_value": digit}


def test_the_sum_assured_that_a_file_is_for():
    csv("每萬元保額|t,value|1+,5")
    for more in ({}, {"units": "ones"}):
        with pytest.raises(InputError, match="per: 10000"):
            spec(premium={"file": "t.csv", "per": 1000, **more})


def test_a_note_on_other_modes_is_only_a_note():
    assert keyed("年繳費率表|月繳係數為0.088|age,保費|40,5", YEARLY_PREMIUM).values == {(40,): 5}


def test_one_short_line_for_a_wide_table_of_blocks():
    head, row = ",".join(map(str, ["issue_age\\t", *range(1, 101)])), "40" + ",1" * 100
    assert line(keyed, f"男性|{head}|{row}|女性|{head}|{row}") == (
        "t.csv: 2 rows; sex, male, female; issue_age, 40; t, 1 to 100; 1, 2, 3 and 97 more as value, as written."
        " There is no value after issue age 40 or year 100. Not used: 2 lines of titles and notes."
    )


def test_the_line_of_a_life_table_counts_what_is_left_out():
    assert line(lives, "age,sex,qx,ex|0M,m,.1,1|0,m,.2,1|1,m,1,1|0,u,.3,1") == (
        "t.csv: 2 rows; sex, male; age, 0 to 1; qx, as fractions. Nobody outlives age 1."
        " Not used: ex; 1 row for parts of the first year; 1 row for both sexes together."
    )


def test_bundled_tables_give_no_line_and_xtbml_gives_one():
    assert "Read:" not in run("reserve", WHOLE_LIFE, *MAN).output
    rates = "".join(f'<Y t="{age}">0.01</Y>' for age in range(100))
    write("t.xml", f"<XTbML><Table><Values><Axis>{rates}</Axis></Values></Table></XTbML>")
    assert "age, 0 to 99" in screen("check", spec_file(mortality={"file": "t.xml"}, term=20))


def test_the_line_of_a_market_file_accounts_for_every_sheet():
    book = openpyxl.Workbook()
    for row in (["date", "5Y", "10Y", "x"], ["2024-01-02", 4.1, 4.2, 1], ["2024-01-03", 4.2, 4.3, 1], ["Source: us"]):
        book.active.append(row)
    notes = book.create_sheet("Notes")
    notes.append(["Source", "Made up"])
    notes.append(["By", "Us"])
    book.save("m.xlsx")
    found = read_series("m.xlsx", {}, ["gb5", "gb10"], None, ReadOptions())
    assert line(lambda: (found["gb5"], found["gb10"])) == (
        "m.xlsx: 2 rows; dates, 2024-01-02 to 2024-01-03; 5Y as gb5, 10Y as gb10, in percent."
        " Not used: x; 1 line of titles and notes; sheet 'Notes' (2 rows), with no dated table."
    )


def test_lapses_to_fit():
    assert "policy years 1 to 8, in percent" in line(lapse_history, SAMPLES / "lapses.csv", range(9999), ReadOptions())
    with pytest.raises(InputError, match="cumulative"):
        lapse_history(csv("累計脫退率|year,1|2000,5%|2001,6%"), range(9999), ReadOptions())


def test_a_grids_notices_are_passed_on():
    notice = Notice("no_persistency_yet", place="t.csv")
    printed = replace(read_grid(csv("age,value|40,1"), ReadOptions()), notices=(notice,))
    assert PrintedTable([printed], KEYS, ["value"], ReadOptions()).notices == [notice]
    dated = replace(read_grid(csv("date,10Y|2024-01-02,4.1"), ReadOptions()), notices=(notice,))
    assert DatedSheet(Panel(dated), ReadOptions(), "t.csv").notices == [notice]


@pytest.mark.parametrize(
    ("title", "per"),
    [("每萬保額", 10_000), ("每十萬保額", 100_000), ("保額：1萬元", 10_000), ("基本保額10,000元", 10_000)],
)
def test_a_title_gives_the_cover_that_premiums_are_for(title, per):
    found = keyed(f'"{title}"|投保年齡,保費|40,35|41,36', YEARLY_PREMIUM)
    assert (found.per, list(found.values.values())) == (per, [35, 36])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("月繳費率表（月繳＝年繳×0.088）|投保年齡,保費|40,35|41,36", "another period"),
        ("投保年齡,20年期以上|40,40|41,42", "a range of payment periods"),
        ("投保年齡,保費|39,38|40,40¹|41,42", "40¹"),
    ],
)
def test_premiums_that_are_not_what_they_seem_are_refused(text, words):
    with pytest.raises(InputError, match=words):
        keyed(text, YEARLY_PREMIUM)
