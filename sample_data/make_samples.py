"""Writes the made-up files in this folder. Run it from anywhere; the seed makes them the same each time."""

from datetime import date, timedelta
from pathlib import Path

import numpy as np

FOLDER = Path(__file__).parent
MADE_UP = "# Made-up sample data. It describes no real market, insurer or person."


def write(name, header, rows):
    lines = [MADE_UP, header, *(",".join(map(str, row)) for row in rows)]
    (FOLDER / name).write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


def market(random):
    """Weekly yields and a monthly price index, from 1990 to December 2025."""
    rows, short, slope = [], 5.0, 1.5
    for week in range(1878):
        short = max(0.25, short + 0.012 * (3 - short) + random.normal(0, 0.13))
        slope += 0.02 * (1.5 - slope) + random.normal(0, 0.06)
        curve = [short + weight * (slope + 0.4 * (3 - short)) for weight in (0, 0.6, 0.75, 0.9, 1.15)]
        rows.append([date(1990, 1, 5) + timedelta(weeks=week), *(f"{rate:.2f}" for rate in curve)])
    write("usd_yields.csv", "date,3M,5Y,7Y,10Y,20Y", rows)
    index = 100 * np.cumprod(1 + random.normal(0.002, 0.002, 36 * 12))
    write(
        "usd_cpi.csv",
        "date,cpi_index",
        ([f"{1990 + i // 12}-{i % 12 + 1:02d}", f"{x:.2f}"] for i, x in enumerate(index)),
    )


def policies(random):
    """Two products sold in 2025. The whole life lapses far faster than filed."""
    products = [
        ("Interest-sensitive whole life", [2, 6, 6, 6], 0.2, 10_000, 0.1),
        ("Endowment with coupons", [20], 0.09, 10_000, 0.06),
    ]
    rows = []
    for number in range(1200):
        name, options, lapse, unit, premium_rate = products[number % 3 == 0]
        issued = date(2025, 1, 1) + timedelta(days=int(random.integers(365)))
        ended = issued + timedelta(days=int(random.exponential(365 / lapse)) + 20)
        status = random.choice(["lapse", "surrender", "death"], p=[0.55, 0.43, 0.02])
        ending = [status, ended] if ended <= date(2026, 11, 30) else ["active", ""]
        assured = unit * int(random.choice([50, 100, 200]))
        person = [random.choice(["M", "F"]), random.integers(20, 61), random.choice(options)]
        rows.append([f"P{number + 1:05d}", name, issued, *ending, round(assured * premium_rate), *person, assured, 0])
    header = "policy_id,product,issue_date,status,termination_date,annual_premium,sex,issue_age,ppp,sum_assured"
    write("policies.csv", f"{header},additions", rows)


def economy_and_lapses(random):
    """Three cointegrated series, and lapse rates that follow unemployment."""
    levels, factor, economy, lapses = np.array([4.0, 3.0, 2.0]), 0.0, [], []
    for year in range(1976, 2026):
        gap = levels @ [1, 0.5, 0.3] - 6.1
        levels = levels - gap * np.array([0.35, 0.5, 0.3]) + random.normal(0, [0.25, 0.3, 0.25])
        factor = 0.5 * factor + random.normal(0, 0.5)
        economy.append([year, *(f"{level:.2f}" for level in levels)])
        tilt = random.normal(0, 0.05) * np.linspace(-1, 1, 8)
        rates = np.array([9, 7, 5.5, 4.5, 4, 3.5, 3, 2.5]) * (
            1 + 0.15 * (factor + levels[0] - 4) + tilt + random.normal(0, 0.02, 8)
        )
        lapses.append([year, *(f"{rate:.2f}%" for rate in rates)])
    write("economy.csv", "year,unemployment,interest,inflation", economy)
    write("lapses.csv", "year,1,2,3,4,5,6,7,8", lapses)


def ledger():
    months = [f"{2024 + i // 12}-{i % 12 + 1:02d}" for i in range(9, 18)]
    rows = [
        [member, month, amount * (month != skipped), "2%" if month < "2025" else "1.1%", "1.6%"]
        for member, amount, start, skipped in (("A001", 6000, 0, ""), ("A002", 2500, 3, "2025-03"))
        for month in months[start:]
    ]
    write("pension_ledger.csv", "member,month,contribution,declared_rate,guaranteed_rate", rows)


if __name__ == "__main__":
    market(np.random.default_rng(3))
    policies(np.random.default_rng(2))
    economy_and_lapses(np.random.default_rng(5))
    ledger()
