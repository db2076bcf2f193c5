"""Signs that a spec is not the product that its policies were sold as."""

from collections import Counter
from datetime import date
from functools import cache

import numpy as np

from rate_cli.arrays import Flags
from rate_cli.errors import first_few
from rate_cli.notices import Notice
from rate_cli.portfolio.calendar import as_date
from rate_cli.portfolio.policies import is_given
from rate_cli.portfolio.worth import Position
from rate_cli.products.spec import Spec
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.reading.formats.yaml_tree import load_yaml

# Wide enough for the usual monthly factor, 12 x 0.088, and for discounts.
PREMIUM_TOLERANCE = 0.06


@cache
def _first_days(kind: str) -> dict[str, date]:
    entries = load_yaml(PACKAGE_DATA / "rules" / "bases.yaml").entries()[kind].entries()["from"].entries()
    return {name: date.fromisoformat(node.text()) for name, node in entries.items()}


class Doubts:
    def __init__(self) -> None:
        self._specs: dict[str, Spec] = {}
        self._first_issue: dict[str, int] = {}
        self._other_premiums: Counter[str] = Counter()
        self._examples: dict[str, str] = {}
        self._lack_additions: dict[str, None] = {}
        self._notices: dict[Notice, None] = {}

    def add(self, position: Position, used: Flags) -> None:
        block = position.block
        spec, policies = block.spec, block.policies
        if not used.any():
            return
        self._specs[spec.name] = spec
        self._notices |= dict.fromkeys(block.priced.notices)
        first = int(policies.issue_date[used].min())
        self._first_issue[spec.name] = min(first, self._first_issue.get(spec.name, first))
        if spec.bonus and not is_given(policies.additions):
            self._lack_additions[spec.name] = None
        if is_given(policies.annual_premium):
            self._compare_premiums(position, used)

    def _compare_premiums(self, position: Position, used: Flags) -> None:
        """With the first year's premium or this year's, since an extract may hold either."""
        block, stated = position.block, position.block.policies.annual_premium
        gross = block.priced.gross
        first = gross[block.unit, 0] * block.scale
        now = gross[block.unit, np.minimum(position.year, gross.shape[1]) - 1] * block.scale
        differs = np.logical_and.reduce([np.abs(stated - own) > PREMIUM_TOLERANCE * own + 0.5 for own in (first, now)])
        rows = np.flatnonzero(differs & used & (position.holdings.basic > 0) & (stated > 0))
        if len(rows):
            self._other_premiums[block.spec.name] += len(rows)
            example = f"line {block.policies.lines[rows[0]]} has {stated[rows[0]]:,.0f} for {first[rows[0]]:,.0f}"
            self._examples.setdefault(block.spec.name, example)

    @property
    def warnings(self) -> list[Notice]:
        warnings = list(self._notices)
        if counts := self._other_premiums:
            products = first_few((f"{name} ({n:,}; {self._examples[name]})" for name, n in counts.most_common()), 3)
            wording = (
                "In {count:,} rows annual_premium differs from the spec's premium by over {tolerance:.0%}:"
                " {products}. The figures use the spec's."
            )
            warnings.append(
                Notice("premium_differs", wording, count=counts.total(), tolerance=PREMIUM_TOLERANCE, products=products)
            )
        if self._lack_additions:
            wording = "The file has no additions column, so no bonus is valued for {products}."
            warnings.append(Notice("no_additions_column", wording, products=first_few(self._lack_additions)))
        if unseen := [name for name, spec in self._specs.items() if _pays_on_in_force(spec)]:
            wording = "Instalments still due to policies in force are not in the file or the totals: {products}."
            warnings.append(Notice("instalments_not_valued", wording, products=first_few(unseen)))
        return warnings + self._anachronisms()

    def _anachronisms(self) -> list[Notice]:
        early: dict[tuple[str, date], list[str]] = {}
        for name, spec in self._specs.items():
            issued = as_date(self._first_issue[name])
            table = squeeze((spec.reserve_mortality or spec.mortality).name)
            bases = [(f"the table {t}", day) for t, day in _first_days("tables").items() if t.lower() in table]
            methods = [part.method for part in spec.parts]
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
