"""Rate tables and life tables in the layouts in which they are printed. All figures are made up."""

import re
from datetime import date
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import xlsxwriter
import xlwt
import yaml
from support import POLICY_HEADER, ROOT, as_csv, as_json, cell, refusal, run, spec, spec_file, write

from rate_cli.errors import InputError
from rate_cli.filing.company_table_file import read_company_table
from rate_cli.products.keyed_values_file import read_keyed_values
from rate_cli.products.keys import KEYS
from rate_cli.products.mortality.life_table_file import read_tables
from rate_cli.reading.formats.grid import read_grid
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.tables.quantities import FIGURE, SHARE

FILES = ROOT / "tests" / "files" / "tables"
TERM = {"issue_ages": {"from": 35, "to": 36}, "term": 3, "ppp": 1, "sum_assured": 100000, "pricing_rate": "2%"}
AGES = range(30, 50)
Q = {"male": [(age - 20) / 10000 for age in AGES], "female": [(age - 25) / 10000 for age in AGES]}


def book(sheets, merges=(), name="t.xlsx"):
    """Each sheet is written as CSV lines joined by `|`."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, text in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
        sheet = workbook.create_sheet(title)
        for line in text.split("|"):
            sheet.append([float(c) if re.fullmatch(r"[\d.]+", c) else c or None for c in line.split(",")])
        for area in merges:
            sheet.merge_cells(area)
    workbook.save(name)
    return Path(name)


def csv(text, name="t.csv"):
    return write(name, text.split("|"))


def keyed(path, quantity=FIGURE, **options):
    return read_keyed_values(path, (), KEYS, quantity, ReadOptions(in_spec=True, **options))


def lives(path, **options):
    return read_tables(path, ReadOptions(in_spec=True, **options))


def rows(*columns):
    return "|".join(",".join(map(str, row)) for row in zip(AGES, *columns, strict=False))


def survivors(sex, radix=100000):
    return (radix * np.cumprod([1, *(1 - q for q in Q[sex])])).tolist()


def advice(message):
    """The first reading keys that a message offers."""
    return yaml.safe_load(re.search(r"`(\w+: .*?)` beside", " ".join(str(message).split()))[1])


PREMIUMS = {(0, 35, 6): 820, (1, 35, 6): 760, (0, 35, 10): 510, (1, 35, 10): 470}
PREMIUMS |= {(sex, 36, ppp): value + 9 for (sex, _, ppp), value in PREMIUMS.items()}
BODY = "35,820,760,510,470|36,829,769,519,479"
MEN, WOMEN = "35,820,510|36,829,519", "35,760,470|36,769,479"


@pytest.mark.parametrize("writer", [csv, book])
@pytest.mark.parametrize(
    "text",
    [
        f"投保年齡,6年期男,6年期女,10年期男,10年期女|{BODY}",
        f"issue_age,M 6 pay,F 6 pay,male_ppp_10,Female (10-pay)|{BODY}",
        f"20年期子女教育保險費率表|投保年齡,6年期,,10年期,|,男,女,男,女|{BODY}|註：女性另有折扣",
        f",6年,,10年,|投保年齡,男性,女性,男性,女性|{BODY}",
        f"繳費期間,6,,10,|性別,男,女,男,女|投保年齡,,,,|{BODY}",
        f"年期,6,6,10,10|投保年齡,男,女,男,女|{BODY}",
        f",繳費年期,,,|,6,,10,|投保年齡,M,F,M,F|{BODY}",
        f"男性|投保年齡\\繳費期間,6,10|{MEN}|女性|投保年齡\\繳費期間,6,10|{WOMEN}",
        f"投保年齡,6年期,10年期|男性|{MEN}|女性|{WOMEN}",
        "男性,,,,女性,,|投保年齡,6年期,10年期,,投保年齡,6年期,10年期|35,820,510,,35,760,470|36,829,519,,36,769,479",
        "繳費期間：6年|投保年齡,男,女|35,820,760|投保年齡,男,女|36,829,769|繳費期間：10年|投保年齡,男,女|35,510,470|36,519,479",
        "ppp,sex,issue age 35,issue age 36|6,M,820,829|6,F,760,769|10,M,510,519|10,F,470,479",
    ],
)
def test_every_layout_gives_the_same_premiums(writer, text):
    found = keyed(writer(text))
    assert (found.keys, found.values) == (("sex", "issue_age", "ppp"), PREMIUMS)


def test_periods_across_price_a_product():
    csv(f"投保年齡,6年期男,6年期女,10年期男,10年期女|{BODY}")
    path = spec_file(**TERM | {"term": "whole_life", "ppp": [6, 10]}, premium={"file": "t.csv", "per": 10000})
    assert cell(path, 35, "male", "--ppp", 10)["gross_premium"] == 5100


def test_sheets_are_joined_only_where_their_names_are_keys():
    men, women = (f"投保年齡,6年期,10年期|{body}" for body in (MEN, WOMEN))
    found = keyed(book({"說明": "版本,A|日期,B", "男": men, "Female": women}))
    assert found.values == PREMIUMS
    assert found.notices == []
    assert "說明" in keyed(book({"說明": "版本,2", "男": men, "Female": women})).notices[0]
    with pytest.raises(InputError, match="sheet: NAME"):
        keyed(book({"old": men, "new": women}))
    assert keyed(Path("t.xlsx"), sheet="new").values[35, 6] == 760


def test_bare_numbers_need_a_key_and_the_advice_gives_them_one():
    with pytest.raises(InputError, match=r"Write `issue_age\\KEY`"):
        keyed(csv("issue_age,1,2|35,7,8"))
    assert keyed(csv("issue_age\\t,1,2|35,7,8")).values == {(35, 1): 7, (35, 2): 8}
    assert keyed(csv("投保年齡,保單年度,|,1,2|35,7,8")).values == {(35, 1): 7, (35, 2): 8}


def test_a_unit_is_judged_on_every_column_and_survives_a_number():
    assert keyed(csv("ppp,year 1,year 2|6,5,0.8"), SHARE).values == {(6, 1): 0.05, (6, 2): 0.008}
    assert keyed(csv("ppp\\t,1,2|,‰,‰|6,5,0.8"), SHARE).values == {(6, 1): 0.005, (6, 2): 0.0008}


def test_two_candidates_are_refused_and_one_choice_serves_both_sexes():
    path = csv("age,male smoker,male nonsmoker,female smoker,female nonsmoker|35,4,3,2,1")
    with pytest.raises(InputError, match="'smoker' and 'nonsmoker' could each be"):
        keyed(path)
    assert keyed(path, columns={"value": "nonsmoker"}).values == {(0, 35): 3, (1, 35): 1}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("age,base,extra,total|35,1,2,3", "could each be"),
        ("age,,男,,女|,6年期,10年期,6年期,10年期|35,1,2,3,4", "is not said"),
        ("standard|age,rate|35,1|preferred|age,rate|35,2", "repeats"),
        ("男|age,rate|35,1|3x,5|女|age,rate|35,2", "'3x'"),
        ("age,rate|,0.5|35,1", "not allowed"),
        ("age,male,female|,7,8|35,1,2", "not allowed"),
        ("age,rate|0-4,5|4,1", "overlaps"),
    ],
)
def test_doubtful_layouts_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        keyed(csv(text))


def test_a_comparison_reads_keys_across():
    path = spec_file()
    values = {sex: [year["cash_value"] for year in cell(path, 35, sex)["years"][:3]] for sex in Q}
    body = "|".join(f"{t + 1},{values['male'][t]:.2f},{values['female'][t]:.2f}" for t in range(3))
    assert "in a line above" in " ".join(refusal("reserve", path, "--against", csv(f"t,男35歲,女35歲|{body}")).split())
    run("reserve", path, "--against", csv(f"cash_value|t,男35歲,女35歲|{body}"), "--check")
    run("reserve", path, "--against", csv(f"解約金表|t,女35歲,男35歲|{body}"), "--check", code=1)
    columns = ["cash_value", "reserve"]
    table = read_company_table(
        csv(",男,,女,|t,解約金,責任準備金,解約金,責任準備金|1,1,2,3,4"), columns, (), ReadOptions()
    )
    assert [row.sex for row in table.rows] == ["male", "female"]
    assert table.figures == {"cash_value": [1, 3], "reserve": [2, 4]}


def test_a_merged_cell_holds_for_all_that_it_covers():
    book("rates,,|issue_age,ppp,premium|35,2,260|,3,180|36,2,280|,3,195", ["A1:C1", "A3:A4", "A5:A6"])
    assert cell(spec_file(**TERM | {"ppp": 3}, premium={"file": "t.xlsx", "per": 100000}))["gross_premium"] == 180
    assert keyed(book(f"投保年齡,6年期,,10年期,|,男,女,男,女|{BODY}", ["A1:A2", "B1:C1", "D1:E1"])).values == PREMIUMS
    assert keyed(book("age,男,女|35,7,|36,8,9", ["B2:C2"])).values[1, 35] == 7
    assert keyed(book("age,rate,,note|35,7,,a|,,,", ["B1:C1", "B2:C3", "A2:A3"])).values == {(35,): 7}


def test_merged_cells_in_an_old_workbook():
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("rates")
    for line, values in enumerate([("ppp", "premium"), (2, 260), (3, 180)]):
        sheet.write(line, 1, values[0])
        sheet.write(line, 2, values[1])
    sheet.write(0, 0, "issue_age")
    sheet.write_merge(1, 2, 0, 0, 35)
    workbook.save("t.xls")
    assert keyed(Path("t.xls")).values == {(35, 2): 260, (35, 3): 180}


def test_merged_cells_in_experience_and_policy_files():
    header = "product,issue_year,policy_year,expected_lapse,count_persistency"
    plain = csv(f"{header}|A,2021,1,0.05,0.94|A,2021,2,0.04,0.9")
    merged = book(f"product,,,,|{header}|A,2021,1,0.05,0.94|,,2,0.04,0.9|,,小計,,", ["A1:E1", "A3:A5", "B3:B5"])
    assert as_csv("dv", merged) == as_csv("dv", plain)
    first, second = "1,A,2020-01-05,active,,10,M,30,20,100", "2,{},2020-02-05,lapse,2020-06-01,10,M,30,20,100"
    plain = csv(f"{POLICY_HEADER}|{first}|{second.format('A')}")
    merged = book(f"{POLICY_HEADER}|{first}|{second.format('')}", ["B2:B3"])
    assert as_csv("persistency", merged, "--as-of", "2021-12-31") == as_csv(
        "persistency", plain, "--as-of", "2021-12-31"
    )


def test_formulas_that_were_never_calculated_are_not_zeros():
    assert "calculate it" in " ".join(refusal("dv", FILES / "uncalculated.xlsx").split())
    with xlsxwriter.Workbook("t.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["t", "value"])
        for t in (1, 2):
            sheet.write(t, 0, t)
            sheet.write_formula(t, 1, f"=A{t + 1}-1", None, t - 1)
    assert keyed(Path("t.xlsx")).values == {(1,): 0, (2,): 1}


def test_dates_counted_from_1904():
    with xlsxwriter.Workbook("t.xlsx", {"date_1904": True, "default_date_format": "yyyy-mm-dd"}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["policy_id", "issue_date"])
        sheet.write_row(1, 0, ["P1", date(2025, 1, 1)])
    assert read_grid(Path("t.xlsx"), ReadOptions()).rows[1].cells == ["P1", "2025-01-01"]


@pytest.mark.parametrize(
    ("file", "more"),
    [("survivors.csv", {}), ("soa.csv", {}), ("national.xlsx", {}), ("national.xlsx", {"columns": {"value": "qx"}})],
)
def test_published_layouts_give_the_premium(file, more):
    alive = np.cumprod([1, 1 - 0.00138, 1 - 0.001476])
    by_hand = 100000 * sum(alive * [0.00138, 0.001476, 0.001579] / 1.02 ** np.array([0.5, 1.5, 2.5]))
    path = spec_file(**TERM, sexes=["male"], mortality={"file": str(FILES / file), **more})
    # The survivors are printed to nine digits.
    assert cell(path)["net_premium"] == pytest.approx(by_hand, abs=2e-4 if "survivors" in file else 1e-9)


def test_a_national_table_has_each_sex_and_an_open_age():
    tables, notices = lives(FILES / "national.xlsx")
    assert (tables["male"].rates[0], tables["female"].last_age, tables["female"].rates[-1]) == (0.000129, 85, 1)
    assert tables["female"].rates[35] < tables["male"].rates[35]
    assert ["85+" in notice for notice in notices] == [True]


OTHER = [50] * len(AGES)


@pytest.mark.parametrize(
    "text",
    [
        f"age,male lx,female lx|{rows(survivors('male'), survivors('female', 1))}",
        f"生存數|年齡,男,女|{rows(survivors('male'), survivors('female'))}",
        f"age,px_m,px_f|{rows(*([1 - q for q in Q[sex]] for sex in Q))}",
        f",Males,,,Females,,|x,mx,qx,ex,mx,qx,ex|{rows(OTHER, Q['male'], OTHER, OTHER, Q['female'], OTHER)}",
        f"Males|x,lx,Lx|{rows(survivors('male'), OTHER)}|Females|x,lx,Lx|{rows(survivors('female'), OTHER)}",
        f"Mortality with improvement|age,total,male,female|{rows(OTHER, *Q.values())}",
        f"sex\\age,{','.join(map(str, AGES))}|" + "|".join(f"{sex},{','.join(map(str, Q[sex]))}" for sex in Q),
        f"男性,,女性,,單位：萬分之一|年齡,死亡率,年齡,死亡率|{rows(range(10, 30), AGES, range(5, 25))}",
    ],
    ids=range(8),
)
def test_every_function_gives_the_death_rates(text):
    tables, _ = lives(csv(text))
    for sex, rates in Q.items():
        assert tables[sex].first_age == 30
        assert tables[sex].rates[:19] == pytest.approx(rates[:19], abs=1e-12)


@pytest.mark.parametrize("units", [{}, {"": "permille"}])
def test_survivors_under_another_name_are_never_death_rates(units):
    path = csv(f"age,alive|{rows(survivors('male', 1000))}")
    with pytest.raises(InputError, match="survivors") as caught:
        lives(path, units=units)
    assert lives(path, **advice(caught.value))[0]["male"].rates == pytest.approx(Q["male"][:19])


@pytest.mark.parametrize(
    ("head", "cause"),
    [
        ("age,lapse_rate", "not a mortality table"),
        ("死亡率改善因子|年齡,男", "not a mortality table"),
        ("Mortality improvement scale|age,rate", "not a mortality table"),
        ("age,m(x)", "only mx"),
        ("age,平均餘命", "only ex"),
        ("Male|Female|age,qx", "different sexes"),
    ],
)
def test_what_a_file_says_of_itself_is_heeded(head, cause):
    with pytest.raises(InputError, match=cause):
        lives(csv(f"{head}|{rows(Q['male'])}"))


def test_an_improvement_scale_is_not_mortality():
    assert "Projection Scale" in " ".join(
        refusal("duration", spec_file(mortality=str(FILES / "improvement.xml"))).split()
    )
    assert lives(csv(f"Lapse study|age,qx|{rows(Q['male'])}"))[0]["male"].rates.tolist() == Q["male"]


@pytest.mark.parametrize("sheets", [{"女性": "age,qx|"}, {"Sheet1": "Life table: females|age,qx|"}])
def test_a_table_for_one_sex_is_not_given_for_the_other(sheets):
    book({title: head + rows(Q["female"]) for title, head in sheets.items()})
    with pytest.raises(InputError, match="for females, and is given for males"):
        spec(**TERM, mortality={"male": "t.xlsx", "female": "TSO2011"})
    with pytest.raises(InputError, match="for females, and is given for males"):
        spec(**TERM, mortality="t.xlsx")
    assert not spec(**TERM, mortality={"male": "TSO2011", "female": "t.xlsx"}).mortality.notices
    assert as_json("check", spec_file(**TERM, mortality="t.xlsx", sexes=["female"]))


SELECT = [[0.001, 0.002], [0.003, 0.004]]
SOA_SELECT = (
    "Table Name:,Sample|Table # ,1|id:,Age,Duration|Row\\Column,1,2|30,0.001,0.002|31,0.003,0.004"
    "|Table # ,2|id:,Age|Row\\Column,1|32,0.005|33,0.006"
)
XML_SELECT = (
    '<XTbML><Table><AxisDef id="Age"/><AxisDef id="Duration"/><Values>'
    '<Axis t="30"><Axis><Y t="1">0.001</Y><Y t="2">0.002</Y></Axis></Axis>'
    '<Axis t="31"><Axis><Y t="1">0.003</Y><Y t="2">0.004</Y></Axis></Axis></Values></Table>'
    '<Table><AxisDef id="Age"/><Values><Axis><Y t="32">0.005</Y><Y t="33">0.006</Y></Axis></Values></Table></XTbML>'
)


@pytest.mark.parametrize(
    "source",
    [
        SOA_SELECT,
        XML_SELECT,
        "Issue age,1,2,Ultimate|30,0.001,0.002,0.005|31,0.003,0.004,0.006",
        "[x],0,1,Ult.,Attained age|30,0.001,0.002,0.005,32|31,0.003,0.004,0.006,33",
        "issue_age,policy_year,q|30,1,0.001|30,2,0.002|31,1,0.003|31,2,0.004|30,ult,0.005|31,ult,0.006",
        {"Select": "issue_age,1,2|30,0.001,0.002|31,0.003,0.004", "Ultimate": "age,q|32,0.005|33,0.006"},
    ],
    ids=range(6),
)
def test_select_tables_are_read_into_their_two_parts(source):
    tables, notices = lives(book(source) if isinstance(source, dict) else csv(source))
    table = tables["male"]
    assert (table.select_first_age, table.select.tolist(), notices) == (30, SELECT, [])
    assert (table.first_age, table.rates.tolist()) == (32, [0.005, 0.006])


def test_a_select_table_by_plain_age_must_say_which_age_it_is():
    with pytest.raises(InputError, match="issue ages or attained ages") as caught:
        lives(FILES / "select.xlsx")
    tables, _ = lives(FILES / "select.xlsx", columns={"age": "Age"})
    assert (tables["male"].first_age, tables["male"].select[0].tolist()) == (18, [0.00035, 0.00042, 0.0005])
    assert lives(FILES / "select.xlsx", columns={"age": "Age"})[1] == []
    at_issue = lives(FILES / "select.xlsx", **advice(caught.value))[0]["male"]
    assert (at_issue.first_age, at_issue.select[0].tolist()) == (20, [0.00035, 0.000393, 0.000437])
