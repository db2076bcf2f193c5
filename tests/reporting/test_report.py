import hashlib
import html
import re
import shutil
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from support import SAMPLES, SPECS, TRICKY, WHOLE_LIFE, as_json, refusal, reviewed_whole_life, spec_file, write
from workbook_support import EXPERIENCE, assert_same_figures, figures, recalculated, report

from rate_cli import __version__
from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.reading.formats.yaml_file import load_yaml


def averages(book):
    return [row[1:4] for row in book["Summary"].iter_rows(values_only=True) if row[0] == "Average"]


def test_libreoffice_is_given_no_stored_result_and_works_out_every_formula():
    formulas = {"=A1*3": 6, "=B1+1": 7, '="a"&"b"': "ab", "=A1>1": True, "=1/0": "#DIV/0!"}
    wrong = [99, "wrong", False, "#N/A"]
    with xlsxwriter.Workbook("wrong.xlsx") as book:
        for result in wrong:
            sheet = book.add_worksheet()
            sheet.write(0, 0, 2)
            for at, formula in enumerate(formulas, 1):
                sheet.write_formula(0, at, formula, None, result)

    def rows(book):
        return [row for sheet in book for row in sheet.values]

    assert rows(figures("wrong.xlsx")) == [(2, *[result] * len(formulas)) for result in wrong]
    assert rows(recalculated("wrong.xlsx")) == [(2, *formulas.values())] * len(wrong)
    assert rows(figures("bare.xlsx")) == [(2, *[None] * len(formulas))] * len(wrong)


@pytest.mark.long
def test_libreoffice_gets_the_commands_figures_for_every_spec():
    path = report(*SPECS, *EXPERIENCE)
    fresh = recalculated(path)
    expected = [
        (found["d1"], found["d2"], found["d3"]) for found in as_json("duration", *SPECS, *EXPERIENCE)["results"]
    ]
    assert averages(fresh) == [pytest.approx(each, abs=1e-9) for each in expected]
    assert_same_figures(figures(path), fresh)


def test_libreoffice_follows_a_changed_lapse_rate():
    book = openpyxl.load_workbook(report(spec_file(currency="TWD", lapse=["5%", "3%"]), *EXPERIENCE))
    before = as_json("duration", "spec.yaml", *EXPERIENCE)["results"][0]
    first = next(row[1] for row in book["Assumptions"].iter_rows() if row[0].value == 1)
    for year in range(1, 100):
        first.offset(year, 0).value = 0.12
    after = as_json("duration", spec_file(currency="TWD", lapse=["5%", "12%"]), *EXPERIENCE)["results"][0]
    fresh = recalculated(book)
    assert averages(fresh) == [pytest.approx((after["d1"], after["d2"], after["d3"]), abs=1e-9)]
    rate = next(row[4] for row in fresh["Summary"].iter_rows(values_only=True) if row[0] == "20-60")
    assert rate == after["rates"][0]["rate"] != before["rates"][0]["rate"]


def test_libreoffice_follows_a_change_of_persistency_basis():
    rows = [
        "issue_year,policy_year,count_persistency,premium_persistency",
        "2022,1,82%,84%",
        "2022,2,68%,72%",
        "2022,3,61%,66%",
    ]
    book = openpyxl.load_workbook(report(reviewed_whole_life(), "--experience", write("e.csv", rows)))
    for row in book["Lapse review"].iter_rows():
        if row[1].value == "premium" and isinstance(row[0].value, int):
            row[4].value = (0.6, 0.4, 0.25)[row[0].value - 1]
    fresh = recalculated(book)
    assert round(averages(fresh)[1][2], 3) == 5.776
    assumed = next(row[4] for row in fresh["Lapse review"].values if row[5] == "assumed")
    assert assumed == pytest.approx(0.02 * (0.4 + 1 / 3 + 0.375) / 0.12)


def test_libreoffice_works_out_every_kind_of_bonus_and_follows_the_declared_rate():
    benefits = [
        {"event": "death", "amount": "max(sum_assured, 1.1 * policy_value)"},
        {"event": "annuity", "years": {"from": 11}, "amount": 50, "guaranteed_years": 5},
        {"event": "incidence", "rate": "1%", "terminates": True, "amount": 300, "instalments": 3},
        {"event": "maturity", "amount": 500},
        {"event": "surrender", "guaranteed": False, "amount": "t"},
    ]

    def product(rate):
        return spec_file(benefits=benefits, term=20, ppp=6, bonus={"declared_rate": rate, "option": options})

    options = ["accumulate", "accumulate", "cash", "additions"]
    book = openpyxl.load_workbook(report(product("4%"), *EXPERIENCE))
    next(row[1] for row in book["Assumptions"].iter_rows() if row[0].value == "Declared rate").value = 0.06
    expected = figures(report(product("6%"), *EXPERIENCE))
    fresh = recalculated(book)
    assert averages(fresh) == [pytest.approx(each, abs=1e-9) for each in averages(expected)]
    assert_same_figures([expected["PPP 6 male 35"]], fresh)


@pytest.mark.long
def test_libreoffice_in_chinese_with_given_rates_and_long_experience():
    rows = [f"{t},{100 - 9 * t}%,{100 - 8 * t}%" for t in range(1, 10)]
    experience = write("e.csv", ["policy_year,count_persistency,premium_persistency", *rows])
    specs = [spec_file(), spec_file("short.yaml", name="<r>S</r>", term=5, ppp=5, issue_ages={"from": 40, "to": 45})]
    for options in ([], ["--later-lapses", "9%,2%"]):
        path = report(*specs, "--experience", experience, *options, lang="zh-TW")
        assert_same_figures(figures(path), recalculated(path))


def test_the_workbook_shows_figures_without_recalculating_and_marks_values():
    path = report(WHOLE_LIFE)
    stored = figures(path)
    assert [row[1] for row in averages(stored)] == pytest.approx(
        [r["d2"] for r in as_json("duration", WHOLE_LIFE)["results"]]
    )
    sheet = openpyxl.load_workbook(path)["PPP 20 male 35"]
    assert [mark.value for mark in sheet[7]] == ["formula" if cell.data_type == "f" else "value" for cell in sheet[9]]


@pytest.mark.parametrize("output", ["pack.xlsx", "pack.html"])
def test_the_same_inputs_give_the_same_bytes_from_any_folder(output):
    first = report(WHOLE_LIFE, "--experience", SAMPLES / "experience.csv", output=output).read_bytes()
    copies = [shutil.copy(path, ".") for path in (WHOLE_LIFE, SAMPLES / "experience.csv")]
    assert report(copies[0], "--experience", copies[1], output=output).read_bytes() == first


@pytest.mark.parametrize(("lang", "words"), [("en", "Policy year"), ("zh-TW", "保單年度")])
def test_the_page_is_self_contained_and_traceable(lang, words):
    page = report(spec_file(), *EXPERIENCE, output="pack.html", lang=lang).read_text(encoding="utf-8")
    assert not re.search(r"https?:|<script|src=", page)
    assert re.search(f"<text[^>]*>{words}</text>", page)
    for text in (
        __version__,
        "2025",
        *(hashlib.sha256(Path(p).read_bytes()).hexdigest() for p in ("spec.yaml", EXPERIENCE[1])),
    ):
        assert text in page
    ids = re.findall(r' id="([^"]+)"', page)
    assert len(ids) == len(set(ids))


def test_a_products_name_stays_text():
    path = spec_file(name=TRICKY, benefits=[{"event": "death", "name": TRICKY + "{x}", "amount": 1}])
    page = report(path, output="pack.html").read_text(encoding="utf-8")
    assert html.escape(TRICKY) in page
    assert "<b>A" not in page
    found = [
        cell
        for sheet in openpyxl.load_workbook(report(path))
        for row in sheet.iter_rows()
        for cell in row
        if "1+1 <b>" in str(cell.value)
    ]
    assert {cell.data_type for cell in found} == {"s"}
    assert TRICKY in [cell.value for cell in found]


def test_both_languages_have_every_phrase_with_the_same_blanks():
    english, chinese = (
        {
            key: set(re.findall(r"{\w+}", node.text()))
            for path in (PACKAGE_DATA / "phrases" / name).glob("*.yaml")
            for key, node in load_yaml(path).entries().items()
        }
        for name in ("en", "zh-TW")
    )
    assert english == chinese


def test_no_phrase_is_in_two_files():
    keys = [key for path in (PACKAGE_DATA / "phrases" / "en").glob("*.yaml") for key in load_yaml(path).entries()]
    assert len(keys) == len(set(keys))


def test_the_output_must_be_a_workbook_or_a_page():
    assert ".xlsx or .html" in refusal("report", WHOLE_LIFE, "--output", "pack.pdf")
    assert "--output" in refusal("report", WHOLE_LIFE)


def cohorts_of_2020():
    specs = [
        spec_file("a.yaml", name="A", currency="TWD", pricing_rate="1.25%"),
        spec_file("b.yaml", name="B", specified_protection=True, term="to_70", ppp=6, pricing_rate="4%"),
        spec_file(
            "c.yaml",
            name="C",
            kind="annuity",
            ppp=5,
            benefits=[{"event": "annuity", "years": {"from": 11}, "amount": 50}],
        ),
    ]
    rows = [f"{name},2020,{t},{rate}" for name in "ABC" for t, rate in ((1, "70%"), (2, "50%"))]
    return [*specs, "--experience", write("e.csv", ["product,issue_year,policy_year,count_persistency", *rows])]


@pytest.mark.parametrize("options", [[], ["--later-lapses", "filed", "--year", 2021]])
def test_libreoffice_judges_a_2020_cohort_under_both_editions(options):
    path = report(*cohorts_of_2020(), *options)
    fresh = recalculated(path)
    assert_same_figures(figures(path), fresh)
    review = as_json("duration", *cohorts_of_2020(), *options)["results"][0]["review"]
    rates = next(row[5:7] for row in fresh["Summary"].values if row[0] == "20-60")
    assert list(rates) == [each["new_rates"][0]["rate"] for each in review["editions"]]


@pytest.mark.parametrize(
    ("lang", "caveat"), [("en", "TWD rates of {} are reported"), ("zh-TW", "{} 之 TWD 利率係依報導整理")]
)
def test_a_pack_on_reported_editions_says_so(lang, caveat):
    arguments = [*cohorts_of_2020(), "--year", 2024]
    page = report(*arguments, output="pack.html", lang=lang).read_text(encoding="utf-8")
    cells = str([list(sheet.values) for sheet in openpyxl.load_workbook(report(*arguments, lang=lang))])
    for text in (page, cells):
        assert all(caveat.format(name) in text for name in ("2024", "2020H1", "2020H2"))
        assert "published" not in text.lower()
