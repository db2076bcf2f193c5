"""The cash-flow test of one fund: CTE65, what each movement costs, New York 7, and one scenario in full.

Point 2 of the rules on interest-sensitive products asks for it, and point 6 of those on participating ones.
"""

from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.cashflow.fund import Fund, Year, horizon_of
from rate_cli.cashflow.policies import Sold
from rate_cli.cashflow.scenarios import Paths, Scenarios
from rate_cli.cashflow.tail import cte65, error_of_draws, standard_error
from rate_cli.errors import InputError, first_few, quoted
from rate_cli.notices import Notice
from rate_cli.products.clauses import CashFlowTerms, PppOption
from rate_cli.products.spec import Spec
from rate_cli.profit.mix_file import Mix
from rate_cli.scenarios.statistics import bands_of
from rate_cli.units import figure
from rate_cli.verdicts import Verdict, joined

PERCENTILES = (1, 5, 10, 25, 35, 50, 75, 95)
FANS = ("book_yield", "declared_rate", "dividend_multiple", "lapse")
_ENDINGS = ("surplus", "surplus_at_face")
_NOISE = 1e-10
_BLOCK = 100_000  # Cells times scenarios in one pass, so that memory does not grow with either.


class Outcomes(NamedTuple):
    """By scenario, at the horizon."""

    names: list[str]
    surplus: Floats
    surplus_at_face: Floats
    borrows: Floats


class Run(NamedTuple):
    """One run that must pass. `standard_error` is None where nothing is drawn at random."""

    cte65: float
    cte65_at_face: float
    standard_error: float | None


class Holding(NamedTuple):
    """Bonds at the horizon. They were bought at the start of the policy year `bought`, and are valued at `rate`."""

    name: str
    bought: int
    face: float
    coupon: float
    years_left: int
    rate: float
    value: float


class Explanation(NamedTuple):
    """One scenario. Each of `by_year` has the years as its first axis."""

    paths: Paths
    is_worst: bool
    by_year: Year
    holdings: list[Holding]


@dataclass(frozen=True, eq=False)
class FundTest:
    """`fans` have each year's mean and percentiles, and `asset_mix` each class's mean share by (year, class).

    `with_fixed` is CTE65 again, with one or all of the spec's formulas left out. `moves` says whether a rate, or the
    return of the class at an index, ever differs between scenarios. `mean_returns` are by class.

    `illustrated` is the run with the dividends as illustrated, where a formula moves them in `by_formulas`.
    `warnings` are those of the whole test, since any of them may bar this fund's pass.
    """

    sold: Sold
    counted: Outcomes
    new_york: Outcomes
    others: Outcomes
    fans: dict[str, dict[str, Floats]]
    asset_mix: Floats
    with_fixed: dict[str, float]
    moves: dict[str | int, bool]
    mean_returns: Floats
    lowest_declared_rate: float
    by_formulas: Run
    illustrated: Run | None
    explanation: Explanation | None
    warnings: tuple[Notice, ...] = ()

    @property
    def horizon(self) -> int:
        return horizon_of(self.sold)

    @property
    def option(self) -> PppOption | None:
        """None for a mix of several."""
        first, *others = {cell.option.key: cell.option for cell in self.sold.cells.each}.values()
        return None if others else first

    @property
    def cte65(self) -> float:
        return self.by_formulas.cte65

    @property
    def cte65_at_face(self) -> float:
        return self.by_formulas.cte65_at_face

    @property
    def standard_error(self) -> float | None:
        return self.by_formulas.standard_error

    @property
    def runs(self) -> list[Run]:
        return [self.by_formulas, *([self.illustrated] if self.illustrated else [])]

    @property
    def deciding(self) -> Run:
        """The worse run. Point 7 of the rules on participating products asks that the illustrated scale pass too."""
        return min(self.runs, key=lambda run: run.cte65)

    @property
    def _noise(self) -> float:
        return _NOISE * float(self.sold.weights @ self.sold.cells.sum_assured[:, 0])

    def is_above_zero(self, amount: float) -> bool:
        return amount > self._noise

    def count_below_zero(self, outcomes: Outcomes) -> int:
        return int((outcomes.surplus < -self._noise).sum())

    @property
    def verdict(self) -> Verdict:
        """The rule asks for New York 7 to be reported, but does not ask it to pass. So the verdict only counts it."""
        fund = f"PPP {self.option.key}" if self.option else "the sales mix"
        how = " with the dividends as illustrated" if self.deciding is self.illustrated else ""
        failure = f"For {fund}, CTE65{how} is {figure(self.deciding.cte65)}, which is not above zero."
        tested = (
            f"For {fund}, CTE65 was tested on {len(self.counted.names):,} scenario(s)"
            f"{', with the dividends by formula and as illustrated' if self.illustrated else ''}."
            f" The surplus ends below zero in {self.count_below_zero(self.new_york)} of the 7 New York scenarios."
        )
        return Verdict(tested, None if self.is_above_zero(self.deciding.cte65) else failure, self.warnings)

    @property
    def passed(self) -> bool | None:
        """None where the test is undecided."""
        return self.verdict.passed

    @property
    def margin(self) -> float | None:
        """The deciding CTE65 over the first premium."""
        premium = float(self.sold.weights @ self.sold.priced.paid_premium[:, 0])
        return self.deciding.cte65 / premium if premium else None

    @property
    def share_below_zero(self) -> float:
        return self.count_below_zero(self.counted) / len(self.counted.names)

    @property
    def borrowing(self) -> int:
        return int(self.counted.borrows.sum())

    @property
    def percentiles(self) -> dict[int, float]:
        return dict(zip(PERCENTILES, np.percentile(self.counted.surplus, PERCENTILES).tolist(), strict=True))


@dataclass(frozen=True)
class CashFlowTest:
    """`terms` are the spec's, less any formula that has nothing to act on. `floored` is about New York 7."""

    spec: Spec
    terms: CashFlowTerms
    scenarios: Scenarios
    floored: bool
    mix: Mix | None
    tests: tuple[FundTest, ...]
    warnings: tuple[Notice, ...]

    @property
    def verdict(self) -> Verdict:
        return joined(*(test.verdict for test in self.tests))

    @property
    def passed(self) -> bool | None:
        """None where the test is undecided."""
        return self.verdict.passed

    @property
    def failure(self) -> str | None:
        return self.verdict.failure

    @property
    def sources(self) -> list[Path]:
        """Its files, beside the spec's."""
        process, mix = self.scenarios.vasicek, self.mix.path if self.mix else None
        return list(filter(None, (self.scenarios.file, mix, *(process.files if process else ()))))


def _project(sold: Sold, terms: CashFlowTerms, paths: Paths, yearly: Collection[str] = ()) -> tuple[Outcomes, Year]:
    """With the `yearly` figures, each by (year, ..., scenario)."""
    step = max(_BLOCK // len(sold.cells), 1)
    ends, kept = np.zeros((3, len(paths))), dict[str, Floats]()
    for block in (slice(start, start + step) for start in range(0, len(paths), step)):
        for index, year in enumerate(Fund(sold, terms, paths[block]).years()):
            ends[:2, block] = [year[name] for name in _ENDINGS]
            ends[2, block] = np.maximum(ends[2, block], year["borrowed"] > 0)
            for name in yearly:
                if name not in kept:
                    kept[name] = np.empty((horizon_of(sold), *year[name].shape[:-1], len(paths)))
                kept[name][index, ..., block] = year[name]
    return Outcomes(list(paths.names), *ends), kept


def _run(sold: Sold, terms: CashFlowTerms, scenarios: Scenarios, counted: Outcomes) -> Run:
    error, paths = None, scenarios.counted
    if scenarios.count > 2 and scenarios.vasicek:
        error = standard_error(counted.surplus)
    elif scenarios.count > 2 and paths.shocks:
        # Each scenario takes its neighbour's draws, which are independent of its own.
        redrawn = replace(paths, shocks={row: np.roll(each, 1, axis=1) for row, each in paths.shocks.items()})
        error = error_of_draws(counted.surplus, _project(sold, terms, redrawn)[0].surplus)
    return Run(cte65(counted.surplus), cte65(counted.surplus_at_face), error)


def run_fund(sold: Sold, terms: CashFlowTerms, scenarios: Scenarios, new_york: Paths, explain: bool | str) -> FundTest:
    """`explain` names a scenario to follow, or is true for the worst."""
    followed = _find(explain, scenarios.paths, new_york) if isinstance(explain, str) else None
    counted, yearly = _project(sold, terms, scenarios.counted, (*FANS, "class_values", "class_rates"))
    worst = int(counted.surplus.argmin())
    if explain is True:
        followed = scenarios.paths[worst : worst + 1]
    moving = [name for name in ("lapse", "declared_rate", "dividend_multiple") if getattr(terms, name)]
    left_out = {name: [name] for name in moving} | ({"all": moving} if len(moving) > 1 else {})
    fixed = {key: _project(sold, terms.without(names), scenarios.counted)[0] for key, names in left_out.items()}
    illustrated = fixed.get("dividend_multiple")
    worth = yearly["class_values"].sum(axis=1, keepdims=True)
    shares = np.divide(yearly["class_values"], worth, out=yearly["class_values"], where=worth > 0).sum(axis=2)
    holding = shares.sum(axis=1, keepdims=True)
    rates: dict[str | int, Floats] = dict(enumerate(yearly["class_rates"].swapaxes(0, 1)))
    rates.update((name, yearly[name]) for name in FANS)
    return FundTest(
        sold,
        counted,
        _project(sold, terms, new_york)[0],
        _project(sold, terms, scenarios.others)[0],
        {name: bands_of(yearly[name]) | {"mean": yearly[name].mean(axis=1)} for name in FANS},
        shares / np.where(holding > 0, holding, np.nan),
        {key: cte65(outcomes.surplus) for key, outcomes in fixed.items()},
        {name: bool((np.ptp(values, axis=1) > 1e-9).any()) for name, values in rates.items()},
        yearly["class_rates"].mean(axis=(0, 2)),
        float(np.nanmin(yearly["declared_rate"])),
        _run(sold, terms, scenarios, counted),
        _run(sold, terms.without(["dividend_multiple"]), scenarios, illustrated) if illustrated else None,
        _explain(sold, terms, followed, followed.names[0] == counted.names[worst]) if followed else None,
    )


def _find(name: str, *among: Paths) -> Paths:
    for paths in among:
        folded = [each.casefold() for each in paths.names]
        if name in paths.names or name.casefold() in folded:
            index = paths.names.index(name) if name in paths.names else folded.index(name.casefold())
            return paths[index : index + 1]
    examples = first_few(map(quoted, dict.fromkeys(paths.names[end] for paths in among for end in (0, -1))))
    raise InputError("--follow", f"no scenario is called {quoted(name)}", f"Give a name like {examples}.")


def _explain(sold: Sold, terms: CashFlowTerms, paths: Paths, is_worst: bool) -> Explanation:
    fund = Fund(sold, terms, paths, detailed=True)
    years = list(fund.years())
    holdings = []
    for bonds in fund.assets.bonds.values():
        bought, left = bonds.held(len(years))
        figures = (bonds.face[bought], bonds.coupon[bought], bonds.rates(len(years), left), bonds.values(len(years)))
        for index, (face, coupon, rate, value) in enumerate(np.hstack(figures).tolist()):
            if face:
                holding = Holding(
                    bonds.terms.name, bought.start + index + 1, face, coupon, int(left[index]), rate, value
                )
                holdings.append(holding)
    by_year = {name: np.array([year[name][..., 0] for year in years]) for name in years[0]}
    return Explanation(paths, is_worst, by_year, holdings)
