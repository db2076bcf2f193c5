"""`benchmarks` on FRED's six USD files, beside pandas reading them. RATECLI_REFERENCE names the reference folder."""

import json
import os
import sys
from pathlib import Path

from measuring import RATECLI, side_by_side

NAMES = ("DGS3MO", "DGS5", "DGS7", "DGS10", "DGS20", "CPIAUCSL")
READ = (
    "import sys, pandas; print(*(pandas.read_csv(f, parse_dates=[0]).iloc[:, 0].dt.year.max() for f in sys.argv[1:]))"
)


def market_files(folder):
    """Yields the arguments of speed.py's `row`."""
    if not (reference := os.environ.get("RATECLI_REFERENCE")):
        print("`benchmarks` is skipped: set RATECLI_REFERENCE to the folder that holds data/usd.", file=sys.stderr)
        return
    files = [Path(reference) / "data" / "usd" / f"{name}.csv" for name in NAMES]
    benchmarks = [*RATECLI, "benchmarks", "--currency=USD", "--year=2025", *files, "--format=json"]
    ours, floor = side_by_side(benchmarks, [sys.executable, "-c", READ, *files], rounds=11)
    assert len(json.loads(ours.output)["series"]) == len(floor.output.split()) == len(files)
    yield "`benchmarks`, six USD files", ours.seconds, "reading them with pandas", floor.seconds, 1
