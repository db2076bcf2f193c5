"""make_book.py FOLDER COUNT KIND: a made-up company with eight issue years, and its project file.

Every product's benefits rest on its policy values, and each issue year has a rate of its own. The kind `large` has
200 products. The kind `capped` has five, which are sold from age 0 and cap the benefit below 20.
`uncapped` lifts the cap.
"""

import sys
from pathlib import Path

import numpy as np
import pyarrow as pa
from make_data import policies, write_tables
from measuring import ROOT

CAP = "cover: if(age < 20, min(sum_assured, 615000), max(sum_assured, 1.02 * premiums_paid))"
YEARS = range(2018, 2026)


def write_specs(folder, products, kind):
    text = (ROOT / "specs" / "interest_sensitive_whole_life_twd.yaml").read_text(encoding="utf-8")
    text = text.partition("cash_flow_test:")[0]  # A book does not need it.
    text = text if kind == "large" else text.replace("from: 16", "from: 0")
    text = text.replace("cover: max(sum_assured, 1.02 * premiums_paid)", CAP) if kind == "capped" else text
    for number in range(products):
        own = text.replace("name: Interest-sensitive whole life", f"name: P{number:03d}")
        own = own.replace("pricing_rate: 1.75%", f"pricing_rate: {2.25 + number / 1000:.3f}%")
        (folder / f"P{number:03d}.yaml").write_text(own.replace("10%, 2%)", "10%, 6%)"), encoding="utf-8")
    for year in YEARS:
        rates = ", ".join(f"{0.75 + (year - YEARS[0]) / 10 + bucket / 4:.2f}%" for bucket in range(4))
        edition = (
            f"format: 1\nyear: {year}\nsource: made up\ncurrencies: {{TWD: {{published: {{ppp_6_plus: [{rates}]}}}}}}\n"
        )
        (folder / f"{year}.yaml").write_text(edition, encoding="utf-8")
    project = "format: 1\nproducts: [P*.yaml]\neditions: [2*.yaml]\npolicies: {file: policies.csv}\n"
    (folder / "ratecli.yaml").write_text(project, encoding="utf-8")


def book(count, products, kind, random):
    """A few products sell far more than the rest, and the largest lapses faster than filed."""
    names, weights = pa.array([f"P{number:03d}" for number in range(products)]), 1 / np.arange(1, products + 1)
    for table in policies(count, random):
        size = len(table["ppp"])
        product = random.choice(products, size, p=weights / weights.sum())
        early = (product == 0) & (random.random(size) < 0.2) & (table["issue_date"] < np.datetime64("2025-06-01"))
        if kind != "large":
            table |= {"issue_age": random.integers(0, 71, size), "sum_assured": random.integers(10, 500, size) * 10_000}
        ppp = random.choice([2, 6, 6], size)
        yield table | {
            "product": names.take(product),
            "ppp": ppp,
            "annual_premium": np.round(table["sum_assured"] * 0.5 / ppp),
            "additions": np.zeros(size, dtype=np.int64),
            "status": pa.compute.if_else(early, "lapse", table["status"]),
            "termination_date": pa.compute.if_else(early, table["issue_date"] + 180, table["termination_date"]),
        }


if __name__ == "__main__":
    folder, count, kind = Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
    products = 200 if kind == "large" else 5
    folder.mkdir(exist_ok=True)
    write_specs(folder, products, kind)
    write_tables(str(folder / "policies.csv"), book(count, products, kind, np.random.default_rng(1)))
