"""One cohort's experience, written in each way that users write it, gives the same DV."""

import random

import pytest
from support import advised, as_json, column, edition_file, refusal, run, screen, spec_file, write

DV = [0.03, 0.084, 0.156]
LAYOUTS = [
    "policy_year,expected_lapse,actual_lapse|1,0.05,0.08|2,0.04,0.10|3,0.03,0.12",
    "保單年度,預期脫退率,實際脫退率|1,5%,8%|2,4%,10%|3,3%,12%",
    "Year,Expected lapse rate (%),Actual lapse rate (%)|1,5,8|2,4,10|3,3,12",
    "duration,assumed_lapse,lapse_rate|1,5%,8%|2,4%,10%|3,3%,12%",
    "policy_year,expected_lapse,persistency|1,5%,92%|2,4%,82.8%|3,3%,72.864%",
    "保單年度,預期脫退率,繼續率|1,5,92|2,4,82.8|3,3,72.864",
    "month,expected_persistency,actual_persistency|13,95%,92%|25,91.2%,82.8%|37,88.464%,72.864%",
    "policy_year,expected_lapse,issued,in_force|1,5%,100000,92000|2,4%,100000,82800|3,3%,100000,72864",
    "保單年度,預期脫退率,發單件數,有效件數|1,5%,100000,92000|2,4%,,82800|3,3%,,72864",
    "policy_year,expected_lapse,issued,lapses|1,5%,100000,8000|2,4%,100000,9200|3,3%,100000,9936",
    "保單年度,預期脫退率,期初件數,脫退件數|1,5%,100000,8000|2,4%,92000,9200|3,3%,82800,9936",
    "policy_year,expected_lapse,in_force_start,in_force_end|1,5%,100000,92000|2,4%,92000,82800|3,3%,82800,72864",
    "policy_year,expected_lapse,actual_lapse,count_persistency|1,5%,8%,92%|2,4%,10%,82.8%|3,3%,12%,72.864%",
]


def experience(text):
    return write("e.csv", text.split("|"))


def rows(text, *options):
    return as_json("dv", experience(text), *options)["rows"]


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.partition("|")[0])
def test_each_layout_gives_the_same_dv(layout):
    found = rows(layout)
    assert column(found, "dv") == pytest.approx(DV, abs=1e-12)
    assert column(found, "basis") == ["count"] * 3
    assert rows(layout, "--product", spec_file(lapse=["5%", "4%", "3%"]))[2]["breach"]


def test_lapse_rates_and_their_running_product_give_the_same_d3():
    draw, path = random.Random(1), spec_file()
    for _ in range(5):
        rates, staying, lines = [draw.randint(0, 400) / 1000 for _ in range(draw.randint(1, 9))], 1, []
        for t, rate in enumerate(rates, 1):
            lines.append((f"{t},{rate}", f"{t},{(staying := staying * (1 - rate))!r}"))
        by_rate, by_share = (
            as_json("duration", path, "--experience", experience("|".join([header, *own])))["results"][0]["d3"]
            for header, own in zip(
                ("year,actual_lapse", "year,count_persistency"), zip(*lines, strict=True), strict=True
            )
        )
        assert by_rate == pytest.approx(by_share, rel=1e-12)


def test_exactly_14_percent_passes_from_lapse_rates_and_from_counts():
    for text in ("actual_lapse|1,5%,19%", "issued,in_force|1,5%,700,567"):
        run("dv", experience(f"policy_year,expected_lapse,{text}"), "--check")


@pytest.mark.parametrize(
    ("text", "bases"),
    [
        ("year,expected_lapse,persistency|1,5%,92%", ["count"]),
        ("year,expected_lapse,count_persistency,persistency|1,5%,92%,90%", ["count", "premium"]),
        ("year,expected_lapse,persistency (by premium)|1,5%,92%", ["premium"]),
        ("保費繼續率統計|保單年度,預期脫退率,繼續率|1,5%,92%", ["premium"]),
    ],
)
def test_a_plain_persistency_is_by_count_unless_the_file_says_otherwise(text, bases):
    assert column(rows(text), "basis") == bases
    assert f"is taken to be by {bases[-1]}" in screen("dv", "e.csv")


def test_the_premium_basis_takes_rates_and_amounts():
    for text in ("premium_lapse|1,5%,10%", "premium_issued,premium_in_force|1,5%,5000,4500"):
        assert [(row["basis"], row["actual"]) for row in rows(f"year,expected_lapse,{text}")] == [("premium", 0.9)]


def test_plain_persistency_may_run_across():
    found = rows("商品,13個月繼續率,25個月繼續率|P,92%,82.8%", "--product", spec_file(lapse=["5%", "4%"]))
    assert column(found, "dv") == DV[:2]


@pytest.mark.parametrize(
    ("text", "cause", "actual"),
    [
        ("actual_lapse,count_persistency|1,5%,8%,80%", "two values", [0.8]),
        ("issued,in_force|1,5%,1000,900|2,4%,900,810", "start of each year", [0.9, 0.81]),
        ("persistency|1,5%,88%|2,4%,89%", "each year alone", [0.88, 0.89]),
    ],
)
def test_an_unclear_file_is_refused_and_the_advice_settles_it(text, cause, actual):
    message = refusal("dv", experience(f"year,expected_lapse,{text}"))
    assert cause in message
    assert column(as_json("dv", "e.csv", *advised(message))["rows"], "actual") == actual


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("expected_lapse,actual_lapse|1,5%,8%", ["--column", "count_persistency=actual_lapse"], "a lapse rate"),
        ("expected_lapse,persistency|1,5%,92%", ["--column", "actual_lapse=persistency"], "the share that stays"),
        ("expected_lapse,actual_lapse|1,5,0.8", [], "may be a percentage"),
        ("expected_lapse,issued,in_force|1,5%,100,101", [], "101.00%"),
        ("expected_lapse,issued,in_force|1,5%,0,0", [], "empty or zero"),
        ("expected_persistency,persistency|1,95%,92%|2,96%,90%", [], "rises"),
        ("expected,actual|1,5%,8%", [], "no column of actual experience"),
    ],
)
def test_a_column_that_cannot_be_what_it_is_named_is_refused(text, options, cause):
    assert cause in refusal("dv", experience(f"year,{text}"), *options)


def test_the_file_in_the_help_runs():
    lines = [line.strip() for line in run("dv", "--help").stdout.splitlines()]
    first = lines.index("policy_year,expected_lapse,actual_lapse")
    assert column(rows("|".join(lines[first : first + 3])), "dv") == DV[:2]


def test_expected_rates_must_be_the_filed_ones_but_for_rounding():
    path = spec_file(lapse=["5.25%", "4%"])
    assert "has 5.25%" in refusal("dv", experience("year,expected_lapse,persistency|1,15%,78%"), "--product", path)
    assert "has 5.25%" in refusal("dv", experience("year,expected_lapse,persistency|1,5.1%,78%"), "--product", path)
    assert rows("year,expected_lapse,persistency|1,5%,78%", "--product", path)[0]["expected"] == 0.9475
    by_sex = spec_file(lapse={"by": "sex", "male": "6%", "female": "4%"})
    assert rows("year,expected_lapse,persistency|1,5.5%,78%", "--product", by_sex)[0]["expected"] == 0.945
    assert "4% to 6%" in refusal("dv", experience("year,expected_lapse,persistency|1,15%,78%"), "--product", by_sex)


def two_products(second):
    file = experience(f"product,issue_year,year,persistency|P,2023,1,94%|{second},2023,1,60%|{second},2023,2,40%")
    return [
        "duration",
        spec_file(currency="TWD"),
        spec_file("b.yaml", name="Saver", currency="TWD"),
        "--experience",
        file,
    ]


def test_a_product_that_the_file_misspells_or_lacks_cannot_pass():
    run(*two_products("Saver"), "--check", code=1)
    assert "'SAVER 20'" in refusal(*two_products("SAVER 20"))
    assert "no rows for Saver" in refusal(*two_products("SV-01"), "--check")
    assert as_json(*two_products("SV-01"))["results"][1]["d3"] is None


def test_a_check_with_no_experience_is_refused():
    assert "--experience" in refusal("duration", spec_file(), "--check")


def test_an_edition_from_july_does_not_pass_the_policies_of_january():
    half = edition_file(2018, "TWD", "1.5%, 1.5%, 1.5%, 1.5%")
    file = experience("issue_year,year,persistency|2018,1,60%|2018,2,40%")
    arguments = ["duration", spec_file(currency="TWD"), "--experience", file, "--edition", half, "--check"]
    run(*arguments)
    write(half, half.read_text(encoding="utf-8") + "from: 2018-07-01\n")
    assert as_json(*arguments, code=1)["results"][0]["review"]["rate_falls"] is None


@pytest.mark.parametrize(
    "text",
    [
        "實際解約率,失效率|1,5%,8%,12%",
        "opening,lapses,停效件數|1,5%,1000,50,200",
        "opening,lapses,surrenders|1,5%,1000,50,200",
        "count_persistency,premium_in_force|1,5%,95%,100",
    ],
)
def test_a_further_column_about_lapses_is_refused_until_it_is_left_unread(text):
    file = experience(f"year,expected_lapse,{text}")
    message = refusal("dv", file)
    assert "add it into the column of lapses" in message
    run("dv", file, *advised(message), "--check")


@pytest.mark.parametrize("text", ["lapse_rate,persistency|1,5%,30%,95%", "opening,lapses,in_force|1,5%,1000,50,750"])
def test_two_measures_must_agree(text):
    assert "two values" in refusal("dv", experience(f"year,expected_lapse,{text}"))


def test_counts_may_differ_by_the_deaths_and_a_cohort_may_lapse_whole():
    found = rows("year,expected_lapse,opening,lapses,deaths,in_force|1,5%,1000,50,3,947|2,4%,947,947,0,0|3,3%,0,0,0,0")
    assert column(found, "actual") == [0.947, 0, 0]


def test_a_plain_lapse_rate_beside_a_premium_one_is_by_count():
    assert column(rows("year,expected_lapse,脫退率,保費脫退率|1,5%,30%,5%"), "actual") == [0.7, 0.95]


def test_a_basis_that_stops_early_bars_a_pass_until_it_is_left_out():
    file = experience("year,expected_lapse,count_persistency,premium_persistency|1,5%,93%,82%|2,4%,90%,#N/A")
    undecided = run("dv", file, "--check", code=2)
    assert (as_json("dv", file)["failed"], as_json("dv", file)["verdict"]["state"]) == (None, "undecided")
    assert "Passed" not in undecided.stdout
    run("dv", file, *advised(undecided.stderr), "--check")


def test_a_table_with_months_across_gives_its_issue_years_and_expected_rates():
    found = rows(
        "商品,年度,13個月繼續率,25個月繼續率,13個月預期繼續率,25個月預期繼續率|P,111,92%,82.8%,95%,91.2%|P,112,90%,,95%,"
    )
    assert column(found, "issue_year") == [2022, 2022, 2023]
    assert column(found, "dv") == pytest.approx([*DV[:2], 0.05])
    assert column(rows("商品,預期脫退率,13個月繼續率|P,5%,92%"), "dv") == DV[:1]


def test_rows_that_name_no_product_cannot_pass_two_specs():
    specs = [spec_file(), spec_file("b.yaml", name="Q")]
    given = ("duration", *specs, "--experience", experience("year,persistency|1,90%"), "--check")
    assert "add a product column" in run(*given, code=2).stderr
