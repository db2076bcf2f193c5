"""Each speed target beside its floor or its peer, as a Markdown table. Exits 1 on a miss.

pip install pyliferisk actuarialmath ipython actxps duckdb
python tests/perf/speed.py

With RATECLI_1_2_0 set to that release's `ratecli`, it is timed too.
"""

import csv
import json
import os
import sys
import tempfile
from collections import Counter
from pathlib import Path

from market_speed import market_files
from measuring import (
    AS_OF,
    CASH_FLOW_SPEC,
    RATECLI,
    ROOT,
    VALUE_OPTIONS,
    calls_side_by_side,
    hardware,
    make_book,
    make_file,
    run,
    side_by_side,
)

FLOOR = "import typer, yaml, rich.console, rich.table"
EARLIER = os.environ.get("RATECLI_1_2_0")
INCREASING = ROOT / "specs" / "increasing_whole_life_usd.yaml"
NET_LEVEL = """format: 1
name: Net level whole life
currency: USD
kind: life
issue_ages: {from: 0, to: 70}
term: whole_life
ppp: whole_life
sum_assured: 1
pricing_rate: 4%
decrements: {mortality: TSO2011, lapse: 0}
benefits: [{event: death, amount: sum_assured, timing: end_of_year}]
policy_value: net_level
"""


def row(work, ours, beside, theirs, target, unit="s"):
    """`target` is the most that ours may be, as a multiple of theirs, or None for a ratio that is only reported."""

    def shown(amount):
        return (
            f"{amount:,.0f} MB" if unit == "MB" else f"{amount * 1000:,.1f} ms" if amount < 0.1 else f"{amount:.2f} s"
        )

    def ratio(value):
        return f"{value:.2f} x" if value >= 0.1 else f"1/{1 / value:,.0f}"

    met = target is None or ours / theirs <= target
    verdict = [ratio(target), "met" if met else "MISSED"] if target else ["", ""]
    cells = [work, shown(ours), beside, shown(theirs), ratio(ours / theirs), *verdict]
    print("|", " | ".join(cells), "|", flush=True)
    return met


def start_up(folder):
    table, floor = side_by_side([*RATECLI, "table"], [sys.executable, "-c", FLOOR], rounds=21)
    yield row("`table`", table.seconds, "importing typer, yaml and rich", floor.seconds, 1.4)
    one, floor = side_by_side([*RATECLI, "duration", INCREASING], [sys.executable, "-c", f"{FLOOR}, numpy"], rounds=21)
    yield row("`duration`, increasing whole life", one.seconds, "the same with numpy", floor.seconds, 1.5)
    specs = [folder / f"{number}.yaml" for number in range(200)]
    for number, path in enumerate(specs):
        text = INCREASING.read_text(encoding="utf-8").replace("2.5%", f"{2.5 + number / 200:.3f}%")
        path.write_text(text.replace("name: Increasing", f"name: {number}"), encoding="utf-8")
    many, one = side_by_side([*RATECLI, "duration", *specs], [*RATECLI, "duration", specs[0]], rounds=7)
    assert many.output.startswith(one.output)
    yield row("`duration`, 200 such specs", many.seconds, "one spec", one.seconds, 10)


def policy_files(folder):
    file = make_file("policies", folder / "policies.csv", 1_000_000)
    persistency = [*RATECLI, "persistency", file, "--as-of", AS_OF, "--format=json"]
    value = [*RATECLI, "value", file, "--as-of", AS_OF, *VALUE_OPTIONS, "--format=json"]
    read = f"import pandas; d = pandas.read_csv({str(file)!r}, engine='pyarrow'); print(len(d))"
    counted, valued, floor = side_by_side(persistency, value, [sys.executable, "-c", read], rounds=7)
    for name, ours in (("persistency", counted), ("value", valued)):
        assert json.loads(ours.output)["accounting"]["rows"] == int(floor.output)
        yield row(f"`{name}`, a million policies", ours.seconds, "reading them with pandas", floor.seconds, 2)
    study = [sys.executable, Path(__file__).with_name("actxps_study.py")]
    ours, peer = side_by_side(persistency, [*study, file, AS_OF], rounds=3)
    check_against_actxps(file, folder / "comparable.csv", study)
    yield row("`persistency`", ours.seconds, "a lapse study in actxps", peer.seconds, 1 / 4)
    yield row("`persistency`, peak memory", ours.megabytes, "the same", peer.megabytes, 1 / 3, "MB")


def real_book(folder):
    options, file = make_book(folder / "book", 3_000_000), folder / "book" / "policies.csv"
    persistency = [*RATECLI, "persistency", file, "--as-of", AS_OF, "--format=json"]
    query = [sys.executable, Path(__file__).with_name("duckdb_counts.py"), file, AS_OF]
    ours, peer, unchecked = side_by_side(persistency, [*query, "ids"], query, rounds=5)
    keys = ("product", "issue_year", "ppp", "policy_year", "observed", "persisted")
    assert {tuple(each[key] for key in keys) for each in json.loads(ours.output)["rows"]} == {
        tuple(each[:6]) for each in json.loads(peer.output)
    }
    work = "`persistency`, 3 million policies, 200 products"
    yield row(work, ours.seconds, "one query in DuckDB, with a count of distinct ids", peer.seconds, 0.9)
    yield row("`persistency`, the same", ours.seconds, "that query with no check", unchecked.seconds, None)
    read = [sys.executable, "-c", f"import pandas; pandas.read_csv({str(file)!r}, engine='pyarrow')"]
    commands = [[*RATECLI, name, *options, "--format=json"] for name in ("value", "review")]
    commands += [[EARLIER, name, *options, "--format=json"] for name in ("value", "review") if EARLIER]
    floor, value, review, *earlier = side_by_side(read, *commands, rounds=5)
    work = "`value`, the same, each issue year at its own rate"
    yield row(work, value.seconds, "reading them with pandas", floor.seconds, 3.5)
    yield row("`review`, the same", review.seconds, "`value`", value.seconds, 1.15)
    for name, ours, before in zip(("value", "review"), (value, review), earlier, strict=False):
        yield row(f"`{name}`, the same", ours.seconds, "release 1.2.0", before.seconds, 1)


def capped_benefits(folder):
    """What a cap adds, for each cell and sum assured that must then be priced by itself."""
    books = [make_book(folder / kind, 100_000, kind) for kind in ("capped", "uncapped")]
    capped, plain = side_by_side(*([*RATECLI, "value", *book, "--format=json"] for book in books), rounds=5)
    with (folder / "capped" / "policies.csv").open(newline="") as file:
        priced = {
            (each["issue_date"][:4], *(each[key] for key in ("product", "sex", "issue_age", "ppp", "sum_assured")))
            for each in csv.DictReader(file)
            if int(each["issue_age"]) < 20 and each["status"] == "active"
        }
    each = (capped.seconds - plain.seconds) / len(priced)
    work = f"`value` with a cap below age 20, for each of {len(priced):,} distinct cells and sums assured"
    print(f"| {work} | {each * 1000:.2f} ms | | | | | |", flush=True)
    yield True


def cash_flow(folder):
    file = make_file("scenarios", folder / "scenarios.csv", 1000)
    test, profit = ["cashflow", CASH_FLOW_SPEC, "--scenarios", file], ["profit", CASH_FLOW_SPEC, "--earned-rate=4%"]
    ours, floor = side_by_side([*RATECLI, *test], [*RATECLI, *profit], rounds=15)
    yield row("`cashflow`, 1,000 scenarios from a file, six cells", ours.seconds, "`profit`", floor.seconds, 2.5)


def market(folder):
    return (row(*each) for each in market_files(folder))


def check_against_actxps(file, comparable, study):
    """Month 13 and policy year 1 differ by a month. With no ending near an anniversary, the lapses are the same."""
    with file.open(newline="") as source, comparable.open("w", newline="") as target:
        rows, writer = csv.reader(source), csv.writer(target)
        writer.writerow(next(rows))
        for _, record in zip(range(200_000), rows, strict=False):
            months_apart = (int(record[4][5:7]) - int(record[2][5:7])) % 12 if record[4] else 6
            if record[2] < "2022" and months_apart > 1:
                writer.writerow(record)
    ours = json.loads(run([*RATECLI, "persistency", comparable, "--as-of", AS_OF, "--format=json"]).output)["rows"]
    lapsed = Counter()
    for each in ours:
        lapsed[each["product"], each["policy_year"]] += each["observed"] - each["left_out"] - each["persisted"]
    for each in json.loads(run([*study, comparable, AS_OF]).output):
        if (year := each["pol_yr"]) <= 3:
            assert each["n_claims"] == lapsed[each["product"], year] - lapsed[each["product"], year - 1] > 0


def net_level_values(folder):
    import numpy as np
    import pyliferisk
    from actuarialmath import LifeTable

    import rate_cli
    from rate_cli.valuation.cells import select_cells
    from rate_cli.valuation.pricing import price

    (folder / "net_level.yaml").write_text(NET_LEVEL)
    spec = rate_cli.load_spec(folder / "net_level.yaml")
    tables = [spec.mortality.table(sex).rates.tolist() for sex in spec.sexes]

    def ours():
        return price(select_cells(spec)).policy_value

    def with_pyliferisk():
        values = []
        for rates in tables:
            table = pyliferisk.Actuarial(nt=[0, *(1000 * rate for rate in rates)], i=0.04)
            for age in range(71):
                premium = pyliferisk.Ax(table, age) / pyliferisk.aax(table, age)
                values += [
                    pyliferisk.Ax(table, x) - premium * pyliferisk.aax(table, x) for x in range(age + 1, len(rates))
                ]
        return values

    def with_actuarialmath():
        values = []
        for rates in tables:
            life = LifeTable().set_interest(i=0.04).set_table(q=dict(enumerate(rates)), radix=10**12)
            values += [life.net_policy_value(age, t=t) for age in range(71) for t in range(1, len(rates) - age)]
        return values

    cells = select_cells(spec)
    found = ours()[cells.t < cells.term]
    assert np.allclose(found, with_pyliferisk(), rtol=0, atol=1e-9)
    assert np.allclose(found, with_actuarialmath(), rtol=0, atol=1e-6)
    work = f"{len(found):,} net level values"
    seconds, peer = calls_side_by_side(ours, with_pyliferisk, rounds=101)
    yield row(work, seconds, "pyliferisk", peer, 1)
    yield row(work, seconds, "actuarialmath", calls_side_by_side(with_actuarialmath, rounds=3)[0], 1 / 300)


def simulation(_):
    import numpy as np

    import rate_cli

    spec = rate_cli.load_spec(ROOT / "specs" / "whole_life_usd.yaml")
    result = rate_cli.simulate(spec, 30, "male", 20, model="whole_life_2015")
    lapses = result.model.lapses
    draws = result.paths * (3 * len(result.interest.mean) + len(lapses.components) * (lapses.years + 1))
    seconds, floor = calls_side_by_side(
        lambda: rate_cli.simulate(spec, 30, "male", 20, model="whole_life_2015"),
        lambda: np.random.default_rng(1).standard_normal(draws),
        rounds=21,
    )
    yield row("`simulate`, 10,000 paths", seconds, f"drawing its {draws / 1e6:.2f} million normals", floor, 4)


if __name__ == "__main__":
    print(
        f"{hardware()}\n\n| Work | ratecli | Beside | That takes | Ratio | At most | |\n|---|--:|---|--:|--:|--:|---|"
    )
    with tempfile.TemporaryDirectory() as scratch:
        parts = (
            start_up,
            market,
            policy_files,
            real_book,
            capped_benefits,
            net_level_values,
            simulation,
            cash_flow,
        )
        outcomes = [
            met for part in parts if part.__name__ in (sys.argv[1:] or part.__name__) for met in part(Path(scratch))
        ]
    sys.exit(not all(outcomes))
