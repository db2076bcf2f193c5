"""`simulate`: premiums by scenario, the reserve shortfall, and the risk at review."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from rate_cli.reporting.cell_years import term_key
from rate_cli.reporting.rate_tables import edition_keys
from rate_cli.reporting.screen import Screen
from rate_cli.reporting.view import Record, View, by_row
from rate_cli.scenarios.simulation import SCENARIOS, Simulation
from rate_cli.scenarios.statistics import Means
from rate_cli.units import figure, percent

_EVERY_YEAR_UNTIL = 10


def _means(means: Means) -> list[Record]:
    return by_row(
        {"policy_year": np.arange(1, len(means.mean) + 1), "mean": means.mean, "sd": means.sd, "se": means.se}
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


def _rows(result: Simulation) -> Iterator[Record]:
    """The sections have different columns, so the CSV is in long form."""
    for section, records in _sections(result).items():
        for record in records:
            (_, key), *figures = record.items()
            for name, value in figures:
                if isinstance(value, float):
                    yield {"section": section, "key": "any" if key is None else key, "figure": name, "value": value}


def _is_rate(row: Record, column: str) -> bool:
    return column == "value" and row["section"] in ("lapse", "interest", "review")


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
        if sections["lapse"]:
            screen.heading("Lapse rates")
            rows = [
                [str(r["policy_year"]), *(percent(r[k]) for k in ("filed", "mean", "sd")), percent(r["se"], 3)]
                for r in sections["lapse"]
            ]
            screen.table(["Year", "Filed", "Mean", "SD", "SE"], rows, text=())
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
    return View(lambda: head | _sections(result), lambda: _rows(result), draw, result.warnings, is_rate=_is_rate)
