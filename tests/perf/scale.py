"""Time and peak memory on the largest inputs, as a Markdown table. Needs 18 GB of disk, and exits 1 on a miss."""

import sys
import tempfile
from pathlib import Path

from measuring import AS_OF, CASH_FLOW_SPEC, RATECLI, ROOT, hardware, make_book, make_file, run, side_by_side


def row(work, found, most_megabytes, tenth=None):
    growth = found.seconds / tenth.seconds if tenth else 0
    met = found.megabytes < most_megabytes and growth <= 12
    cells = [work, f"{found.seconds:.1f} s", f"{growth:.1f} x" if tenth else "", f"{found.megabytes:,.0f} MB"]
    print("|", " | ".join([*cells, f"{most_megabytes:,} MB", "met" if met else "MISSED"]), "|", flush=True)
    return met


def books(folder):
    for form in ("csv", "parquet"):
        files = [make_file("policies", folder / f"{count}.{form}", count) for count in (3_000_000, 30_000_000)]
        tenth, whole = side_by_side(*([*RATECLI, "persistency", file, "--as-of", AS_OF] for file in files), rounds=1)
        yield row(f"`persistency`, 30 million rows of {form}", whole, 2000, tenth)
    made = [make_book(folder / f"book{count}", count) for count in (3_000_000, 30_000_000)]
    each = run([*RATECLI, "value", *made[1], "--per-policy", folder / "each.parquet"])
    yield row("`value --per-policy`, 30 million rows, 200 products, eight issue years", each, 2000)
    tenth, whole = side_by_side(*([*RATECLI, "review", *book] for book in made), rounds=1)
    yield row("`review`, the same, without that file", whole, 2000, tenth)
    ledger = make_file("ledger", folder / "ledger.csv", 100_000)
    pension = [*RATECLI, "pension", "value", ledger, "--format=csv", "--output", folder / "accounts.csv"]
    yield row("`pension value`, 100,000 members, 120 months", run(pension), 2000)
    policy = [ROOT / "specs" / "whole_life_usd.yaml", "--age=30", "--sex=male", "--ppp=20"]
    yield row(
        "`simulate`, a million paths",
        run([*RATECLI, "simulate", *policy, "--paths=1000000", "--model=whole_life_2015"]),
        1000,
    )


def cash_flow(folder):
    cells = [f"{sex},{age},6,{size},1" for size in (5e4, 1e5, 3e5) for sex in "MF" for age in range(20, 61)][:200]
    (folder / "mix.csv").write_text("\n".join(["sex,age,ppp,sum_assured,weight", *cells]), encoding="utf-8")
    files = [make_file("scenarios", folder / f"scenarios{count}.csv", count) for count in (1000, 10_000)]
    command = [*RATECLI, "cashflow", CASH_FLOW_SPEC, "--mix", folder / "mix.csv", "--scenarios"]
    tenth, whole = side_by_side(*([*command, file] for file in files), rounds=3)
    yield row("`cashflow`, 10,000 scenarios from a file, a mix of 200 cells", whole, 1000, tenth)


if __name__ == "__main__":
    print(f"{hardware()}\n\n| Work | Time | Over a tenth | Peak memory | At most | |\n|---|--:|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as scratch:
        chosen = [part for part in (books, cash_flow) if part.__name__ in (sys.argv[1:] or part.__name__)]
        outcomes = [met for part in chosen for met in part(Path(scratch))]
    sys.exit(not all(outcomes))
