"""`simulate`: premiums by scenario, the reserve shortfall, and the risk at review."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from rate_cli.reporting.printing.screen import Screen
from rate_cli.reporting.printing.view import Record, View, by_row
from rate_cli.reporting.views.cell_years import term_key
from rate_cli.reporting.views.editions import edition_keys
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


def _is_rate(row: Record, column: str) -> bool:
    of_rates = row["section"] in ("lapse", "interest", "review", "vasicek")
    return column == "value" and of_rates and row["figure"] not in ("a", *_MOMENTS)


def _about_a(result: Simulation) -> str:
    priced_with = "" if result.cells.spec.lapse_in_pricing else ", and is priced without lapses"
    return (
        f"The filed premium is {figure(result.filed_premium)}. Scenario a is not that premium, but the one that just"
        " pays for benefits, surrenders and the spec's expenses at the pricing rate and the filed lapses, with claims"
        f" at the year's end. The filed premium has its loading in place of expenses{priced_with}."
        f" If nobody lapsed, a would be {figure(result.premium_without_lapses)}."
    )


def _draw_interest(screen: Screen, result: Simulation, years: list[Record]) -> None:
    screen.heading("Interest rates")
    if process := result.model.vasicek:
        fit = process.fit
        screen.say(
            f"Vasicek, in place of the model's own: speed {process.a:.4g}, long-run rate {percent(process.b)},"
            f" sigma {percent(process.sigma)}, starting at {percent(process.start_rate)}."
            + (f" Fitted to {process.source}, {fit.first_month} to {fit.last_month}." if fit else "")
        )
    screen.say(f"The pricing rate is {percent(result.cells.spec.pricing_rate)}. JSON and CSV have every year.")
    rows = [
        [str(year), *(percent(r[key]) for key in ("mean", *PERCENTILES)), percent(r["at_floor"], 1)]
        for year, r in enumerate(years, 1)
        if year in (*_INTEREST_YEARS, len(years)) or year % 10 == 0
    ]
    screen.table(["Year", "Mean", "5th", "25th", "Median", "75th", "95th", "At zero"], rows, text=())


def _draw_lapses(screen: Screen, result: Simulation, years: list[Record]) -> None:
    screen.heading("Lapse rates")
    if result.centred:
        screen.say("The means are moved onto the filed rates. The shocks are still the model's.")
    rows = [
        [
            str(r["policy_year"]),
            *(percent(r[key]) for key in ("filed", "mean", "sd")),
            percent(r["se"], 3),
            *(percent(r[key]) for key in ("median", "minimum", "maximum")),
            *(figure(r[key]) for key in _MOMENTS),
        ]
        for r in years
    ]
    screen.table(["Year", "Filed", "Mean", "SD", "SE", "Median", "Lowest", "Highest", "Skew", "Kurt"], rows, text=())


def view(result: Simulation) -> View:
    spec, cell = result.cells.spec, result.cells.each[0]

    def draw(screen: Screen) -> None:
        sections = _sections(result)
        screen.heading(f"{spec.name}: {cell}")
        screen.say(
            f"{result.paths:,} paths of {result.model.name}, seed {result.seed}. SE is the Monte Carlo standard error."
        )
        screen.heading(f"Gross premium per {spec.currency} {spec.sum_assured:,.12g} assured")
        rows = [
            [s.name, SCENARIOS[s.name], figure(s.premium), figure(s.step), figure(s.se or None)]
            for s in result.scenarios
        ]
        screen.table(["", "Scenario", "Premium", "Step", "SE"], rows, text=(0, 1))
        rows = [[s.name, *map(figure, asdict(s.distribution).values())] for s in result.scenarios if s.distribution]
        screen.table(["", "Mean", "SD", "Median", "Lowest", "Highest", "Skewness", "Kurtosis"], rows)
        screen.say(_about_a(result))
        _draw_interest(screen, result, sections["interest"])
        if sections["lapse"]:
            _draw_lapses(screen, result, sections["lapse"])
        screen.heading("Reserve shortfall at the premium of e")
        screen.say("The mean reserve less e's, at the end of year t. JSON and CSV have every year.")
        rows = [
            [str(r["t"]), *(figure(r[key]) for key in ("reserve_e", "shortfall_f", "se_f", "shortfall_g", "se_g"))]
            for r in sections["reserves"]
            if r["t"] <= _EVERY_YEAR_UNTIL or r["t"] % 5 == 0
        ]
        screen.table(["t", "Reserve e", "Short in f", "SE", "Short in g", "SE"], rows, text=())
        screen.heading("Chances at the lapse review")
        rows = [
            [str(c.policy_year or "any"), *(percent(x) for x in (c.breach, c.breach_se, c.rate_falls, c.rate_falls_se))]
            for c in result.review
        ]
        screen.table(["Year", "DV > 14%", "SE", "and D3 lowers the rate", "SE"], rows, text=())
        if spec.exempt_from_review:
            screen.say("This product is exempt from the review, so its rate cannot fall.")
        if result.edition.caveat:
            screen.say(result.edition.caveat)
        screen.heading("About the model")
        for note in result.model.notes:
            screen.say(note, bullet="- ")

    head = {"product": spec.name, "sex": cell.sex, "age": cell.age, "ppp": cell.option.label, **term_key(cell)}
    head |= {"model": result.model.name, "paths": result.paths, "seed": result.seed, **edition_keys(result.edition)}
    head |= {**_filed(result), "centred": result.centred, "vasicek": _vasicek(result)}
    return View(lambda: head | _sections(result), lambda: _rows(result), draw, result.warnings, is_rate=_is_rate)
