"""The made-up company's own valuation system: plain loops that share no code with ratecli, only its mortality tables.

It has one planted error, for the walk-through to find. See `reserve_of`.
"""

import calendar
import csv
from datetime import date
from functools import cache
from pathlib import Path

TABLES = Path(__file__).parents[1] / "rate_cli" / "data" / "mortality"
CORRIDOR = ((30, 1.9), (40, 1.6), (50, 1.4), (60, 1.2), (70, 1.1), (90, 1.02), (999, 1))
# The table, its scale, the pricing rate, the surrender factor at issue, and the year in which that reaches 1.
BASES = {
    "ISWL": ("TSO2011", 0.9, 0.02, 0.8, 7),
    "UWL": ("TSO2011", 1, 0.025, 0.75, 10),
    "END": ("TSO2011", 0.9, 0.0175, 0.85, 10),
    "HR": ("TSO2011", 1, 0.02, 0, 0),
    "SPIA": ("ANNUITY2", 1, 0.015, 0, 0),
}
EDITIONS = [date(2019, 1, 1), date(2020, 1, 1), date(2020, 7, 1), date(2023, 1, 1), date(2024, 1, 1)]
# The reserve rates that the company filed, in percent, for each of those dates on.
RATES = {
    ("ISWL", 2): (1.25, 1, 0.75, 1, 1.25),
    ("ISWL", 6): (2, 1.75, 1.5, 1.75, 2),
    ("UWL", 1): (1.75, 1.5, 1, 1.5, 1.75),
    ("UWL", 6): (2.5, 2.25, 1.75, 2.25, 2.5),
    ("UWL", 20): (2.5, 2.25, 1.75, 2.25, 2.5),
    ("END", 4): (1.5, 1.25, 1, 1.25, 1.5),
    ("END", 20): (1.75, 1.5, 1.25, 1.5, 1.75),
    ("HR", 20): (2, 2, 1.75, 2, 2),
    ("SPIA", 1): (None, None, 1.25, 1.5, 1.5),
}
GUARANTEED_YEARS = 10


def months_after(day, months):
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


@cache
def death_rates(table, sex, scale):
    rows = csv.DictReader(line for line in (TABLES / f"{table}.csv").read_text("utf-8").splitlines() if line[0] != "#")
    return [1.0 if (q := float(row[sex])) == 1 else q * scale for row in rows]


class Cell:
    """One product, sex, age and payment period, for a sum assured of 1. Lists count policy years from 0."""

    def __init__(self, product, sex, age, ppp):
        table, scale, self.pricing_rate, *_ = BASES[product]
        self.product, self.age, self.ppp = product, age, ppp
        self.for_life = death_rates(table, sex, scale)[age:]
        self.q = self.for_life[: {"ISWL": 105 - age, "END": 20, "HR": 85 - age}.get(product)]
        self.years = years = range(len(self.q))
        self.staying = [1 - self.q[t] - 0.02 * (product == "HR" and t < ppp) for t in years]
        self.coupon = [0.03 * (product == "END" and t % 2 and t < 18) for t in years]
        self.claims = [0.4 * 1.035 ** max(0, age + t - 20) * (product == "HR") for t in years]
        # Death benefits rest on the premiums and the premiums on them, so they are tried until neither moves.
        self.deaths, self.gross, tried = [float(product != "HR")] * len(years), 0, None
        while product != "SPIA" and (tried is None or max(map(abs, map(float.__sub__, tried, self.deaths))) > 1e-13):
            tried = self.deaths
            net, premiums = self.premiums(self.pricing_rate)
            self.gross = net / (0.86 if product == "UWL" else 0.95 if ppp == 2 else 0.93)
            self.deaths = self.deaths_with(premiums)

    def cover(self, t):
        return max(1.0, 1.02 * self.gross * min(t + 1, self.ppp)) if self.product in ("ISWL", "UWL") else 1.0

    @property
    def maturity(self):
        return self.cover(self.years[-1]) * (self.product in ("ISWL", "END"))

    def earlier(self, t, value, death, premium, rate):
        """The value at the start of year t, before its premium, from that at its end."""
        paid_mid_year = (self.q[t] * death + self.claims[t]) / (1 + rate) ** 0.5
        return paid_mid_year + self.staying[t] * (self.coupon[t] + value) / (1 + rate) - premium

    def deaths_with(self, premiums):
        deaths, value = [], self.maturity
        for t in reversed(self.years):
            ratio = next(ratio for age, ratio in CORRIDOR if self.age + t <= age)
            deaths.append(max(self.cover(t), ratio * value) * (self.product != "HR"))
            value = self.earlier(t, value, deaths[-1], premiums[t], self.pricing_rate)
        return deaths[::-1]

    def values(self, deaths, premiums, rate):
        """At issue, and at each year's end."""
        values = [self.maturity]
        for t in reversed(self.years):
            values.append(self.earlier(t, values[-1], deaths[t], premiums[t], rate))
        return [max(value, 0) for value in reversed(values)]

    def premiums(self, rate):
        """The net premium, and the modified ones: by 20-pay whole life, or for the rider a year's term."""
        alive = [1.0]
        for t, q in enumerate(self.for_life):
            alive.append(alive[-1] * (self.staying[t] if t in self.years else 1 - q) / (1 + rate))
        dying = [alive[t] * q / (1 + rate) ** 0.5 for t, q in enumerate(self.for_life)]
        net = self.values(self.deaths, [0] * len(self.years), rate)[0] / sum(alive[: self.ppp])
        if self.ppp == 1:
            return net, [net * (t == 0) for t in self.years]
        level_cover = sum(dying[t] * self.deaths[t] for t in self.years) / sum(dying[t] for t in self.years)
        limit = net if self.product == "HR" else min(net, level_cover * sum(dying) / sum(alive[:20]))
        allowance = limit - self.earlier(0, 0, self.deaths[0], 0, rate)
        later = net + allowance / sum(alive[1 : self.ppp])
        return net, [net - allowance, *(later * (t < self.ppp) for t in self.years[1:])]

    def between(self, values, premium, t, gone):
        if gone == 1:
            return values[t + 1]
        return (1 - gone) * max(values[t] + premium, 0) + gone * (values[t + 1] + self.coupon[t])

    def basic(self, rate, t, gone):
        premiums = self.premiums(rate)[1]
        return self.between([0, *self.values(self.deaths, premiums, rate)[1:]], premiums[t], t, gone)

    def paid_up(self, rate):
        none = [0] * len(self.years)
        return self.values(self.deaths_with(none), none, rate)

    def term_cover(self, start, expiry, endowment, rate):
        total, alive = 0.0, 1.0
        for t in self.years[start:]:
            total += alive * self.q[t] * self.deaths[t] / (1 + rate) ** 0.5 * min(max(expiry - t, 0), 1)
            alive *= (1 - self.q[t]) / (1 + rate)
        return total + alive * endowment

    def bought(self, status, year):
        """With so many years' premiums: the paid-up share, or extended term's expiry and pure endowment."""
        rate, (*_, first, last) = self.pricing_rate, BASES[self.product]
        fund = self.values(self.deaths, self.premiums(rate)[1], rate)[year]
        fund -= min(0.01, fund * (1 - min(1, first + (1 - first) * year / last))) * (year < self.ppp)
        if status == "paid_up":
            return [fund / self.paid_up(rate)[year]]
        low, high = year, len(self.years)
        if fund >= (whole := self.term_cover(year, high, 0, rate)):
            return high, (fund - whole) / (self.term_cover(year, high, 1, rate) - whole or float("inf"))
        for _ in range(60):
            middle = (low + high) / 2
            low, high = (middle, high) if self.term_cover(year, middle, 0, rate) < fund else (low, middle)
        return low, 0

    def annuity(self, rate, t, gone, is_alive):
        def from_year(first):
            total, alive = 0.0, float(is_alive)
            for year in self.years[first:]:
                total += (1 if year < GUARANTEED_YEARS else alive) / (1 + rate) ** (year - first)
                alive *= 1 - self.q[year]
            return total

        if not is_alive:
            return from_year(t + 1) * (1 + rate) ** (gone - 1)
        return (1 - gone) * (from_year(t) - 1) + gone * from_year(t + 1)


cell_of = cache(Cell)


def reserve_of(policy, day):
    """`policy` is a row of the extract, with dates as dates. None for one that has no reserve on this basis."""
    product, issued, status = policy["product"].split()[-1], policy["issue_date"], policy["status"]
    if issued.year >= 2026:
        return None
    if product == "MR":
        return 0  # It is renewed yearly.
    cell = cell_of(product, {"M": "male", "F": "female"}[policy["sex"]], policy["issue_age"], policy["ppp"])
    rate = RATES[product, cell.ppp][sum(start <= issued for start in EDITIONS) - 1] / 100
    if (product, status) == ("END", "paid_up"):
        rate = cell.pricing_rate  # The planted error: a conversion has lost the policy's reserve rate.
    t = next(t for t in cell.years if months_after(issued, 12 * t + 12) >= day)
    start, end = months_after(issued, 12 * t), months_after(issued, 12 * t + 12)
    gone, assured = (day - start) / (end - start), policy["sum_assured"]
    if product == "SPIA":
        return assured * cell.annuity(rate, t, gone, status == "active") * (status in ("active", "death"))
    if status not in ("active", "paid_up", "extended_term"):
        return 0
    additions = (policy["additions"] or 0) * cell.between(cell.paid_up(rate), 0, t, gone)
    months = next(n for n in range(999) if months_after(issued, n) >= policy["paid_to_date"])
    if status == "active" or (status == "paid_up" and months == 12 * cell.ppp):
        return assured * cell.basic(rate, t, gone) + additions
    before, after = (cell.bought(status, months // 12 + step) for step in (0, 1))
    bought = [one + months % 12 / 12 * (other - one) for one, other in zip(before, after, strict=True)]
    if status == "paid_up":
        return assured * bought[0] * cell.between(cell.paid_up(rate), 0, t, gone) + additions
    if t + gone > bought[0]:
        return 0
    opening, closing = (cell.term_cover(year, *bought, rate) for year in (t, t + 1))
    return assured * (opening + (closing - opening) * gone / min(bought[0] - t, 1))
