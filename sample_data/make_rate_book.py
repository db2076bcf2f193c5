"""Writes the made-up company table of new_product/ by plain loops over the contract's clauses, without ratecli."""

import csv
from pathlib import Path

HERE = Path(__file__).parent
MORTALITY = HERE.parent / "rate_cli" / "data" / "mortality" / "TSO2011.csv"
SUM_ASSURED, INTEREST, SCALE, LOADING, PAY_YEARS, LAST_AGE = 1_000_000, 0.02, 0.9, 0.15, 20, 110
V = 1 / (1 + INTEREST)


def death_rates(sex, age):
    """One for each policy year, through the year of age 110, in which death is certain."""
    lines = [line for line in MORTALITY.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
    table = {int(row["age"]): float(row[sex]) for row in csv.DictReader(lines)}
    return [SCALE * table[attained] for attained in range(age, LAST_AGE)] + [1]


def policy_values(rates, net):
    """At issue and at each year's end, working back from the maturity benefit."""
    values = [SUM_ASSURED]
    for year in range(len(rates), 0, -1):
        rate = rates[year - 1]
        premiums_paid = min(year, PAY_YEARS) * net / (1 - LOADING)
        death_benefit = max(SUM_ASSURED, 1.06 * premiums_paid)
        values.append(rate * death_benefit * V**0.5 + (1 - rate) * V * values[-1] - net * (year <= PAY_YEARS))
    return values[::-1]


def net_premium(rates):
    low, high = 0, SUM_ASSURED / 10
    for _ in range(100):
        middle = (low + high) / 2
        low, high = (middle, high) if policy_values(rates, middle)[0] > 0 else (low, middle)
    return low


def rows():
    for sex, label in (("male", "男"), ("female", "女")):
        for age in (30, 40, 50):
            rates = death_rates(sex, age)
            net = net_premium(rates)
            for year, value in enumerate(policy_values(rates, net)[1:], 1):
                cash_value = value * min(1, 0.75 + 0.025 * year)
                yield f"{label},{age},{year},{value:.0f},{cash_value:.0f}"


def text():
    note = "# Made-up sample data. It describes no real market, insurer or person."
    return "\n".join([note, "性別,投保年齡,保單年度,保單價值準備金,解約金", *rows()]) + "\n"


if __name__ == "__main__":
    (HERE / "new_product" / "company_table.csv").write_text(text(), encoding="utf-8", newline="\n")
