"""`simulate`: premiums by scenario, the reserve shortfall, and the risk at review."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from rate_cli.filing.exemptions import review_exemption
from rate_cli.reporting.charts.fans import simulation_chart
from rate_cli.reporting.description import (
    RATE,
    Column,
    Parts,
    Record,
    Records,
    Section,
    Table,
    Unit,
    View,
    bullets,
    number,
    rate,
    text,
)
from rate_cli.reporting.views.records import (
    by_row,
    edition_keys,
    table_of,
    term_key,
)
from rate_cli.scenarios.simulation import SCENARIOS, Simulation
from rate_cli.scenarios.statistics import PERCENTILES, Spread
from rate_cli.units import figure, percent

_EVERY_YEAR_UNTIL = 10
_INTEREST_YEARS = (1, 2, 5)
_MOMENTS = ("skewness", "kurtosis")


def _means(means: Spread) -> list[Record]:
    return by_row(
        {"policy_year": np.arange(1, len(means.mean) + 1), "mean": means.mean, "sd": means.sd, "se": means.se}
        | means.shape
    )


def _sections(result: Simulation) -> dict[str, list[Record]]:
    filed = result.filed_lapse.tolist()
    return {
        "scenarios": [
            {"name": s.name, "description": SCENARIOS[s.name], "premium": s.premium, "step": s.step, "se": s.se}
            | (asdict(s.distribution) if s.distribution else {})
            for s in result.scenarios
        ],
        "lapse": [row | {"filed": filed[i] if i < len(filed) else None} for i, row in enumerate(_means(result.lapse))],
        "interest": _means(result.interest),
        "reserves": by_row({"t": np.arange(len(filed)), **result.reserves}),
        "review": list(map(asdict, result.review)),
    }


def _filed(result: Simulation) -> Record:
    return {"filed_premium": result.filed_premium, "premium_without_lapses": result.premium_without_lapses}


def _vasicek(result: Simulation) -> Record | None:
    if (process := result.model.vasicek) is None:
        return None
    figures = {name: getattr(process, name) for name in ("a", "b", "sigma", "start_rate", "source")}
    return figures | {"fit": asdict(process.fit) if process.fit else None}


def _rows(result: Simulation) -> Iterator[Record]:
    """The sections have different columns, so the CSV is in long form. The shapes of the paths follow all means."""
    beside = {
        "filed": [{"key": "premium"} | _filed(result)],
        "vasicek": [{"key": "interest"} | (_vasicek(result) or {})],
    }
    sections, spreads = _sections(result), {"lapse": result.lapse, "interest": result.interest}
    shapes = []
    for name, spread in spreads.items():
        shapes.append((name, [{key: row[key] for key in ("policy_year", *spread.shape)} for row in sections[name]]))
        sections[name] = [{key: row[key] for key in row if key not in spread.shape} for row in sections[name]]
    for section, records in (*sections.items(), *shapes, *beside.items()):
        for record in records:
            (_, key), *figures = record.items()
            for name, value in figures:
                if isinstance(value, float):
                    yield {"section": section, "key": "any" if key is None else key, "figure": name, "value": value}


def _unit(row: Record) -> Unit | None:
    of_rates = row["section"] in ("lapse", "interest", "review", "vasicek")
    return RATE if of_rates and row["figure"] not in ("a", *_MOMENTS) else None


def _about_a(result: Simulation) -> str:
    discounted = ", after its discount" if result.cells.spec.discounts else ""
    priced_with = "" if result.cells.spec.lapse_in_pricing else ", and is priced without lapses"
    return (
        f"The filed premium is {figure(result.filed_premium)}{discounted}."
        " Scenario a is not that premium, but the one that just"
        " pays for benefits, surrenders and the spec's expenses at the pricing rate and the filed lapses, with claims"
        f" at the year's end. The filed premium has its loading in place of expenses{priced_with}."
        f" If nobody lapsed, a would be {figure(result.premium_without_lapses)}."
    )


def _premiums(result: Simulation) -> Parts:
    yield Table(
        [text(""), text("Scenario"), *map(number, ("Premium", "Step", "SE"))],
        ((s.name, SCENARIOS[s.name], s.premium, s.step, s.se or None) for s in result.scenarios),
    )
    yield Table(
        [text(""), *map(number, ("Mean", "SD", "Median", "Lowest", "Highest", "Skewness", "Kurtosis"))],
        ([s.name, *asdict(s.distribution).values()] for s in result.scenarios if s.distribution),
    )
    yield _about_a(result)


def _interest(result: Simulation, years: list[Record]) -> Parts:
    if process := result.model.vasicek:
        fit = process.fit
        yield (
            f"Vasicek, in place of the model's own: speed {process.a:.4g}, long-run rate {percent(process.b)},"
            f" sigma {percent(process.sigma)}, starting at {percent(process.start_rate)}."
            + (f" Fitted to {process.source}, {fit.first_month} to {fit.last_month}." if fit else "")
        )
    yield f"The pricing rate is {percent(result.cells.spec.pricing_rate)}. JSON and CSV have every year."
    shown = [r for year, r in enumerate(years, 1) if year in (*_INTEREST_YEARS, len(years)) or year % 10 == 0]
    rates = dict(zip(("mean", *PERCENTILES), map(rate, ("Mean", "5th", "25th", "Median", "75th", "95th")), strict=True))
    yield table_of(shown, {"policy_year": Column("Year"), **rates, "at_floor": rate("At zero", 1)})


def _lapses(result: Simulation, years: list[Record]) -> Parts:
    if result.centred:
        yield "The means are moved onto the filed rates. The shocks are still the model's."
    columns = {"policy_year": Column("Year"), "filed": rate("Filed"), "mean": rate("Mean"), "sd": rate("SD")}
    columns |= {"se": rate("SE", 3), "median": rate("Median"), "minimum": rate("Lowest"), "maximum": rate("Highest")}
    yield table_of(years, columns | {"skewness": number("Skew"), "kurtosis": number("Kurt")})


def _shortfall(years: list[Record]) -> Parts:
    yield "The mean reserve less e's, at the end of year t. JSON and CSV have every year."
    titles = {
        "reserve_e": "Reserve e",
        "shortfall_f": "Short in f",
        "se_f": "SE",
        "shortfall_g": "Short in g",
        "se_g": "SE",
    }
    shown = [year for year in years if year["t"] <= _EVERY_YEAR_UNTIL or year["t"] % 5 == 0]
    yield table_of(shown, {"t": Column("t")} | {key: number(title) for key, title in titles.items()})


def _review(result: Simulation) -> Parts:
    if not result.review:
        yield "The spec gives no lapse rates, so DV and the reserve rate are not known. Add `lapse`, if only as 0."
        return
    yield Table(
        [Column("Year"), *map(rate, ("DV > 14%", "SE", "and D3 lowers the rate", "SE"))],
        ((c.policy_year or "any", c.breach, c.breach_se, c.rate_falls, c.rate_falls_se) for c in result.review),
    )
    if review_exemption(result.cells.spec):
        yield "This product is exempt from the review, so its rate cannot fall."
    if result.edition.caveat:
        yield result.edition.caveat


def view(result: Simulation) -> View:
    spec, cell = result.cells.spec, result.cells.each[0]

    def parts() -> Parts:
        sections = _sections(result)
        run = (
            f"{result.paths:,} paths of {result.model.name}, seed {result.seed}. SE is the Monte Carlo standard error."
        )
        yield Section(f"{spec.name}: {cell}", [run])
        yield Section(f"Gross premium per {spec.currency} {spec.sum_assured:,.12g} assured", _premiums(result))
        yield Section("Interest rates", _interest(result, sections["interest"]))
        if sections["lapse"]:
            yield Section("Lapse rates", _lapses(result, sections["lapse"]))
        yield Section("Reserve shortfall at the premium of e", _shortfall(sections["reserves"]))
        yield simulation_chart(result)
        yield Section("Chances at the lapse review", _review(result))
        yield Section("About the model", bullets(result.model.notes))

    head = {"product": spec.name, "sex": cell.sex, "age": cell.age, "ppp": cell.option.label, **term_key(cell)}
    head |= {"model": result.model.name, "paths": result.paths, "seed": result.seed, **edition_keys(result.edition)}
    head |= {**_filed(result), "centred": result.centred, "vasicek": _vasicek(result)}
    return View(
        "Random interest and lapses",
        parts,
        lambda: head | _sections(result),
        Records(lambda: _rows(result), {"value": _unit}),
        result.warnings,
        lambda: simulation_chart(result),
    )
