"""Signs that a valuation's inputs do not fit, as when a spec is not the product that its policies were sold as."""

from collections import Counter
from collections.abc import Mapping
from datetime import date
from functools import cache

from rate_cli.errors import first_few
from rate_cli.notices import Notice
from rate_cli.portfolio.block_value import BlockValue
from rate_cli.portfolio.calendar import as_date
from rate_cli.portfolio.premium_check import PremiumCheck
from rate_cli.portfolio.premiums_paid import count_doubts, doubts_about
from rate_cli.portfolio.row_checks import may_have_additions, require_additions
from rate_cli.products.spec import Spec
from rate_cli.reading.formats.cell_text import squeeze
from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.reading.formats.yaml_file import load_yaml
from rate_cli.reading.tables.further_columns import FurtherColumns


@cache
def _first_days(kind: str) -> dict[str, date]:
    entries = load_yaml(PACKAGE_DATA / "rules" / "bases.yaml").entries()[kind].entries()["from"].entries()
    return {name: date.fromisoformat(node.text()) for name, node in entries.items()}


class Doubts:
    def __init__(self) -> None:
        self._premiums: Counter[str] = Counter()
        self._first_issue: dict[str, int] = {}
        self._premium_check = PremiumCheck()
        self._lack_additions: set[str] = set()
        self._notices: dict[Notice, None] = {}

    def update(self, other: "Doubts") -> None:
        self._premiums += other._premiums
        self._premium_check.update(other._premium_check)
        self._first_issue |= {
            name: min(day, self._first_issue.get(name, day)) for name, day in other._first_issue.items()
        }
        self._lack_additions |= other._lack_additions
        self._notices |= other._notices

    def add(self, value: BlockValue) -> None:
        position, block, used = value.position, value.position.block, value.used
        self._premiums += count_doubts(value.paid, (used | value.lapsed) & ~position.claimed)
        if not used.any():
            return
        name = block.spec.name
        self._notices |= dict.fromkeys(block.priced.notices)
        first = int(block.policies.issue_date[used].min())
        self._first_issue[name] = min(first, self._first_issue.get(name, first))
        if name not in self._lack_additions and may_have_additions(block, used, position.day):
            self._lack_additions.add(name)
        self._premium_check.add(block, position.year, used & (position.holdings.basic > 0))

    def refuse_wrong_totals(self, further: FurtherColumns) -> None:
        """Refuse a file whose premiums contradict its sums assured, or that lacks the additions."""
        self._premium_check.refuse_contradiction(further)
        require_additions(further, self._lack_additions)

    def warnings(self, specs: Mapping[str, Spec]) -> list[Notice]:
        specs = {name: specs[name] for name in self._first_issue}
        warnings = [*self._notices, *doubts_about(self._premiums), *self._premium_check.warnings]
        if unseen := [name for name, spec in specs.items() if _pays_on_in_force(spec)]:
            warnings.append(Notice("instalments_not_valued", products=first_few(unseen)))
        return warnings + self._anachronisms(specs)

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
        return [
            Notice("issued_before_basis", basis=what, day=day, products=first_few(names))
            for (what, day), names in early.items()
        ]


def _pays_on_in_force(spec: Spec) -> bool:
    return any(b.instalments > 1 and b.event in ("survival", "incidence") and not b.terminates for b in spec.benefits)
