"""Time and peak memory on the largest inputs, as a Markdown table. Needs 18 GB of disk, and exits 1 on a miss."""

import sys
import tempfile
from pathlib import Path

from measuring import AS_OF, RATECLI, ROOT, hardware, make_book, make_file, run, side_by_side


def row(work, found, most_megabytes, tenth=None):
    growth = found.seconds / tenth.seconds if tenth else 0
    met = found.megabytes < most_megabytes and growth <= 12
    cells = [work, f"{found.seconds:.1f} s", f"{growth:.1f} x" if tenth else "", f"{found.megabytes:,.0f} MB"]
    print("|", " | ".join([*cells, f"{most_megabytes:,} MB", "met" if met else "MISSED"]), "|", flush=True)
    return met


def measure(folder):
    for form in ("csv", "parquet"):
        files = [make_file("policies", folder / f"{count}.{form}", count) for count in (3_000_000, 30_000_000)]
        tenth, whole = side_by_side(*([*RATECLI, "persistency", file, "--as-of", AS_OF] for file in files), rounds=1)
        yield row(f"`persistency`, 30 million rows of {form}", whole, 2000, tenth)
    books = [make_book(folder / f"book{count}", count) for count in (3_000_000, 30_000_000)]
    each = run([*RATECLI, "value", *books[1], "--per-policy", folder / "each.parquet"])
    yield row("`value --per-policy`, 30 million rows, 200 products, eight issue years", each, 2000)
    tenth, whole = side_by_side(*([*RATECLI, "review", *book] for book in books), rounds=1)
    yield row("`review`, the same, without that file", whole, 2000, tenth)
    ledger = make_file("ledger", folder / "ledger.csv", 100_000)
    pension = [*RATECLI, "pension", "value", ledger, "--format=csv", "--output", folder / "accounts.csv"]
    yield row("`pension value`, 100,000 members, 120 months", run(pension), 2000)
    policy = [ROOT / "specs" / "whole_life_usd.yaml", "--age=30", "--sex=male", "--ppp=20"]
    yield row("`simulate`, a million paths", run([*RATECLI, "simulate", *policy, "--paths=1000000"]), 1000)


if __name__ == "__main__":
    print(f"{hardware()}\n\n| Work | Time | Over a tenth | Peak memory | At most | |\n|---|--:|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as scratch:
        outcomes = list(measure(Path(scratch)))
    sys.exit(not all(outcomes))
