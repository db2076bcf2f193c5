"""Scenarios a to g for one policy, in batches of paths."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Flags, Floats
from rate_cli.errors import InputError, no_effect
from rate_cli.filing.product_filing import file_product
from rate_cli.notices import Notice
from rate_cli.products.mortality.life_tables import Mortality
from rate_cli.products.spec import Spec
from rate_cli.rates.editions import Edition, caveats
from rate_cli.reading.options import Progress
from rate_cli.scenarios.centring import centred_on, mean_lapses
from rate_cli.scenarios.gross_premium import PolicyFlows, policy_flows
from rate_cli.scenarios.model import Model
from rate_cli.scenarios.review_risk import ReviewChance, ReviewRisk
from rate_cli.scenarios.short_rate import EXAMPLE
from rate_cli.scenarios.statistics import Distribution, ReserveSums, Spread, describe
from rate_cli.units import percent
from rate_cli.valuation.cells import Cells
from rate_cli.valuation.pricing import price
from rate_cli.valuation.projection import project

MAX_PATHS = 5_000_000
BATCH_PATHS = 10_000
FAN_PATHS = 2_000
_KEPT_BATCHES = 10
_MANY_AT_FLOOR = 0.2
_FAR_PERSISTENCY = 0.05
SCENARIOS = {
    "a": "break-even, with dividends",
    "b": "no dividends",
    "c": "newer mortality table",
    "d": "mean simulated interest",
    "e": "mean simulated lapses",
    "f": "random interest",
    "g": "random interest and lapses",
}


@dataclass(frozen=True)
class Scenario:
    """For f and g the premium is the mean over paths. `se` is its Monte Carlo standard error."""

    name: str
    premium: float
    step: float | None
    se: float
    distribution: Distribution | None


@dataclass(frozen=True)
class Simulation:
    """`reserves` has columns by t, from issue. `samples` keeps the first paths, by (year, path), for charts.

    `filed_premium` is the first year's. `premium_without_lapses` is scenario a's if nobody lapsed.
    """

    cells: Cells
    model: Model
    paths: int
    seed: int
    filed_lapse: Floats
    lapse: Spread
    interest: Spread
    scenarios: tuple[Scenario, ...]
    reserves: dict[str, Floats]
    review: tuple[ReviewChance, ...]
    samples: dict[str, Floats]
    warnings: tuple[Notice, ...]
    edition: Edition
    filed_premium: float
    premium_without_lapses: float
    centred: bool


def run_simulation(
    cells: Cells,
    model: Model,
    newer_table: Mortality | None,
    edition: Edition,
    paths: int,
    seed: int,
    progress: Progress,
    *,
    centre: bool = False,
    model_is_chosen: bool = True,
) -> Simulation:
    spec, cell = cells.spec, cells.each[0]
    if spec.renews_to:
        cause = "simulate is not supported for a policy that is renewed yearly, which has no level premium or reserve"
        raise InputError(f"{spec.path}, renewable", cause, "Run `profit`, whose sensitivities move its lapses.")
    if not (model_is_chosen or model.vasicek or model.currency == spec.currency):
        raise InputError(
            str(spec.path),
            f"the product is in {spec.currency}, and the default model's interest is that of {model.currency}",
            f"Give {EXAMPLE} with your own figures, or a file of {spec.currency} short rates to --vasicek."
            " Or name a model with --model.",
        )
    if centre and not model.lapses:
        raise no_effect("--centre", "the model has no lapses to move")
    priced = price(cells)
    filing = file_product(spec)
    if newer_table:
        newer_table.table(cell.sex).require_ages(cell.age, int(cells.age.max()), newer_table.place)
    flows = policy_flows(priced, project(cells, newer_table), dividends=False)
    may_lapse = priced.projection.may_lapse[0]
    model = centred_on(model, flows.filed_lapse) if centre else model
    risk = None
    if spec.states_lapses or not may_lapse.any():
        risk = ReviewRisk(filing, cell.option, edition, flows.filed_lapse, int(may_lapse.sum()))
    sizes = [min(BATCH_PATHS, paths - done) for done in range(0, paths, BATCH_PATHS)]

    # Scenario f needs the mean lapses, so all lapses are drawn before any interest.
    # Only the first batches are kept. The rest are drawn again, so that memory does not grow.
    lapse = Spread()
    kept = []
    for batch, size in enumerate(sizes):
        lapses = model.draw_lapses(size, seed, batch)
        lapse.add(lapses)
        if risk:
            risk.add(lapses)
        if batch < _KEPT_BATCHES:
            kept.append(lapses)
        if progress:
            progress((batch + 1) / len(sizes) / 2)
    mean_lapses = lapse.mean[:, None]
    interest = Spread()
    f, g = ReserveSums(flows.term), ReserveSums(flows.term)
    samples = {"lapse": kept[0][:, :FAN_PATHS]}
    for batch, size in enumerate(sizes):
        lapses = kept[batch] if batch < _KEPT_BATCHES else model.draw_lapses(size, seed, batch)
        rates = model.draw_interest(flows.term, size, seed, batch)
        interest.add(rates)
        samples.setdefault("interest", rates[:, :FAN_PATHS].copy())
        discount = np.reciprocal(np.add(rates, 1, out=rates), out=rates)  # 1 / (1 + rates), with no copy.
        f.add(flows.backwards(discount, mean_lapses))
        g.add(flows.backwards(discount, lapses))
        if progress:
            progress(0.5 + (batch + 1) / len(sizes) / 2)

    flat = np.full((flows.term, 1), 1 / (1 + spec.pricing_rate))
    as_filed = np.zeros((0, 1))  # No year's filed rate is replaced.
    mean_discount = 1 / (1 + interest.mean[:, None])
    by_group = 1 / (1 + interest.group_means)
    with_dividends = policy_flows(priced, priced.projection, dividends=True)
    premiums = {
        "a": with_dividends.premium(flat, as_filed),
        "b": policy_flows(priced, priced.projection, dividends=False).premium(flat, as_filed),
        "c": flows.premium(flat, as_filed),
        "d": flows.premium(mean_discount, as_filed),
        "e": flows.premium(mean_discount, mean_lapses),
        "f": f.premiums,
        "g": g.premiums,
    }
    # d and e rest on sample means, so their error is read off their spread between groups of paths.
    spreads = premiums | {"d": flows.premium(by_group, as_filed), "e": flows.premium(by_group, lapse.group_means)}
    premium = float(premiums["e"][0])
    expected = _reserves(flows, mean_discount, mean_lapses, premium)
    expected[0] = 0  # The premium makes it so, but for rounding that differs between machines.
    reserves = {"reserve_e": expected[:, 0]}
    for name, sums in (("f", f), ("g", g)):
        mean, error = sums.reserve(premium)
        reserves |= {f"reserve_{name}": mean, f"shortfall_{name}": mean - expected[:, 0], f"se_{name}": error}
    samples["shortfall"] = _reserves(flows, 1 / (1 + samples["interest"]), samples["lapse"], premium) - expected
    warnings = [*filing.warnings, *caveats(edition), *(newer_table.notices if newer_table else ())]
    if not model.lapses:
        warnings.append(Notice("model_has_no_lapses"))
    warnings += model.vasicek.warnings if model.vasicek else ()
    warnings += _interest_warnings(model, spec, interest.shape["at_floor"])
    if not centre:
        warnings += _lapse_warnings(model, spec, flows.filed_lapse, may_lapse)
    return Simulation(
        cells,
        model,
        paths,
        seed,
        flows.filed_lapse,
        lapse,
        interest,
        _scenarios(premiums, spreads),
        reserves,
        risk.chances() if risk else (),
        samples,
        tuple(warnings),
        edition,
        filed_premium=float(priced.paid_premium[0, 0]),
        premium_without_lapses=float(with_dividends.premium(flat, np.zeros_like(flat))[0]),
        centred=centre,
    )


def _reserves(flows: PolicyFlows, discount: Floats, lapses: Floats, premium: float) -> Floats:
    return np.array([outgo - premium * income for _, (outgo, income) in flows.backwards(discount, lapses)][::-1])


def _scenarios(premiums: dict[str, Floats], spreads: dict[str, Floats]) -> tuple[Scenario, ...]:
    scenarios: list[Scenario] = []
    for name, values in premiums.items():
        mean, spread = float(values.mean()), spreads[name]
        error = float(spread.std(ddof=1) / np.sqrt(len(spread))) if len(spread) > 1 else 0.0
        step = mean - scenarios[-1].premium if scenarios else None
        scenarios.append(Scenario(name, mean, step, error, describe(values) if name in "fg" else None))
    return tuple(scenarios)


def _interest_warnings(model: Model, spec: Spec, at_floor: Floats) -> Iterator[Notice]:
    doubts = []
    if not model.vasicek and model.currency not in (None, spec.currency):
        doubts.append(f"The model's interest is that of {model.currency}, and the product is in {spec.currency}.")
    if at_floor.max() >= _MANY_AT_FLOOR:
        doubts.append(
            f"Interest is at the floor of zero on {percent(at_floor.max(), 0)} of paths in year"
            f" {at_floor.argmax() + 1}, and scenarios d to g rest on those paths."
        )
    if model.vasicek:
        advice = "If that is not meant, give --vasicek a smaller sigma, or raise b or --start-rate."
    else:
        advice = f"For interest that reverts to a mean, give --vasicek FILE or, say, {EXAMPLE}."
    if doubts:
        yield Notice("interest_may_not_suit", reasons=" ".join(doubts), advice=advice)


def _lapse_warnings(model: Model, spec: Spec, filed: Floats, may_lapse: Flags) -> Iterator[Notice]:
    """`may_lapse` marks the policy years in which this policy can lapse."""
    means = mean_lapses(model)[: len(filed)]
    open_years = may_lapse[: len(means)]
    if not open_years.any():
        return
    doubts = []
    if model.kind not in (None, spec.kind):
        doubts.append(f"they are for the kind {model.kind}, not {spec.kind}")
    if model.currency not in (None, spec.currency):
        doubts.append(f"they are for {model.currency}, not {spec.currency}")
    modelled, expected = (np.cumprod(1 - rates[: len(means)] * open_years) for rates in (means, filed))
    year = np.abs(modelled - expected).argmax()
    if abs(modelled[year] - expected[year]) > _FAR_PERSISTENCY:
        doubts.append(
            f"their means leave {percent(modelled[year], 0)} in force after year {year + 1},"
            f" and the filed rates {percent(expected[year], 0)}"
        )
    if doubts:
        yield Notice("lapses_may_not_suit", reasons="; ".join(doubts))
