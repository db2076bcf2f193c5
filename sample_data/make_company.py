"""Writes the made-up company's policy extract. The seed makes it the same each time."""

from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

import numpy as np
from company_reserves import months_after, reserve_of

import rate_cli

FOLDER = Path(__file__).parent / "company"
FIRST_DAY, LAST_DAY = date(2019, 1, 1), date(2026, 11, 30)
HEADER = (
    "policy_id,product,issue_date,status,termination_date,annual_premium,sex,issue_age,ppp,sum_assured,"
    "currency,payment_mode,converted_sum_assured,additions,policy_loan,paid_to_date,own_reserve"
)


class Line(NamedTuple):
    """A product: how many are sold a year, its sums assured, and its periods as often as they are chosen."""

    file: str
    sold: int
    amounts: tuple
    periods: tuple
    ages: range
    lapses: tuple
    from_year: int = 2019


LINES = [
    Line("interest_sensitive", 220, (500_000, 1_000_000, 2_000_000), (2, 6, 6, 6), range(25, 66), (0.02,)),
    Line("whole_life", 160, (20_000, 50_000, 100_000), (1, 6, 6, 6, 20), range(61), (0.05, 0.04, 0.03, 0.02)),
    Line(
        "endowment", 130, (300_000, 500_000, 1_000_000), (4, 20, 20, 20, 20, 20, 20), range(20, 56), (0.07, 0.05, 0.03)
    ),
    Line("annuity", 12, (60_000, 120_000), (1,), range(65, 81), (0,), 2021),
]
RIDER = Line("hospital_rider", 0, (1000, 2000), (20,), range(61), ())
RENEWED = Line("medical_rider", 0, (1000, 1000, 2000, 3000), (1,), range(66), ())
# When deposit rates rose, the interest-sensitive policies of 2022 left far faster than filed.
RUN_ON = {("interest_sensitive", 2022): (0.05, 0.1, 0.09, 0.06)}
MODE_FACTORS = {"annual": 1, "semiannual": 1.04, "quarterly": 1.048, "monthly": 1.056, "single": 1}


def anniversary(day, years):
    return months_after(day, 12 * years)


def is_renewed(policy):
    return policy["product"].endswith(" MR")


def paid_to(random, policy):
    """Most pay on time, some are in their grace period, and a few are months behind."""
    step = {"semiannual": 6, "quarterly": 3, "monthly": 1}.get(policy["payment_mode"], 12)
    years = 20 if is_renewed(policy) else policy["ppp"]
    dates = [months_after(policy["issue_date"], months) for months in range(0, 12 * years + 1, step)]
    day = policy["termination_date"] or LAST_DAY
    paid = sum(due <= day for due in dates[:-1])
    since, chance = (day - dates[paid - 1]).days, random.random()
    if policy["status"] in ("lapse", "paid_up", "extended_term"):
        paid -= day < dates[-1] and (policy["status"] == "lapse" or since <= 60)
    elif policy["status"] == "active" and day < dates[-1]:
        paid -= 1 + 90 // (30 * step) if chance < 0.01 and since < 270 else since <= 30 and chance < 0.2
    return dates[max(paid, 1)]


def with_the_companys_figures(rows):
    streams, paid = (np.random.default_rng(2), np.random.default_rng(3)), {}
    for row in rows:
        policy = dict(zip(HEADER.split(","), row, strict=False))
        # A rider is billed with its policy.
        own = paid_to(streams[is_renewed(policy)], policy)
        policy["paid_to_date"] = paid.setdefault((policy["policy_id"], policy["ppp"], policy["status"]), own)
        reserve = reserve_of(policy, LAST_DAY)
        places = 2 if policy["currency"] == "USD" else 0
        yield [*policy.values(), "" if reserve is None else f"{reserve:.{places}f}"]


class Product:
    def __init__(self, line):
        self.line, self.spec = line, rate_cli.load_spec(FOLDER / "specs" / f"{line.file}.yaml")
        figures = rate_cli.to_dict(rate_cli.illustrate(self.spec))["cells"]
        self.years = {(cell["sex"], cell["age"], cell["ppp"]): cell["years"] for cell in figures}

    def ending(self, random, issued, age, ppp):
        lapses = RUN_ON.get((self.line.file, issued.year), self.line.lapses)
        if random.random() < 0.01:
            return "cancelled", issued + timedelta(days=int(random.integers(1, 11)))
        for year in range(8):
            day = anniversary(issued, year) + timedelta(days=int(random.integers(20, 365)))
            if random.random() < 0.0002 * 1.09 ** (age + year - 10):
                return "death", day
            if random.random() < lapses[min(year, len(lapses) - 1)]:
                may_convert = 2 <= year < ppp
                kinds = ["lapse", "surrender", "paid_up", "extended_term"]
                return random.choice(kinds, p=[0.2, 0.4, 0.28, 0.12] if may_convert else [0.5, 0.5, 0, 0]), day
        return "active", None

    def row(self, random, number, issued, life, ppp, mode, status, ended):
        assured = int(random.choice(self.line.amounts))
        years, scale = self.years[(*life, ppp)], assured / self.spec.sum_assured
        done = sum(anniversary(issued, year) <= (ended or LAST_DAY) for year in range(1, 9))
        latest = years[done - 1] if done and status in ("active", "paid_up") else {"additions": 0, "cash_value": 0}
        loan = latest["cash_value"] * scale * random.uniform(0.1, 0.6) * (status == "active" and random.random() < 0.08)
        return [
            *(f"A{number:07d}", self.spec.name, issued, status, ended or ""),
            round(years[0]["premium"] * scale * MODE_FACTORS[mode]),
            *(life[0][0].upper(), life[1], ppp, assured, self.spec.currency, mode, ""),
            round(latest["additions"] * scale) or "",
            round(loan) or "",
        ]


def extract(random):
    products, rider = [Product(line) for line in LINES], Product(RIDER)
    renewed, own_random = Product(RENEWED), np.random.default_rng(4)
    sales = [
        (FIRST_DAY.replace(year=year) + timedelta(days=int(day)), index)
        for index, line in enumerate(LINES)
        for year in range(line.from_year, LAST_DAY.year + 1)
        for day in random.integers(365, size=line.sold)
    ]
    for number, (issued, index) in enumerate(sorted(sale for sale in sales if sale[0] <= LAST_DAY), 1):
        product = products[index]
        life = (str(random.choice(["male", "female"])), int(random.choice(product.line.ages)))
        ppp = int(random.choice(product.line.periods))
        mode = "single" if ppp == 1 else random.choice(list(MODE_FACTORS)[:4], p=[0.65, 0.03, 0.04, 0.28])
        status, ended = product.ending(random, issued, life[1], ppp)
        status, ended = (status, ended) if ended and ended <= LAST_DAY else ("active", None)
        yield product.row(random, number, issued, life, ppp, mode, status, ended)
        # A rider shares its policy's number, and stops when that is converted.
        ending = "lapse" if status in ("paid_up", "extended_term") else status
        if product.line.file == "endowment" and random.random() < 0.5:
            yield rider.row(random, number, issued, life, 20, mode, ending, ended)
        if product.line.file == "endowment" and own_random.random() < 0.3:
            yield renewed.row(own_random, number, issued, life, 1, mode, ending, ended)


if __name__ == "__main__":
    lines = ["# Made-up sample data. It describes no real market, insurer or person.", HEADER]
    lines += [",".join(map(str, row)) for row in with_the_companys_figures(extract(np.random.default_rng(1)))]
    (FOLDER / "policies.csv").write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")
