"""make_data.py policies|ledger|scenarios FILE COUNT: so many made-up policies, members of 120 months, or scenarios."""

import sys

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from measuring import AS_OF, PRODUCTS
from pyarrow import csv, parquet

OPTIONS = [(name, ppp) for name, (_, options) in PRODUCTS.items() for ppp in options]
PREMIUM_RATES = np.array([0.41, 0.073, 0.027, 0.26, 0.06, 0.16])  # By option, near the specs' own.


def numbered(prefix, numbers):
    return pc.binary_join_element_wise(prefix, pc.utf8_lpad(pa.array(numbers).cast(pa.string()), 9, "0"), "")


def policies(count, random):
    for start in range(0, count, 1_000_000):
        size = min(1_000_000, count - start)
        issued = np.datetime64("2018-01-01") + random.integers(2922, size=size)
        ended = issued + 1 + random.exponential(365 / 0.07, size).astype(int)
        active = ended > np.datetime64(AS_OF)
        option, assured = random.integers(len(OPTIONS), size=size), random.integers(1, 200, size) * 10_000
        yield {
            "policy_id": numbered("P", np.arange(start, start + size)),
            "product": pa.array([name for name, _ in OPTIONS]).take(option),
            "issue_date": issued,
            "status": pa.array(["active", "lapse", "surrender", "death"]).take(
                np.where(active, 0, random.choice([1, 2, 3], size, p=[0.5, 0.45, 0.05]))
            ),
            "termination_date": pa.array(ended, mask=active),
            "annual_premium": np.round(assured * PREMIUM_RATES[option] * random.uniform(0.8, 1.2, size), 2),
            "sex": pa.array(["M", "F"]).take(random.integers(2, size=size)),
            "issue_age": random.integers(16, 61, size),
            "ppp": np.array([ppp for _, ppp in OPTIONS])[option],
            "sum_assured": assured,
        }


def ledger(count, random):
    for month in range(120):
        yield {
            "member": numbered("M", np.arange(count)),
            "month": pa.repeat(f"{2016 + month // 12}-{month % 12 + 1:02d}", count),
            "contribution": random.integers(1000, 9000, count),
            "declared_rate": pa.repeat(f"{random.uniform(0.5, 3):.2f}%", count),
            "guaranteed_rate": pa.repeat("1.5%", count),
        }


def scenarios(count, random):
    def percentages(rates):
        return pc.binary_join_element_wise(pa.array(np.round(rates.ravel() * 100, 4)).cast(pa.string()), "%", "")

    short = np.full((count, 31), 0.032)
    for year in range(30):
        short[:, year + 1] = 0.85 * short[:, year] + 0.15 * 0.035 + random.normal(0, 0.007, count)
    number, year = np.indices(short.shape).reshape(2, -1)
    curve = {f"{n}Y": percentages(short + (0.042 - short) * n / (n + 15)) for n in (1, 2, 3, 5, 7, 10, 20, 30)}
    yield {
        "scenario": number + 1,
        "year": year,
        **curve,
        "equity": percentages(np.expm1(random.normal(0.05, 0.15, short.shape))),
    }


def write_tables(path, columns):
    tables = map(pa.table, columns)
    first = next(tables)
    plain = csv.WriteOptions(quoting_style="none")
    writer = (
        parquet.ParquetWriter(path, first.schema)
        if path.endswith(".parquet")
        else csv.CSVWriter(path, first.schema, write_options=plain)
    )
    with writer:
        writer.write_table(first)
        for table in tables:
            writer.write_table(table)


if __name__ == "__main__":
    kind, path, count = sys.argv[1:]
    write_tables(
        path,
        {"policies": policies, "ledger": ledger, "scenarios": scenarios}[kind](int(count), np.random.default_rng(1)),
    )
