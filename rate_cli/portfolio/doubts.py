"""Signs that a valuation's inputs do not fit, as when a spec is not the product that its policies were sold as."""

from collections import Counter
from collections.abc import Mapping
from datetime import date
from functools import cache

import numpy as np

from rate_cli.arrays import Flags
from rate_cli.errors import first_few
from rate_cli.notices import Notice
from rate_cli.portfolio.block_value import BlockValue
from rate_cli.portfolio.calendar import as_date
from rate_cli.portfolio.outcomes import Outcome
from rate_cli.portfolio.payments_due import statuses_that_pay_on
from rate_cli.portfolio.policies import is_given
from rate_cli.portfolio.premiums_paid import count_doubts, doubts_about
from rate_cli.portfolio.worth import Position
from rate_cli.products.clauses import ANNUITY_KINDS
from rate_cli.products.spec import Spec
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.reading.formats.yaml_file import load_yaml

# Wide enough for the usual monthly factor, 12 x 0.088, and for discounts.
PREMIUM_TOLERANCE = 0.06


@cache
def _first_days(kind: str) -> dict[str, date]:
    entries = load_yaml(PACKAGE_DATA / "rules" / "bases.yaml").entries()[kind].entries()["from"].entries()
    return {name: date.fromisoformat(node.text()) for name, node in entries.items()}


class Doubts:
    def __init__(self) -> None:
        self.given_rates: set[tuple[str, int, float, str]] = set()  # Product, issue year, rate, and the table's row.
        self._premiums: Counter[str] = Counter()
        self._first_issue: dict[str, int] = {}
        self._other_premiums: Counter[str] = Counter()
        self._may_still_pay = 0
        self._examples: dict[str, str] = {}
        self._lack_additions: dict[str, None] = {}
        self._notices: dict[Notice, None] = {}

    def update(self, other: "Doubts") -> None:
        self.given_rates |= other.given_rates
        self._premiums += other._premiums
        self._may_still_pay += other._may_still_pay
        self._other_premiums += other._other_premiums
        self._first_issue |= {
            name: min(day, self._first_issue.get(name, day)) for name, day in other._first_issue.items()
        }
        self._examples = other._examples | self._examples
        self._lack_additions |= other._lack_additions
        self._notices |= other._notices

    def add(self, value: BlockValue) -> None:
        position, block, used = value.position, value.position.block, value.used
        self._premiums += count_doubts(value.paid, (used | value.lapsed) & ~position.claimed)
        spec, policies = block.spec, block.policies
        ran_out = value.outcome == Outcome.RAN_OUT
        if "matured" in statuses_that_pay_on(spec):
            self._may_still_pay += int(np.count_nonzero(ran_out & policies.has_status("paid_up")))
        if spec.kind in ANNUITY_KINDS:
            self._may_still_pay += int(np.count_nonzero(ran_out & policies.has_status("extended_term")))
        if not used.any():
            return
        self._notices |= dict.fromkeys(block.priced.notices)
        first = int(policies.issue_date[used].min())
        self._first_issue[spec.name] = min(first, self._first_issue.get(spec.name, first))
        if spec.bonus and not is_given(policies.additions):
            self._lack_additions[spec.name] = None
        if is_given(policies.annual_premium):
            self._compare_premiums(position, used)

    def _compare_premiums(self, position: Position, used: Flags) -> None:
        """With the first year's premium or this year's, before or after a discount, since an extract may hold any."""
        block, stated = position.block, position.block.policies.annual_premium
        priced = block.priced
        tables = [priced.paid_premium, priced.gross] if block.spec.discounts else [priced.gross]
        years = (0, np.minimum(position.year, priced.cells.t.size) - 1)
        known = [table[block.unit, year] * block.scale for table in tables for year in years]
        differs = np.logical_and.reduce([np.abs(stated - own) > PREMIUM_TOLERANCE * own + 0.5 for own in known])
        rows = np.flatnonzero(differs & used & (position.holdings.basic > 0) & (stated > 0))
        if len(rows):
            self._other_premiums[block.spec.name] += len(rows)
            example = f"line {block.policies.lines[rows[0]]} has {stated[rows[0]]:,.0f} for {known[0][rows[0]]:,.0f}"
            self._examples.setdefault(block.spec.name, example)

    def warnings(self, specs: Mapping[str, Spec]) -> list[Notice]:
        specs = {name: specs[name] for name in self._first_issue}
        warnings = [*self._notices, *doubts_about(self._premiums)]
        if counts := self._other_premiums:
            products = first_few((f"{name} ({n:,}; {self._examples[name]})" for name, n in counts.most_common()), 3)
            wording = (
                "In {count:,} rows annual_premium differs from the spec's premium by over {tolerance:.0%}:"
                " {products}. The figures use the spec's."
            )
            warnings.append(
                Notice("premium_differs", wording, count=counts.total(), tolerance=PREMIUM_TOLERANCE, products=products)
            )
        if self._may_still_pay:
            wording = (
                "{count:,} converted policies are left out as run out, but may still be owed an annuity or maturity"
                " instalments. If so, code them as paid_up or matured, with their converted_sum_assured."
            )
            warnings.append(Notice("run_out_may_still_pay", wording, count=self._may_still_pay))
        if self._lack_additions:
            wording = "The file has no additions column, so no bonus is valued for {products}."
            warnings.append(Notice("no_additions_column", wording, products=first_few(self._lack_additions)))
        if unseen := [name for name, spec in specs.items() if _pays_on_in_force(spec)]:
            wording = "Instalments still due to policies in force are not in the file or the totals: {products}."
            warnings.append(Notice("instalments_not_valued", wording, products=first_few(unseen)))
        warnings += self._anachronisms(specs)
        rows_covered = Counter((name, year, rate) for name, year, rate, _ in self.given_rates)
        if flat := {f"{name} {year}" for (name, year, _), rows in rows_covered.items() if rows > 1}:
            wording = (
                "One --rate covers payment periods that the table rates differently, in {cohorts}."
                " Give each its own, like --rate 2021/1=1.25%, or give --edition."
            )
            warnings.append(Notice("one_rate_for_all_periods", wording, cohorts=first_few(sorted(flat))))
        return warnings

    def _anachronisms(self, specs: Mapping[str, Spec]) -> list[Notice]:
        early: dict[tuple[str, date], list[str]] = {}
        for name, spec in specs.items():
            issued = as_date(self._first_issue[name])
            table = squeeze((spec.reserve_mortality or spec.mortality).name)
            bases = [(f"the table {t}", day) for t, day in _first_days("tables").items() if t.lower() in table]
            methods = [part.method for part in spec.parts if not spec.renews_to]
            bases += [(f"the method {m}", day) for m, day in _first_days("methods").items() if m in methods]
            for what, day in bases:
                if issued < day:
                    early.setdefault((what, day), []).append(f"{name} (from {issued})")
        wording = (
            "Policies were issued before {basis} came into use on {day}: {products}."
            " Give the earlier version of the product its own spec."
        )
        return [
            Notice("issued_before_basis", wording, basis=what, day=day, products=first_few(names))
            for (what, day), names in early.items()
        ]


def _pays_on_in_force(spec: Spec) -> bool:
    return any(b.instalments > 1 and b.event in ("survival", "incidence") and not b.terminates for b in spec.benefits)
