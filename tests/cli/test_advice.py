"""Advice works: each case provokes an error, does what it says, and checks the result. All figures are made up."""

import ast
import json
import re
import shlex
from dataclasses import dataclass, field
from pathlib import Path

import openpyxl
import pytest
import yaml
from support import POLICY_HEADER, ROOT, SAMPLES, as_json, cell, edition_file, refusal, run, spec_file, write

SMALL = ROOT / "tests" / "files" / "small"
MAN = "--age 40 --sex male --ppp 20"
PROFIT = f"profit a.yaml {MAN} --earned-rate 4%"
VALUE = "--product a.yaml --as-of 2025-12-31"
SURPLUS = "surplus a.yaml --earned-rate 4% --as-of 2025-12-31"
SIMULATE = f"simulate a.yaml {MAN} --paths 2 --model whole_life_2015"
POLICY = "1,P,2024-01-15,active,,5,M,40,20,1000"
EXPERIENCE = "product,issue_year,policy_year,expected_lapse,count_persistency,premium_persistency"
COHORT = "P,2022,1,3%,95%,95%|P,2022,2,3%,92%,92%"
CURVE = "tenor,spot_rate|1,3%|10,4%"
LEDGER = "member,month,contribution|A,2024-01,100"
RATES = "month,declared_rate,guaranteed_rate|2024-01,2%,1%"
OTHER = "t,other|1,2|2,3"
MONTHS = [f"{year}-{month:02}-15" for year in (2023, 2024) for month in range(1, 13)]
YIELDS = "|".join(f"{day},{4 + n / 100:.2f}" for n, day in enumerate(MONTHS))
BENCHMARKS = "benchmarks --currency USD --year 2025 --fill"
YIELD_FILE = shlex.quote(str(SAMPLES / "usd_yields.csv"))
CASH_FLOW = f"cashflow {shlex.quote(str(ROOT / 'specs' / 'account_annuity_usd.yaml'))} --age 40 --ppp 1"
SCENARIOS = f"scenario,{','.join(map(str, range(31)))}|1{',3%' * 31}"
FIXED_BENEFIT = (
    "format: 1|name: P|currency: USD|kind: life|issue_ages: {from: 40, to: 40}|term: 20|ppp: 20|sum_assured: 1000"
    "|pricing_rate: 3%|decrements: {mortality: {table: TSO2011}, lapse: 3%}|benefits: [{event: death, amount: 5000}]"
)
TWO_CURRENCIES = {"x.csv": f"{POLICY_HEADER},currency|{POLICY},|{POLICY.replace('P', 'Q')},TWD"}
FILES = {
    "p.csv": f"{POLICY_HEADER}|{POLICY}",
    "e.csv": f"{EXPERIENCE}|{COHORT}",
    "curve.csv": CURVE,
    "actual.csv": "t,lapse|1,10%|2,8%",
    "ledger.csv": LEDGER,
    "rates.csv": RATES,
    "y.csv": f"date,10Y|{YIELDS}",
    "against.csv": "t,cash_value|1,5",
}


@dataclass
class Case:
    """`fill` takes the place of a word in capitals, or gives the value where the advice names only the flag.

    The run must then give the figures of `like`, a command that needs no advice, or else show `shows`.
    """

    command: str
    flags: str
    fill: str = ""
    files: dict = field(default_factory=dict)
    like: str = ""
    shows: str = ""
    drop: bool = False
    instead_of: str = ""


def policies(old, new):
    return {"x.csv": FILES["p.csv"].replace(old, new)}


def on_policies(flag, fill, old, new):
    return Case(f"value x.csv {VALUE}", flag, fill, policies(old, new), f"value p.csv {VALUE}")


def on_curve(flag, fill, text, name="x.csv", more=""):
    return Case(f"{PROFIT} --curve {name} {more}", flag, fill, {name: text}, f"{PROFIT} --curve curve.csv")


def on_yields(flag, fill, text, more="", name="x.csv"):
    return Case(f"{BENCHMARKS} {name} {more}", flag, fill, {name: text}, f"{BENCHMARKS} y.csv")


def sheets(wanted):
    return {"Other": wanted.replace("3", "5"), "Mine": wanted}


TWO_CURVES = f"date,curve,10Y|{YIELDS.replace(',', ',A,')}|{YIELDS.replace(',4', ',B,5')}"
BOTH = f"{PROFIT} --actual actual.csv --curve curve.csv"
REPORT = "report a.yaml --output r.xlsx --earned-rate 4% --experience e.csv --curve"
CASES = {
    "wrong-advice": Case(
        f"{PROFIT} --actual {shlex.quote(str(SMALL / 'wrong-advice' / 'lapses.csv'))}",
        "--column",
        like=f"{PROFIT} --actual actual.csv",
    ),
    "multiple of a declared rate": Case(
        f"illustrate {shlex.quote(str(ROOT / 'specs' / 'interest_sensitive_whole_life_twd.yaml'))} --age 40 --sex male"
        " --ppp 6 --dividend-multiple 70%",
        "--declared-rate",
        "2%",
        shows='"declared_rate": 0.02',
        instead_of="--dividend-multiple",
    ),
    "missing column": on_policies("--column", "POLNO", "sum_assured", "POLNO"),
    "code": on_policies("--code", "active", "active", "Z"),
    "date order": Case(
        f"value x.csv {VALUE}", "--date-order", files=policies("2024-01-15", "01/02/2024"), shows='"policies": 1'
    ),
    "date origin": Case(
        f"value x.csv {VALUE} ", "--date-origin", files=policies("2024-01-15", "23000"), shows='"policies"'
    ),
    "time zone": on_policies("--time-zone", "", "2024-01-15", "2024-01-14T16:00:00Z"),
    "decimal": Case(
        f"value x.csv {VALUE}",
        "--decimal",
        files={"x.csv": FILES["p.csv"].replace(",", ";").replace(";1000", ";1,000")},
        like=f"value p.csv {VALUE}",
    ),
    "encoding": Case(
        f"{PROFIT} --curve x.csv --encoding ascii",
        "--encoding",
        files={"x.csv": "年期,即期利率\n1,3%\n10,4%".encode("cp950")},
        like=f"{PROFIT} --curve curve.csv",
    ),
    "units": on_curve("--units", "", "tenor,spot_rate (x1000)|1,3|10,4"),
    "two curves across": on_curve("--column", "", "tenor,A,B|1,3%,5%|10,4%,6%"),
    "two curves down": on_curve("--where", "", "tenor,kind,spot_rate|1,A,3%|10,A,4%|1,B,5%|10,B,6%"),
    "curve date": on_curve("--curve-date", "", "date,1Y,10Y|2025-01-02,5,6|2025-01-03,3,4"),
    "no curve date": Case(f"{PROFIT} --curve curve.csv --curve-date 2025-01-02", "--curve-date", drop=True),
    "one workbook": on_curve("--sheet", "Mine", sheets(CURVE), "x.xlsx"),
    "two workbooks": Case(
        f"{PROFIT} --actual a.xlsx --curve x.xlsx",
        "--sheet",
        "Mine",
        {"a.xlsx": {"Lapses": FILES["actual.csv"]}, "x.xlsx": sheets(CURVE)},
        BOTH,
    ),
    "another workbook's sheet": Case(
        f"{PROFIT} --actual a.xlsx --curve x.xlsx --sheet Lapses",
        "--sheet",
        "Mine",
        {"a.xlsx": {"Other": OTHER, "Lapses": FILES["actual.csv"]}, "x.xlsx": sheets(CURVE)},
        BOTH,
    ),
    "column of one of two files": Case(
        f"{PROFIT} --actual x.csv --curve curve.csv", "--column", "PY", {"x.csv": "PY,lapse|1,10%|2,8%"}, BOTH
    ),
    "experience's sheet": Case(
        f"value p.xlsx {VALUE} --experience x.xlsx",
        "--sheet",
        "Mine",
        {"p.xlsx": {"Book": FILES["p.csv"]}, "x.xlsx": sheets(FILES["e.csv"])},
        f"value p.csv {VALUE} --experience e.csv",
    ),
    "experience's column": Case(
        f"value p.csv {VALUE} --experience x.csv",
        "--column",
        "PY",
        {"x.csv": FILES["e.csv"].replace("policy_year", "PY")},
        f"value p.csv {VALUE} --experience e.csv",
    ),
    "rates' sheet": Case(
        "pension value l.xlsx --rates x.xlsx",
        "--sheet",
        "Mine",
        {"l.xlsx": {"Book": LEDGER}, "x.xlsx": {"Other": RATES.replace("2%", "5%"), "Mine": RATES}},
        "pension value ledger.csv --rates rates.csv",
    ),
    "rates' table in a page": Case(
        "pension value ledger.csv --rates x.html",
        "--sheet",
        "2",
        {"x.html": {"1": RATES.replace("2%", "5%"), "2": RATES}},
        "pension value ledger.csv --rates rates.csv",
    ),
    "report's sheet": Case(f"{REPORT} x.xlsx", "--sheet", "Mine", {"x.xlsx": sheets(CURVE)}, f"{REPORT} curve.csv"),
    "report's column": Case(
        f"{REPORT} x.csv", "--column", "", {"x.csv": "tenor,A,B|1,3%,5%|10,4%,6%"}, f"{REPORT} curve.csv"
    ),
    "tolerance with no comparison": Case(
        f"value x.csv {VALUE} --tolerance 1",
        "--reconcile",
        files={"x.csv": f"{POLICY_HEADER},own_reserve|{POLICY},5"},
        like=f"value x.csv {VALUE} --tolerance 1 --reconcile",
    ),
    "against's column": Case(
        f"reserve a.yaml {MAN} --against x.csv",
        "--column",
        "CV",
        {"x.csv": "t,CV|1,5"},
        f"reserve a.yaml {MAN} --against against.csv",
    ),
    "rival series": on_yields("--series", "", f"date,10Y,10 Yr|{YIELDS.replace('|', ',9|')},9"),
    "rival sheets": on_yields(
        "--sheet", "", {"A": FILES["y.csv"], "B": f"date,10Y|{MONTHS[0]},9|{MONTHS[1]},9"}, "", "x.xlsx"
    ),
    "market sheet": on_yields("--sheet", "A", {"A": FILES["y.csv"]}, "--sheet Z", "x.xlsx"),
    "rival rows": on_yields("--where", "", TWO_CURVES),
    "no such rows": on_yields("--where", "A", TWO_CURVES, "--where curve=Z"),
    "no such column": Case(f"{BENCHMARKS} --series gb10=y.csv:Z", "--series", "y.csv:10Y", like=f"{BENCHMARKS} y.csv"),
    "no file for a series": Case(
        f"benchmarks --currency USD --year 2026 {YIELD_FILE}", "--set", "cpi=2.5%", shows="0.025"
    ),
    "yields as fractions": on_yields("--units", "gb10=fraction", f"date,10Y|{YIELDS.replace(',4.', ',0.04')}"),
    "data that stop": Case(
        f"outlook --currency USD {YIELD_FILE} --set cpi=2% --paths 2 --as-of 2030-01-01", "--as-of", drop=True
    ),
    "short history": Case(f"{SIMULATE} --vasicek x.csv", "--vasicek", files={"x.csv": f"date,3M|{YIELDS[:47]}"}),
    "d3 rate": Case(
        f"value x.csv {VALUE} --rate 2018=2% --experience bad.csv",
        "--d3-rate",
        "1.5%",
        policies("2024", "2018") | {"bad.csv": f"{EXPERIENCE}|P,2018,1,3%,50%,50%|P,2018,2,3%,20%,20%"},
        shows='"lowest_d3_rate": 0.015',
    ),
    "currency": Case("persistency x.csv --as-of 2025-12-31 --fx USD=30", "--product", "a.yaml", TWO_CURRENCIES),
    "one rate's date": Case(
        f"{PROFIT} --curve 3% --curve-date 2025-01-03", "--curve", "x.csv", {"x.csv": "date,1Y,10Y|2025-01-03,3,4"}
    ),
    "fill": Case("benchmarks --currency USD --year 2025 y.csv", "--fill", like=f"{BENCHMARKS} y.csv"),
    "table for another sum": Case(
        f"reserve x.yaml {MAN} --against x.csv",
        "--sum-assured",
        files={"x.csv": "每萬元保額|t,cash_value|1,5", "x.yaml": FIXED_BENEFIT},
        shows='"comparison"',
    ),
    "experience": Case("duration a.yaml --later-lapses filed", "--experience", "e.csv", shows='"d3"'),
    "issue year": Case(
        "duration a.yaml --experience x.csv",
        "--issue-year",
        "2022",
        {"x.csv": f"{FILES['e.csv']}|{COHORT.replace('2022', '2023')}"},
        "duration a.yaml --experience e.csv",
    ),
    "expected lapses": Case(
        "dv x.csv", "--product", "a.yaml", {"x.csv": FILES["e.csv"].replace(",expected_lapse", "").replace(",3%", "")}
    ),
    "mix": Case(
        f"{PROFIT} --term 5 --mix x.csv",
        "--age --sex --ppp --term",
        files={"x.csv": "sex,age,ppp,weight|m,40,20,1"},
        drop=True,
    ),
    "risk adjustment": Case(f"{PROFIT} --risk-adjustment 1%", "--curve", "3%"),
    "date with no curve": Case(
        f"{PROFIT} --curve-date 2025-01-03",
        "--curve",
        "x.csv",
        {"x.csv": "date,1Y,10Y|2025-01-03,3,4"},
        f"{PROFIT} --curve curve.csv",
    ),
    "earned rate": Case(f"profit a.yaml {MAN}", "--earned-rate", like=f"profit a.yaml {MAN} --earned-rate 3.5%"),
    "no scenarios": Case(CASH_FLOW, "--scenarios", "s.csv", {"s.csv": SCENARIOS}, shows='"cte65"'),
    "seed of a file": Case(f"{CASH_FLOW} --scenarios s.csv --seed 2", "--seed", files={"s.csv": SCENARIOS}, drop=True),
    "full set": Case(
        f"{CASH_FLOW} --scenarios s.csv",
        "--count",
        files={"s.csv": SCENARIOS + "".join(f"|{n}{',3%' * 31}" for n in range(2, 1010))},
        shows='"count": 1000',
    ),
    "model": Case(f"simulate a.yaml {MAN} --paths 2", "--model", "whole_life_2015", like=SIMULATE),
    "start rate": Case(f"{SIMULATE} --start-rate 2%", "--vasicek", "0.15,3%,0.8%"),
    "no process": Case(f"{SIMULATE} --start-rate 2%", "--start-rate", like=SIMULATE, drop=True),
    "nothing to fit": Case(f"{SIMULATE} --fit-from 2000", "--fit-from", like=SIMULATE, drop=True),
    "deposit rate": Case(
        f"illustrate a.yaml {MAN} --against x.csv", "--deposit-rate", files={"x.csv": "t,disclosure_ratio|5,80%"}
    ),
    "tolerance": Case(f"reserve a.yaml {MAN} --tolerance 1", "--against", "against.csv", shows="cash_value"),
    "force": Case("new experience --output p.csv", "--force"),
    "output": Case("report a.yaml", "--output", "r"),
    "schema": Case("schema --format csv", "--format", shows="$schema", drop=True),
    "policies": Case(f"{SURPLUS} --share 70%", "--policies", "p.csv"),
    "as of": Case("surplus a.yaml --earned-rate 4% --share 70% --policies p.csv", "--as-of", "2025-12-31"),
    "share": Case(f"{SURPLUS} --policies p.csv", "--share"),
    "base": Case(f"{SURPLUS} --policies p.csv --share 70% --base maintenance", "--base", "premium"),
    "history": Case(
        "table --history --currency USD --year 2025 --set b=2% --previous 0,0,0,0 --alpha 0,0,0,0 --cap 3%,3%,3%,3%",
        "--year --set --previous --alpha --cap",
        like="table --history --currency USD",
        drop=True,
    ),
    "half years": Case("table --currency TWD --year 2020", "--year", like="table --currency TWD --year 2020H1"),
    "edition": Case("table --currency USD --year 2031", "--edition", "edition.yaml", shows="0.0225"),
    "rates": Case(
        "pension value ledger.csv", "--rates", "rates.csv", like="pension value ledger.csv --rates rates.csv"
    ),
    "dead": Case(
        "pension payout --age 95 --sex male --rate 2% --table x.csv --paid 24",
        "--dead",
        files={"x.csv": "age,qx|95,1|96,1|97,1"},
    ),
    "own reserve rules": Case(
        f"{CASH_FLOW.replace('cashflow', 'profit', 1)} --earned-rate 4% --reserve statutory", "--reserve"
    ),
    "rate": Case(f"value x.csv {VALUE}", "--rate", "2%", policies("2024", "2010"), shows='"policies": 1'),
    "other products": Case(
        f"value x.csv {VALUE}", "--skip-other-products", files={"x.csv": f"{FILES['p.csv']}|2,Q{POLICY[3:]}"}
    ),
    "fx": Case(f"persistency x.csv {VALUE}", "--fx", "30", TWO_CURRENCIES),
    "gap in the years": Case(
        "fit x.csv --lags 1 --rank 0",
        "--fit-from --fit-to",
        "1980 2010",
        {"x.csv": re.sub(r"\n1977,.*", "", (SAMPLES / "economy.csv").read_text(encoding="utf-8"))},
    ),
}
FLAG = r"(?<![\w-])--[a-z][a-z\d-]*"
BARE_FLAGS = ("--fill", "--force", "--dead", "--skip-other-products")


def make(name, content):
    if isinstance(content, bytes):
        Path(name).write_bytes(content)
    elif isinstance(content, str):
        write(name, content.split("|"))
    elif name.endswith(".html"):
        tables = (text.replace("|", "<tr><td>").replace(",", "<td>") for text in content.values())
        write(name, "".join(f"<table><tr><td>{table}</table>" for table in tables))
    else:
        book = openpyxl.Workbook(write_only=True)
        for title, text in content.items():
            sheet = book.create_sheet(title)
            for row in text.split("|"):
                sheet.append(row.split(","))
        book.save(name)


def offered(fix, flag, fill):
    """The option as the message spells it out, with `fill` for what it leaves to the user."""
    if flag in BARE_FLAGS:
        return [flag]
    spelt = re.findall(rf'{flag} ([^\s"]*"[^"]*"|[^\s"]*[^\s.,;)"])', fix)
    for value in (shlex.split(text)[0] for text in spelt):
        filled, blanks = re.subn(r"\b(FILE:COLUMN|NAME|HEADER|MEANING|FILE|RATE|VALUE)\b", fill, value)
        if blanks or not fill:
            return [flag, filled]
    return [flag, fill]


def without(words, flag):
    at = words.index(flag) if flag in words else len(words)
    return words[:at] + words[at + 2 :]


def figures(document):
    """Its numbers in order. Names of files and columns may differ."""
    if isinstance(document, dict | list):
        return [n for part in (document.values() if isinstance(document, dict) else document) for n in figures(part)]
    return [document] if isinstance(document, int | float) else []


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_an_option_that_is_offered_works(case):
    spec_file("a.yaml", issue_ages={"from": 40, "to": 40}, term=20, sexes=["male"])
    edition_file(2031, "USD", "2.25%, 2.5%, 2.75%, 2.75%")
    for name, content in (FILES | case.files).items():
        make(name, content)
    words = shlex.split(case.command)
    message = " ".join(refusal(*words).split())
    flags = case.flags.split()
    words = without(words, case.instead_of)
    for flag, fill in zip(flags, case.fill.split() or [""] * len(flags), strict=True):
        assert flag in re.findall(FLAG, message), message
        option = [] if case.drop else offered(message.partition(". ")[2], flag, fill)
        # These options may be repeated, and add to what was given.
        words = [*(words if flag in ("--sheet", "--fx") else without(words, flag)), *option]
    result = run(*words, *([] if words[0] in ("new", "schema") else ["--format", "json"])).stdout
    assert case.shows in result
    if case.like:
        assert figures(json.loads(result)) == figures(as_json(*shlex.split(case.like)))


LIVES = "age,qx|35,0.001|36,0.002|37,0.003"
SURVIVORS = "|".join(
    f"{35 + n},{alive}"
    for n, alive in enumerate([1e9, 999e6, 997002e3, 994010994, *range(990_000_000, 0, -4_000_000)[:20]])
)
IN_A_SPEC = {
    "column": ("x.csv", LIVES.replace("age", "Alter"), "Alter"),
    "unnamed column": ("x.csv", LIVES.replace("age", ""), "'#1'"),
    "two columns": ("x.csv", "age,a,b|35,0.001,0.5|36,0.002,0.5|37,0.003,0.5", "a"),
    "survivors": ("x.csv", f"age,alive [2020]|{SURVIVORS}", ""),
    "code": ("x.csv", "age,sex,qx|35,1,0.001|36,1,0.002|37,1,0.003", "male"),
    "sheet": ("x.xlsx", {"Other": LIVES.replace(".00", ".0"), "Mine": LIVES}, "Mine"),
    "odd unit": ("x.csv", "age,qx (x100)|35,0.1|36,0.2|37,0.3", ""),
    "decimal": ("x.csv", "age;qx (‰)|35;1.000|36;2.000|37;3.000", ""),
    "encoding": ("x.csv", LIVES.replace("|", "\n").replace("age", "年齡").encode("cp950"), ""),
}


def with_keys(entry, message, fill=""):
    keys = re.search(r"`([^`]*)`\s+beside\s+`file:`", message)
    assert keys, message
    return entry | yaml.safe_load(re.sub("NAME|HEADER|MEANING", fill, keys[1]))


def term_cover(**changes):
    return spec_file(issue_ages={"from": 35, "to": 35}, sexes=["male"], term=3, ppp=1, **changes)


@pytest.mark.parametrize("name", IN_A_SPEC)
def test_a_key_that_is_offered_beside_a_file_works(name):
    file, content, fill = IN_A_SPEC[name]
    make(file, content)
    make("plain.csv", LIVES)
    entry = {"file": file} | ({"encoding": "ascii"} if name == "encoding" else {})
    entry = with_keys(entry, refusal("reserve", term_cover(mortality=entry)), fill)
    expected = cell(term_cover(mortality={"file": "plain.csv"}))["net_premium"]
    assert cell(term_cover(mortality=entry))["net_premium"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("key", "text", "entry", "field_name", "value"),
    [
        ("premium", "每萬元保額|age,保費|35,500", {"per": 1000}, "gross_premium", 50),
        ("premium", "age,monthly|35,50", {"per": 1000}, "gross_premium", 50),
        ("mortality", "age,qx|35,0.5|36,0.5|37,0.5", {}, "net_premium", 1.43),
    ],
)
def test_advice_on_a_files_scale_works(key, text, entry, field_name, value):
    make("x.csv", text)
    entry = {"file": "x.csv", **entry}
    entry = with_keys(entry, refusal("reserve", term_cover(**{key: entry})))
    assert cell(term_cover(**{key: entry}))[field_name] == pytest.approx(value, abs=0.1)


def test_an_explosive_fit_is_mended_by_the_options_offered():
    rows = (SAMPLES / "economy.csv").read_text(encoding="utf-8").splitlines()
    years = [row.split(",") for row in rows[2:]]
    write("x.csv", [rows[1], *(f"{y},{float(u) / 9 + 1.07**n:.3f},{i},{p}" for n, (y, u, i, p) in enumerate(years))])
    message = refusal("fit", "x.csv", "--lags", 1, "--rank", 3)
    run("fit", "x.csv", *offered(message, "--lags", "1"), *offered(message, "--rank", "0"))


def fixes(tree):
    """The last argument of each error, and whatever is kept under a name with `fix` in it."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and re.search(
            r"(Error|\.error|refuse|reject|faults\.add)$", ast.unparse(node.func)
        ):
            yield from node.args[-1:]
        elif isinstance(node, ast.Assign | ast.AugAssign):
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            if isinstance(target, ast.Name) and "fix" in target.id.lower():
                yield node.value


def test_every_flag_that_a_fix_offers_has_a_case():
    covered = {"--lags", "--rank", *(flag for case in CASES.values() for flag in case.flags.split())}
    for path in (ROOT / "rate_cli").rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        found = {f"--{name}" for name in re.findall(r"""how_to_set\(\s*["']([\w-]+)""", source)}
        if "--" in source:
            found |= {flag for fix in fixes(ast.parse(source)) for flag in re.findall(FLAG, ast.unparse(fix))}
        assert found <= covered, path
