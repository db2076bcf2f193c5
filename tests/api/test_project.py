"""The project file. Every table and edition here is made up."""

import hashlib
import re
import shutil
from pathlib import Path

import pytest
from support import (
    POLICY_HEADER,
    ROOT,
    SAMPLES,
    WHOLE_LIFE,
    as_json,
    cell,
    column,
    edition_file,
    refusal,
    run,
    spec_file,
    write,
)

from rate_cli import ReadOptions, load_spec, pension_payout, template_text
from rate_cli.api.project import load_project

PUBLISHED = {"male": {1: 0.000189, 25: 0.000496, 35: 0.000977}, "female": {1: 0.000145, 75: 0.0163}}
TWD = [ROOT / "specs" / name for name in ("endowment_twd.yaml", "interest_sensitive_whole_life_twd.yaml")]
DAY = ["--as-of", "2026-11-30"]
PAYOUT = ["pension", "payout", "--age", 65, "--sex", "male", "--rate", "1%"]


def project(*lines, file="ratecli.yaml"):
    return write(file, ["format: 1", *lines])


def table_file(file="q.csv", *, header="age,male,female", factor=1, shift=0, changes=()):
    """A made-up curve that passes through the five published rates."""
    rates = {sex: {age: min(0.0002 * 1.08**age, 0.9) for age in range(110)} | PUBLISHED[sex] for sex in PUBLISHED}
    for sex, age, rate in changes:
        rates[sex][age] = rate
    rows = [(age + shift, *(f"{rates[sex][age] * factor:.9f}" for sex in rates)) for age in range(110)]
    return write(file, [header, *(",".join(map(str, row)) for row in rows if row[0] >= 0)])


def unnamed(document):
    assert document.pop("project")
    return document


@pytest.mark.parametrize(
    ("short", "long"),
    [
        (["duration"], TWD),
        (["persistency", *DAY], [SAMPLES / "policies.csv", "--product", *TWD]),
        (["value", *DAY], [SAMPLES / "policies.csv", "--product", *TWD]),
        (["value", *DAY, "--product", *TWD], [SAMPLES / "policies.csv"]),
        (["surplus", *DAY, "--share=70%"], [*TWD, "--policies", SAMPLES / "policies.csv"]),
    ],
)
def test_a_project_gives_what_the_options_give(short, long):
    given = as_json(*short, *long)
    project(f"products: ['{TWD[0]}', '{TWD[1]}']\npolicies: {{file: '{SAMPLES / 'policies.csv'}'}}")
    assert unnamed(as_json(*short)) == given


def test_it_is_named_when_used_and_only_then():
    project(f"products: {spec_file()}")
    assert run("duration").stdout.endswith("\nProject file: ratecli.yaml\n")
    assert as_json("check")["project"] == "ratecli.yaml"
    for arguments in (["duration", "--format=csv"], ["report", "-o", "pack.html"]):
        result = run(*arguments)
        assert "ratecli.yaml" in result.stderr
        assert "ratecli.yaml" not in result.stdout
    assert "project" not in as_json("table") | as_json("duration", "spec.yaml")
    assert "no spec is given" in refusal("duration", "--no-project")
    assert "no such file" in refusal("new", "--project", "absent.yaml")
    assert "no policy file" in refusal("value", *DAY)


def test_paths_are_relative_to_it_with_backslashes_and_wildcards():
    Path("co [1]/specs").mkdir(parents=True)
    files = [spec_file(f"co [1]/specs/{name}.yaml", name=name) for name in ("a", "b[2]")]
    write("co [1]/specs/~$a.yaml", "locked")
    path = project(r"products: [specs\*.yaml, 'specs/b[2].yaml', '**/*.yaml']", file="co [1]/ratecli.yaml")
    assert load_project(path).products == tuple(files)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("products: [specs/*.yaml]", "no file matches 'specs/*.yaml'"),
        ("product: [a.yaml]", "Did you mean 'products'"),
        ("fx: {USD: 0}", "not above zero"),
        ("fx: {CNY: 4, RMB: 4}", "given twice"),
        ("policies: {columns: {policy_idd: POLNO}}", "Did you mean 'policy_id'"),
        ("policies: {codes: {lapsee: L}}", "Did you mean 'lapse'"),
        ("policies: {date_order: ydm}", "unknown"),
        ("policies: {encoding: cp95}", "encoding is unknown"),
        ("tables: {tso-2011: q.csv}", "cannot be redefined"),
        ("tables: {A: q.csv, a: q.csv}", "same name"),
        ("tables: {A: {file: q.csv, scale: 90%}}", "Move it to the spec"),
        ("tables: {A: {male: q.csv, units: permille}}", "under male and female"),
    ],
)
def test_faults_name_their_line(line, message):
    project(line)
    error = refusal("table")
    assert "ratecli.yaml, line 2" in error
    assert message in error
    run("table", "--no-project")


def test_a_policy_file_or_table_is_looked_for_only_when_needed():
    project("policies: {file: p*.csv}", "tables: {OWN: absent.csv}", f"products: {spec_file()}")
    run("check")
    assert "line 3, tables.OWN: no file matches" in refusal(*PAYOUT, "--table", "OWN")
    assert "line 2, policies.file: no file matches" in refusal("value", *DAY)
    write("p1.csv", "")
    write("p2.csv", "")
    assert "one file is needed" in refusal("value", *DAY)


def test_an_edition_on_the_command_line_replaces_the_projects():
    edition_file(2025, "USD", "1%, 1%, 1%, 1%", "e1.yaml")
    edition_file(2019, "USD", "3%, 3%, 3%, 3%", "e2.yaml")
    other = edition_file(2025, "USD", "2%, 2%, 2%, 2%", "other.yaml")
    project("editions: e?.yaml")
    path = spec_file()
    assert as_json("duration", path)["results"] == as_json("duration", path, "--edition", "e1.yaml")["results"]
    assert unnamed(as_json("duration", path, "--edition", other)) == as_json(
        "duration", path, "--edition", other, "--no-project"
    )
    assert as_json("duration", path)["results"] != as_json("duration", path, "--edition", other)["results"]
    for command in (["table"], ["duration", path], ["report", path, "-o", "pack.html"]):
        assert "not used" not in run(*command).stderr
        assert "does not use" in refusal(*command, "--edition", "e2.yaml")


def test_one_currency_of_a_projects_edition_is_replaced_and_the_rest_stay():
    both = (
        edition_file(2025, "USD", "1%, 1%, 1%, 1%").read_text() + "  EUR: {published: {ppp_6_plus: [1%, 1%, 1%, 1%]}}\n"
    )
    project(f"editions: {write('both.yaml', both)}")
    other = edition_file(2025, "USD", "2%, 2%, 2%, 2%")
    tables = {table["currency"]: table for table in as_json("table", "--edition", other)["tables"]}
    for currency, file in (("USD", other), ("EUR", "both.yaml")):
        assert tables[currency] == as_json("table", "--currency", currency, "--edition", file, "--no-project")


def test_fx_is_merged_by_currency():
    spec_file("a.yaml", name="A")
    spec_file("b.yaml", name="B", currency="CNY")
    write("p.csv", [POLICY_HEADER, *(f"{name},{name},2025-01-01,active,,1,M,35,20,1" for name in "AB")])
    project("products: [a.yaml, b.yaml]", "policies: p.csv", "fx: {USD: 30, CNY: 4}")
    plain = ["persistency", "p.csv", *DAY, "--no-project", "--product", "a.yaml", "b.yaml", "--fx=USD=30"]
    assert unnamed(as_json("persistency", *DAY)) == as_json(*plain, "--fx=CNY=4")
    assert unnamed(as_json("persistency", *DAY, "--fx=rmb=0.1")) == as_json(*plain, "--fx=CNY=0.1")
    assert as_json(*plain, "--fx=CNY=4") != as_json(*plain, "--fx=CNY=0.1")


def test_reading_keys_are_for_policy_files_and_lie_under_the_options():
    spec_file(name="終身")
    rows = ["1,終身,2025-01-01,甲,,20,M,35,20,1000", "2,終身,2025-01-01,乙,2025-06-01,20,M,35,20,1000"]
    write("p.csv", [POLICY_HEADER.replace("policy_id", "K").replace("status", "Z"), *rows], "cp950")
    project(
        "products: spec.yaml",
        "policies: {file: p.csv, encoding: cp950, columns: {policy_id: K, status: Y}, codes: {active: [甲, 乙]}}",
    )
    amended = [*DAY, "--column=status=Z", "--code=lapse=乙"]
    run("persistency", *amended, "--format=csv", "-o", "e.csv")
    write("e.csv", Path("e.csv").read_text(encoding="utf-8-sig"))
    assert as_json("dv", "e.csv")["rows"][0]["product"] == "終身"
    spelt = ["p.csv", "--no-project", "--product=spec.yaml", "--column=policy_id=K", "--code=active=甲"]
    assert unnamed(as_json("persistency", *amended)) == as_json("persistency", *amended, *spelt)
    run("value", *amended, "--experience", "e.csv")
    assert load_project().reading.for_side_file(()) == ReadOptions()
    assert ReadOptions(decimal="comma").over(load_project().reading).for_side_file(()) == ReadOptions(decimal="comma")


def test_products_without_experience_do_not_flood_the_screen():
    shutil.copy(WHOLE_LIFE, "s.yaml")
    for number in range(4):
        spec_file(f"s{number}.yaml", name=f"P{number}")
    project("products: s*.yaml")
    experience = SAMPLES / "experience.csv"
    assert run("dv", experience).stderr == run("dv", experience, "--product", "s.yaml").stderr
    assert unnamed(as_json("dv", experience)) == as_json("dv", experience, "--product", "s.yaml")
    warnings = run("duration", "--experience", experience).stderr
    assert warnings.lower().count("not reviewed") == 1
    assert "P0, P1, P2 and 1 more" in warnings
    project("products: s?.yaml")
    assert "none of the project's products" in run("dv", experience).stderr


def test_no_output_overwrites_the_project_or_what_it_names():
    named = [spec_file(), edition_file(2019, "USD", "1%, 1%, 1%, 1%"), table_file(), write("p.csv", "kept")]
    path = project("products: spec.yaml", "editions: edition.yaml", "tables: {A: {male: q.csv}}", "policies: p.csv")
    for target in (path, *named):
        before = target.read_bytes()
        for command in (["table", "-o"], ["new", "project", "--force", "-o"], ["value", *DAY, "--per-policy"]):
            assert "also an input" in refusal(*command, target)
        assert target.read_bytes() == before


def test_a_named_table_is_its_file_under_the_projects_name():
    table_file()
    table_file("mille.csv", factor=1000)
    project("tables:", "  TSO2021: q.csv", "  OWN: {male: q.csv, female: {file: mille.csv, units: permille}}")
    by_file = cell(spec_file(mortality={"file": "q.csv", "scale": "90%"}), 35, "female")["net_premium"]
    for source in ({"table": "TSO2021"}, {"table": "own"}, {"male": "TSO2011", "female": "TSO2021"}):
        path = spec_file(mortality=source | {"scale": "90%"})
        assert cell(path, 35, "female")["net_premium"] == pytest.approx(by_file, rel=1e-6)
    path = spec_file(mortality="TSO2021")
    life = load_spec(path, load_project().tables).mortality.table("male")
    assert (life.name, life.path) == ("TSO2021", Path("q.csv"))
    run("report", path, "-o", "pack.html")
    for file in ("q.csv", "ratecli.yaml"):
        assert hashlib.sha256(Path(file).read_bytes()).hexdigest() in Path("pack.html").read_text(encoding="utf-8")
    assert "ratecli.yaml" in refusal("duration", path, "--no-project")
    assert "Did you mean 'TSO2021'" in refusal("duration", spec_file(mortality="TS02021"))


def test_check_goes_on_past_a_spec_with_a_fault():
    table_file()
    spec_file("a.yaml", pricing_rate=3)
    spec_file("b.yaml", mortality="OWN")
    project("products: '*.yaml'", "tables: {OWN: q.csv}")
    assert column(as_json("check", code=2)["specs"], "ok") == [False, True]


def test_the_table_option_takes_a_projects_name():
    project(f"tables: {{TSO2021: {table_file()}}}")
    simulate = ["simulate", spec_file(term=20), "--age=35", "--sex=male", "--paths=9", "--model=whole_life_2015"]
    for command in (PAYOUT, simulate):
        named = unnamed(as_json(*command, "--table", "tso2021"))
        assert str(named) == str(as_json(*command, "--table", "q.csv")).replace("q.csv", "TSO2021")
        assert "ratecli.yaml" in refusal(*command, "--table", "TSO2021", "--no-project")
    by_name, by_file = (pension_payout(65, "male", "1%", table=t) for t in (load_project().tables["TSO2021"], "q.csv"))
    assert by_name.factor == by_file.factor


@pytest.mark.parametrize(
    ("copy", "units", "figures", "hint"),
    [
        ({"header": "age,female,male"}, "fraction", ("0.000145", "0.000189"), "swapped"),
        ({"factor": 0.9}, "fraction", ("0.0001701", "0.000189"), "about 90%"),
        ({"factor": 100}, "permille", ("0.0000189", "0.000189"), "0.1 times"),
        ({"shift": 1}, "fraction", ("0.0002", "0.000189"), "one too high"),
        ({"shift": -1}, "fraction", ("0.00023328", "0.000189"), "one too low"),
        ({"shift": 2}, "fraction", ("no rate", "0.000189"), "Correct the copy"),
        ({"changes": [("female", 75, 0.01636)]}, "fraction", ("0.01636", "0.0163"), "Correct the copy"),
        ({"changes": [("male", 35, 0.000978)]}, "fraction", ("0.000978", "0.000977"), "Correct the copy"),
    ],
)
def test_a_wrong_copy_of_the_2021_table_is_refused(copy, units, figures, hint):
    source = f"{{file: {table_file(**copy)}, units: {units}}}"
    project(f"tables: {{tso_2021: {source}, OWN: {source}}}")
    error = refusal(*PAYOUT, "--table", "TSO2021")
    assert f"gives {figures[0]} for" in error
    assert f"has {figures[1]} (Taipei Times" in error
    assert hint in error
    run(*PAYOUT, "--table", "OWN")


def test_a_copy_is_compared_to_the_digits_published():
    project(f"tables: {{TSO2021: {table_file(changes=[('female', 75, 0.016349), ('male', 1, 0.0001886)])}}}")
    assert load_project().tables["TSO2021"].mortality.table("female").rates[75] == 0.016349


def test_real_copies_of_the_2021_table(reference):
    folder = reference / "data" / "mortality"
    found = f"{{file: '{folder / 'tso2021_as_found.csv'}', codes: {{male: %d, female: %d}}}}"
    results = []
    for source in (f"'{folder / 'tso2021.csv'}'", found % (0, 1)):
        project(f"tables: {{TSO2021: {source}}}")
        results.append(cell(spec_file(mortality="TSO2021")))
    assert results[0] == results[1]
    project(f"tables: {{TSO2021: {found % (1, 0)}}}")
    assert "swapped" in refusal("duration", "spec.yaml")


def saved_files():
    Path("tables").mkdir()
    for name, factor in (("own", 1), ("men", 1), ("per_mille", 1000)):
        table_file(f"tables/{name}.csv", factor=factor)
    write("extract.csv", "")


def test_a_project_saved_in_format_1_still_opens():
    shutil.copytree(ROOT / "tests" / "saved_formats", ".", dirs_exist_ok=True)
    saved_files()
    saved = load_project("project_1.yaml")
    assert (column(map(vars, saved.specs()), "path"), saved.editions) == (
        [Path("spec_1.yaml")],
        (Path("edition_1.yaml"),),
    )
    assert (saved.fx, saved.policies) == ({"USD": 32.1, "CNY": 4.4}, Path("extract.csv"))
    codes = {"lapse": ["L", "S"], "male": ["1"]}
    assert saved.reading == ReadOptions(
        "cp950", "Policies", "dmy", "comma", {"": "percent"}, {"policy_id": "POLNO"}, codes
    )
    assert [table.mortality.table("female").rates[75] for table in saved.tables.values()] == pytest.approx([0.0163] * 3)
    assert "Upgrade ratecli" in refusal("table", "--project", write("next.yaml", "format: 2\nnew: 1\n"))


def test_the_template_opens_as_it_is_and_uncommented():
    run("new", "project", "-o", "ratecli.yaml")
    assert load_project().files == [Path("ratecli.yaml")]
    for folder in ("specs", "editions"):
        Path(folder).mkdir()
        write(f"{folder}/a.yaml", "")
    write("ratecli.yaml", re.sub(r"(?m)^# (?=[a-z]+:|  )", "", template_text("project")))
    full = load_project()
    assert (list(full.tables), full.fx, full.reading.encoding) == (["TSO2021", "OWN"], {"USD": 32.1}, "cp950")
