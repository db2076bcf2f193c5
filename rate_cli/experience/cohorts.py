"""Cohorts and their persistency, and tying them to a spec's options."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from pathlib import Path

from rate_cli.errors import InputError, nearest, quoted, suggest
from rate_cli.notices import Notice
from rate_cli.products.clauses import PppOption
from rate_cli.products.spec import Spec
from rate_cli.reading.formats.cell_text import squeeze

BASES = ("count", "premium")


@dataclass(frozen=True)
class Cohort:
    """One product's policies of one issue year. Lists run from policy year 1 with no gap.

    `ppp` is None where the rows apply to every option. `in_scope` is the file's `reviewed` mark.
    `expected_rounding` is how far a user's file may have rounded the expected rates.
    """

    product: str | None
    issue_year: int | None
    ppp: str | None
    in_scope: bool
    expected_lapse: tuple[float, ...] | None
    persistency: dict[str, tuple[float, ...]]
    place: str
    term: str | None = None
    expected_rounding: float | None = None

    def option_in(self, spec: Spec) -> PppOption:
        """Once the cohort is tied to one."""
        return spec.option(self.ppp or "", self.place, self.term)

    @property
    def years(self) -> int:
        return max(map(len, self.persistency.values()))

    @property
    def label(self) -> str:
        parts = (
            self.product,
            self.issue_year and f"issued {self.issue_year}",
            self.ppp and f"PPP {self.ppp}",
            self.term and f"term {self.term}",
        )
        return ", ".join(str(part) for part in parts if part) or "The cohort"


@dataclass(frozen=True)
class Experience:
    path: Path
    cohorts: tuple[Cohort, ...]
    notices: tuple[Notice, ...]

    @cached_property
    def _by_product(self) -> dict[str | None, list[Cohort]]:
        groups: dict[str | None, list[Cohort]] = {}
        for cohort in self.cohorts:
            groups.setdefault(cohort.product, []).append(cohort)
        return groups

    def known_on(self, day: date) -> "Experience":
        """Without the policy years whose month 12t + 1 no policy of the issue year can have reached by then."""
        cohorts, notices = [], list(self.notices)
        for cohort in self.cohorts:
            years = max(day.year - (cohort.issue_year or 0) - (day.month == 1), 0)
            if years < cohort.years:
                notices.append(Notice("not_yet_known", cohort=cohort.label, month=12 * years + 13, day=day))
            if years:
                cohorts.append(replace(cohort, persistency={b: p[:years] for b, p in cohort.persistency.items()}))
        return Experience(self.path, tuple(cohorts), tuple(notices))

    def of(self, spec: Spec) -> list[Cohort]:
        """The spec's cohorts, with one for each option that rows apply to."""
        own = [cohort for name in (None, spec.name) for cohort in self._by_product.get(name, ())]
        tied: dict[tuple[int | None, str], Cohort] = {}
        if not spec.has_several_terms and len({(cohort.issue_year, cohort.ppp) for cohort in own}) < len(own):
            cause = f"{spec.name} has one term, and its rows differ by term"
            raise InputError(own[-1].place, cause, "List the terms in the spec, or keep the rows of its own.")
        # Rows for one payment period come first, so that they win over rows for all.
        for cohort in sorted(own, key=lambda each: each.ppp is None):
            if spec.has_several_terms and cohort.term is None:
                raise InputError(cohort.place, f"{spec.name} has several terms", "Say which in a `term` column.")
            for option in spec.options_for(cohort.ppp, cohort.term if spec.has_several_terms else None, cohort.place):
                one = replace(cohort, product=spec.name, ppp=option.label, term=option.term_label)
                tied.setdefault((cohort.issue_year, option.key), one)
        order = {cohort.place: index for index, cohort in enumerate(own)}
        return sorted(tied.values(), key=lambda cohort: order[cohort.place])

    def strangers(self, specs: list[Spec]) -> list[str]:
        """Return the products that have rows, and are none of these specs."""
        known = {None, *(spec.name for spec in specs)}
        return [str(name) for name in self._by_product if name not in known]

    def unmatched(self, specs: list[Spec]) -> list[Notice]:
        """Return a warning for each spec with no rows.

        It is an error if no spec has rows, or if another product's name looks like a misspelling of the spec's.
        """
        names = [name for name in self._by_product if name]
        absent = [spec.name for spec in specs if names and spec.name not in names]
        if specs and len(absent) == len(specs):
            cause = f"no row's product is the spec's name {quoted(absent[0])}"
            raise InputError(str(self.path), cause, f"The two must match. {suggest(absent[0], names)}")
        for name in absent:
            if close := _misspelling(name, self.strangers(specs)):
                raise InputError(
                    self._by_product[close][0].place,
                    f"no spec is named {quoted(close)}, and the spec {quoted(name)} has no rows",
                    "If they are one product, give both the same name. If they are two, give the other's spec too.",
                )
        if not names and len(specs) > 1:
            return [Notice("no_product_named", path=self.path)]
        return [Notice("product_has_no_rows", path=self.path, product=name) for name in absent]


def _misspelling(name: str, others: list[str]) -> str | None:
    """Return the other name that is nearly this one, or that only adds to it or shortens it, as `SAVER 20` does."""
    own = squeeze(name)
    extended = (other for other in others if squeeze(other).startswith(own) or own.startswith(squeeze(other)))
    return next(extended, None) or nearest(name, others, 0.8)
