"""A policy file gives the right totals, or the run stops with advice that leads to them."""

import gzip
import html
import re
from pathlib import Path

import openpyxl
import pyarrow.csv
import pyarrow.parquet
import pytest
from book_support import SURRENDER, book, lines, on, total
from support import (
    DEATH,
    MATURITY,
    advised,
    as_json,
    cell,
    column,
    edition_file,
    read_csv,
    refusal,
    run,
    screen,
    spec_file,
    write,
)

import rate_cli

BONUS = {"declared_rate": "4%", "option": "additions"}
DIVIDENDS = ["surplus", "spec.yaml", "--policies=p.csv", "--as-of=2025-12-31", "--earned-rate=4%", "--share=70%"]
IN_THOUSANDS = {"sum_assured": 100, "annual_premium": 2}


@pytest.fixture(autouse=True)
def _spec():
    spec_file()


@pytest.mark.parametrize("count", [2, 3000])
@pytest.mark.parametrize(
    ("note", "encoding"),
    [
        ("單位：千元", "utf-8"),
        ("單位：千元", "utf-16"),
        ("註：金額單位：新台幣千元", "cp950"),
        ("(in thousands)", "ascii"),
    ],
)
def test_a_unit_below_the_table_is_used(count, note, encoding):
    expected = total(book(*[{}] * count))
    file = write("p.csv", [*lines(*[IN_THOUSANDS] * count), note, "", "Printed by the policy system"], encoding)
    assert total(file) == expected
    assert "sum_assured, in thousands" in screen(*on("value", file))


def test_a_unit_below_a_sheet_is_used():
    workbook = openpyxl.Workbook()
    for line in [*lines(IN_THOUSANDS), "單位：千元"]:
        workbook.active.append(line.split(","))
    workbook.save("p.xlsx")
    assert total("p.xlsx") == total(book({}))


def test_a_unit_that_is_found_too_late_or_between_records_is_refused():
    rows = lines(*[{"sum_assured": 100}] * 3000, annual_premium=None)
    Path("p.gz").write_bytes(gzip.compress("\n".join([*rows, "單位：千元"]).encode()))
    assert total("p.gz", *advised(refusal(*on("value", "p.gz")))) == total(book(*[{}] * 3000))
    assert "between two records" in refusal(*on("value", write("p.csv", [*rows[:3], "單位：千元", *rows[3:6]])))


@pytest.mark.parametrize("changes", [{"sum_assured": 10}, {"annual_premium": 2}])
def test_premiums_that_contradict_the_sums_assured_are_refused(changes):
    expected = total(book({}, {}, {}))
    file = book(changes, changes, changes)
    message = refusal(*on("value", file))
    assert "in 3 of 3 policies of P" in message
    assert total(file, *advised(message)) == expected
    assert refusal(*on("review", file)) == refusal(*DIVIDENDS) == message


def test_a_few_odd_premiums_only_warn_and_wrong_ones_can_be_left_unread():
    expected = total(book({}, {}, {}))
    file = book({}, {"annual_premium": 99_999}, {})
    assert "P (1; line 3 has 99,999" in run(*on("value", file)).stderr
    file = book({}, {}, {}, annual_premium=170)
    assert total(file, *advised(refusal(*on("value", file)))) == expected


@pytest.mark.parametrize("form", ["csv", "parquet"])
@pytest.mark.parametrize("order", [("P", "Term"), ("Term", "P")])
def test_a_further_column_that_names_other_products_is_refused(order, form):
    spec_file("term.yaml", name="Term", term=20)
    rows = [{"product": name, "annual_premium": 0} for name in order for _ in range(2500)]
    expected = total(book(*rows), "--product=term.yaml")
    file = write("p.csv", book(*rows).read_text().replace("product", "PLAN_CD"))
    if form == "parquet":
        pyarrow.parquet.write_table(pyarrow.csv.read_csv(file), file := "p.parquet")
    assert total(file, "--product=term.yaml", *advised(refusal(*on("value", file)))) == expected
    run(*on("value", file, "--column=none=PLAN_CD"))


def test_further_columns_are_listed_and_a_misspelt_one_is_refused():
    assert "Not used: branch, plan_note." in screen(*on("value", book({"branch": "Taipei", "plan_note": "P"})))
    run(*on("value", book({"plan_note": "P"}, product=None)))
    file = book({"policy_loans": 700})
    assert total(file, *advised(refusal(*on("value", file))), key="policy_loan") == 700


def test_a_bonus_product_needs_its_additions_or_a_word_that_there_are_none():
    spec_file(bonus=BONUS)
    expected, without = total(book({"additions": 900})), total(book({"additions": 0}))
    file = book({"BONUS_SA": 900})
    message = refusal(*on("value", file))
    assert "'BONUS_SA'" in message
    assert refusal(*DIVIDENDS) == message
    assert total(file, *(word.replace("HEADER", "BONUS_SA") for word in advised(message))) == expected
    assert total(file, "--column=additions=none") == without < expected
    write("ratecli.yaml", ["format: 1", "policies: {columns: {additions: none}}"])
    assert total(file) == without


@pytest.mark.parametrize(("option", "issued"), [("additions", "2025-01-01"), ("cash", "2019-01-01")])
def test_additions_are_not_asked_for_where_none_could_have_been_bought(option, issued):
    spec_file(bonus=BONUS | {"option": option})
    assert "additions" not in run(*on("value", book({"issue_date": issued}))).stderr


def test_additions_in_the_first_year_make_a_faulty_row():
    spec_file(bonus=BONUS)
    file = book({"additions": 700, "issue_date": "2025-06-01"})
    assert "(line 2): the policy has additions" in refusal(*on("value", file, day="2026-05-31"))
    run(*on("value", file, day="2026-06-01"))


def test_a_cell_that_cannot_be_read_is_a_faulty_row_in_any_column():
    paid_up = {"status": "paid_up", "termination_date": "2025-03-01", "converted_sum_assured": "3OO00"}
    good = {"converted_sum_assured": "NULL", "payment_mode": "", "currency": "", "paid_to_date": "0000-00-00"}
    file = book(paid_up, {"payment_mode": "MTH"}, {"currency": "02"}, {"paid_to_date": "soon"}, good)
    assert "4 faults" in refusal(*on("value", file))
    assert total(file, "--rejects=r.csv", key="policies") == 1
    assert column(read_csv("r.csv"), "rejected_line") == ["2", "3", "4", "5"]


def test_the_advice_on_a_payment_mode_or_a_currency_works():
    expected = total(book({"payment_mode": "monthly"}), key="cash_value")
    file = book({"payment_mode": "MTH"})
    option = (word.replace("MEANING", "monthly") for word in advised(refusal(*on("value", file)).split("\n")[1]))
    assert total(file, *option, key="cash_value") == expected
    write("ratecli.yaml", ["format: 1", "policies: {codes: {monthly: MTH, USD: '02'}}"])
    assert total(book({"payment_mode": "MTH", "currency": "02"}), key="cash_value") == expected


def test_one_columns_separators_settle_anothers_and_an_unclear_unit_stops_the_run():
    expected = total(book({"additions": 17_639, "sum_assured": 1_000_000}, annual_premium=None))
    text = Path("p.csv").read_text().replace(",", "\t").replace("17639", "17,639")
    assert total(write("p.txt", text.replace("1000000", "1,000,000"))) == expected
    assert total("p.txt", *advised(refusal(*on("value", write("p.txt", text))))) == expected
    assert "unit of policy_loan" in refusal(*on("value", book({"policy_loan (x1000)": 5})))


@pytest.mark.parametrize("first", [{}, SURRENDER])
def test_a_record_above_the_header_is_refused(first):
    header, above, below = lines(first, {})
    assert "line 1: this row looks like a record" in refusal(*on("value", write("p.csv", [above, header, below])))


def test_a_conversion_that_buys_nothing_is_a_faulty_row():
    spec_file(kind="health", cash_value=0)
    row = {"status": "paid_up", "termination_date": "2024-03-15", "annual_premium": 0}
    for arguments in (on("value", book(row)), DIVIDENDS):
        assert "give converted_sum_assured" in refusal(*arguments)
    assert total(book(row | {"converted_sum_assured": 9000}), key="sum_assured") == 9000


def test_a_policy_past_its_term_that_is_still_owed_instalments_is_a_faulty_row():
    spec_file(term=2, ppp=2, benefits=[DEATH, MATURITY | {"instalments": 5}])
    assert "status as matured" in refusal(*on("value", book({}, ppp=2)))
    assert (
        total(
            book({"status": "matured", "termination_date": "2025-03-01"}, ppp=2, annual_premium=0), key="payments_due"
        )
        > 0
    )


def test_a_one_year_payment_period_with_a_monthly_mode_needs_its_paid_to_date():
    spec_file(ppp=1)
    row = {"ppp": 1, "issue_date": "2025-11-01", "payment_mode": "monthly", "annual_premium": 0}
    assert "(line 2): the payment period is one year" in refusal(*on("value", book(row)))
    single = total(book(row | {"payment_mode": "single"}), key="cash_value")
    assert total(book(row | {"paid_to_date": "2026-11-01"}), key="cash_value") == single
    assert total(book(row | {"paid_to_date": "2026-01-01"}), key="cash_value") < single / 4
    spec_file(ppp=1, term=1)
    run(*on("value", book(row)))


@pytest.mark.parametrize("command", ["value", "review"])
def test_a_plain_premium_does_not_serve_another_sum_assured(command):
    spec_file(premium={"amount": 30})
    assert "does not scale" in refusal(*on(command, book({})))


@pytest.mark.parametrize("periods", [(1, 20), (1,)])
def test_one_rate_does_not_serve_periods_that_the_table_rates_apart(periods):
    spec_file(ppp=[1, 20])
    file = book(*({"ppp": ppp} for ppp in periods), issue_date="2018-03-01", annual_premium=None)
    own = (
        word.replace("RATE", "1.25%") for word in advised(refusal(*on("value", file, "--rate=2018=2%")).split("\n")[1])
    )
    assert total(file, "--rate=2018=2%", *own) == total(file, "--edition", edition_file(2018, "USD", "2%, 2%, 2%, 2%"))


def test_one_rate_serves_where_it_can_mean_only_one_row():
    spec_file(ppp=[1, 6, 20])
    common = {"issue_date": "2018-03-01", "annual_premium": None}
    run(*on("value", book({"ppp": 6}, {"ppp": 20}, **common), "--rate=2018=2%"))
    run(
        *on(
            "value",
            book({"ppp": 1}, {"ppp": 20}, **common | {"issue_date": "2026-01-01"}),
            "--rate=2026=2%",
            day="2026-06-30",
        )
    )
    spec_file(ppp=1)
    assert as_json(*on("value", book({"ppp": 1}, **common), "--rate=2018=2%"))["rows"][0]["lowest_rate"] == 0.02


@pytest.mark.parametrize("command", ["value", "review"])
def test_an_option_that_is_for_no_policy_is_refused_but_a_projects_entry_is_not(command):
    file, edition = book({}), edition_file(2017, "USD", "2%, 2%, 2%, 2%")
    for option in ("--rate=2032=2%", f"--edition={edition}", "--fx=EUR=35"):
        assert "it has no effect" in refusal(*on(command, file, option))
    run(*on(command, file, "--rate=2022=2%", "--rate=2023=2%", "--fx=EUR=35", "--fx=USD=32"))
    write("ratecli.yaml", ["format: 1", f"editions: {edition}", "fx: {EUR: 35}"])
    run(*on(command, file))
    rate_cli.value_policies(file, "spec.yaml", "2025-12-31", fx=rate_cli.load_project().fx)


def test_paid_up_rows_that_could_be_fully_paid_need_their_payment_period():
    spec_file(ppp=[2, 20])
    rows = [{"status": "paid_up", "termination_date": "2025-03-01", "ppp": 2}, {"ppp": 2}]

    def persistency(file, *options):
        return as_json(*on("persistency", file, *options))["rows"][-1]["count_persistency"]

    assert persistency(book(*rows)) == 1
    message = refusal(*on("persistency", book(*rows, ppp=None)))
    assert "no column 'ppp'" in message
    assert persistency("p.csv", *re.findall(r"say so with (\S+) (\S+)\.", message)[0]) == 0.5
    spec_file(ppp=[6, 20])
    assert persistency("p.csv") == 0.5
    assert "paid_up" not in run(*on("persistency", "p.csv")).stderr
    spec_file(ppp=[{"to_age": 62}])
    assert "no column 'issue_age'" in refusal(*on("persistency", book(*rows, ppp=None, issue_age=None)))


def test_from_2026_the_reserve_is_named_as_the_former_basis_with_its_own_count():
    arguments = on("value", book({}, {"issue_date": "2026-01-01"}), day="2026-03-01")
    found, text = as_json(*arguments), screen(*arguments)
    assert (found["former_basis"], found["totals"][0]["policies"], found["totals"][0]["with_reserve"]) == (True, 2, 1)
    reserve = 100 * cell("spec.yaml", 35, "male", "--year=2023")["years"][2]["reserve"]
    assert f"Policies in the reserve 1 Reserve, former basis, issues to 2025 {reserve:,.0f}" in text
    assert "IFRS 17 covers every policy" in text
    assert "issues to 2025" not in screen(*arguments, "--rate=2026=2%")
    assert "former basis" not in screen(*on("value", "p.csv"))


def test_each_policys_currency_is_the_last_column():
    spec_file("twd.yaml", name="T", currency="TWD")
    file = book({}, {"product": "T"}, own_reserve=1)
    for arguments in (on("value", file, "--product=twd.yaml", "--reconcile"), [*DIVIDENDS, "twd.yaml"]):
        run(*arguments, "--per-policy=each.csv")
        assert [list(row.items())[-1] for row in read_csv("each.csv")] == [("currency", "USD"), ("currency", "TWD")]


def private_book():
    rows = [{}, {}, {}, {"annual_premium": 31_337}, {"status": "Secret Name"}, *[{"policy_id": "POLTWICE"}] * 2]
    rows += [{"issue_age": "Secret age"}, *[SURRENDER] * 9]
    return write("p.csv", ["Secret title", *lines(*rows, own_reserve=1, holder="Secret holder"), "Note: Secret footer"])


def text_of(path):
    if path.endswith(".html"):
        return html.unescape(Path(path).read_text(encoding="utf-8"))
    return " ".join(str(value) for sheet in openpyxl.load_workbook(path) for row in sheet.values for value in row)


@pytest.mark.parametrize("name", ["out.html", "out.xlsx"])
def test_the_memorandum_gives_lines_and_no_policy_number_or_cell(name):
    result = run(*on("review", private_book(), "--reconcile", "--rejects=r.csv", "--lang=en", "-o", name))
    assert "POL0" in result.stdout
    assert "Line of the file" in text_of(name)
    assert not re.search("POL|Secret|31,337", text_of(name))


@pytest.mark.parametrize("name", ["out.html", "out.xlsx"])
@pytest.mark.parametrize("command", ["value", "persistency", "surplus"])
def test_no_page_or_workbook_holds_a_policy_number_or_a_cell(command, name):
    file, compared = private_book(), ["--reconcile"] * (command == "value")
    run(*(DIVIDENDS if command == "surplus" else on(command, file, *compared)), "--rejects=r.csv", "-o", name)
    assert "rejected 1 row (line 7)" in text_of(name)
    assert not re.search("POL|Secret|31,337", text_of(name))


def test_no_warning_takes_a_policy_number_or_a_cell_into_a_file():
    arguments = (private_book(), "spec.yaml", "2025-12-31")
    results = [
        rate_cli.review_book(*arguments, reconcile=True, rejects="r.csv"),
        rate_cli.allocate_dividends(*arguments, "70%", rejects="r.csv"),
    ]
    for result in results:
        assert all(word in " ".join(result.warnings) for word in ("POLTWICE", "Secret Name", "31,337"))
        in_files = " ".join(warning.for_files for warning in result.warnings)
        assert "1 row (line 7)" in in_files
        assert not re.search("POL|Secret|31,337", in_files)
