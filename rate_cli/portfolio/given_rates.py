"""The rates that a user gives with --rate and --d3-rate, in place of an edition's."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Ints
from rate_cli.errors import InputError, first_few, no_effect, quoted, suggest
from rate_cli.products.clauses import PppOption
from rate_cli.products.spec import Spec
from rate_cli.rates.buckets import LONG_PAY_ROW, ROWS, row_of
from rate_cli.reading.tables.vocabulary import parse_ppp
from rate_cli.units import MAX_AGE, Rate, parse_rate, parse_year
from rate_cli.valuation.pricing import Priced

_Key = tuple[str, int, str]
"""A product, an issue year and a payment period. The first and the last may be empty, and then stand for all."""


class GivenRate(NamedTuple):
    """`row` is the table's row for the longest payment period that the rate is given for."""

    flag: str
    year: int
    rate: float
    row: str

    def misses(self, priced: Priced, unit: Ints, year: Ints) -> Flags:
        """Return the policies that the table rates in another row. It rates every annuity in payment alike."""
        other = np.array([row_of(years) != self.row for years in priced.cells.ppp[:, 0].tolist()])[unit]
        missed: Flags = other & ~priced.projection.payout_phase[unit, np.minimum(year, priced.cells.t.size) - 1]
        return missed

    def fault(self, option: PppOption) -> tuple[str, str]:
        """Return the cause and the fix, for the policies that the rate misses."""
        cause = (
            f"one {self.flag} for {self.year} covers PPP {option.label} and longer periods, which the table rates apart"
        )
        own = (
            f"Give {self.flag} {self.year}/{option.label}=RATE for that period, or give"
            if option.length.years
            else "Give"
        )
        return cause, f"{own} --edition FILE. The table deducts 0.75% up to 3 years, and 0.25% for 4 or 5."


class GivenRates:
    """Rates from the user, keyed `2021`, `Name:2021` for one product, and either with `/20` for one PPP."""

    def __init__(self, rates: Mapping[str, Rate], specs: Mapping[str, Spec], flag: str) -> None:
        self._flag, self._rates = flag, dict[_Key, float]()
        for key, rate in rates.items():
            name, _, cohort = str(key).rpartition(":")
            year, _, ppp = cohort.partition("/")
            if name and name not in specs:
                raise InputError(flag, f"no spec is named {quoted(name)}", suggest(name, specs))
            label = ppp and parse_ppp(ppp, flag)
            if label and not any(o.label == label for s in specs.values() if name in ("", s.name) for o in s.options):
                raise InputError(flag, f"no such spec has the payment period {label}", "Write it as `duration` does.")
            self._rates[name, parse_year(year, flag), label] = parse_rate(rate, flag)
        rows: dict[_Key | None, set[str]] = {}
        for issue_year in {year for _, year, _ in self._rates}:
            for spec in (spec for spec in specs.values() if not spec.renews_to):
                for option in spec.options:
                    longest = option.length.years_at(option.issue_ages[0], MAX_AGE)
                    rows.setdefault(self._key(spec, issue_year, option), set()).add(row_of(longest))
        self._rows = {key: min(own, key=list(ROWS).index) for key, own in rows.items()}

    def _key(self, spec: Spec, issue_year: int, option: PppOption) -> _Key | None:
        keys = ((name, issue_year, label) for name in (spec.name, "") for label in (option.label, ""))
        return next((key for key in keys if key in self._rates), None)

    def of(self, spec: Spec, issue_year: int, option: PppOption) -> GivenRate | None:
        key = self._key(spec, issue_year, option)
        return key and GivenRate(self._flag, issue_year, self._rates[key], self._rows.get(key, LONG_PAY_ROW))

    def refuse_unused(self, issue_years: Collection[int]) -> None:
        """Refuse rates of which none is for a year of the file. Spare years beside one that is used are no mistake."""
        years = {year for _, year, _ in self._rates}
        if years and issue_years and years.isdisjoint(issue_years):
            fix = f"The file's issue years are {first_few(sorted(issue_years), 12)}. Correct the year, or leave it out."
            raise no_effect(self._flag, f"no policy was issued in {first_few(sorted(years))}", fix)
