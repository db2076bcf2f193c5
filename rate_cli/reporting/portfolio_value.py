"""`value`: reserves by product and issue year."""

from itertools import groupby

from rate_cli.portfolio.reserves_in_force import AMOUNTS, CohortTotal, PortfolioValue
from rate_cli.reporting.accounting import accounting_line, accounting_record, draw_accounting
from rate_cli.reporting.screen import STRONG, Cell, Screen
from rate_cli.reporting.view import Record, View
from rate_cli.units import figure, percent

_COLUMNS = (
    "product", "currency", "issue_year", "policies", *AMOUNTS,
    "lowest_rate", "highest_rate", "lowest_d3_rate", "highest_d3_rate", "rate_source",
)  # fmt: skip
_TITLES = {
    "reserve": "Reserve",
    "deficiency_reserve": "Deficiency",
    "extra_reserve": "D3 top-up",
    "extra_deficiency_reserve": "D3 extra\ndeficiency",
}


def _record(cohort: CohortTotal) -> Record:
    lead = (cohort.product, cohort.currency, cohort.issue_year, cohort.policies)
    return dict(
        zip(
            _COLUMNS,
            (*lead, *cohort.amounts.values(), *cohort.rates, *cohort.d3_rates, cohort.rate_source),
            strict=True,
        )
    )


def _span(rates: tuple[float, float]) -> str:
    return percent(rates[0]) if rates[0] == rates[1] else f"{percent(rates[0])[:-1]}-{percent(rates[1])}"


def view(result: PortfolioValue) -> View:
    def draw(screen: Screen) -> None:
        always = ("reserve", "extra_reserve") if result.with_experience else ("reserve",)
        shown = [name for name in _TITLES if name in always or any(c.amounts[name] for c in result.cohorts)]
        titles = [_TITLES[name] for name in shown]
        rate_titles = ["Rate", "After D3"] if result.with_experience else ["Rate"]

        def totals(amounts: dict[str, float]) -> list[Cell]:
            return [(figure(amounts[name], 0), STRONG) for name in ("policies", *shown)]

        by_product = result.totals("product")
        for product, same in groupby(result.cohorts, lambda cohort: cohort.product):
            cohorts = list(same)
            screen.heading(f"{product}, in {cohorts[0].currency}")
            rows: list[list[Cell]] = [
                [
                    str(c.issue_year),
                    *[_span(c.rates), _span(c.d3_rates)][: len(rate_titles)],
                    f"{c.policies:,}",
                    *(figure(c.amounts[name], 0) for name in shown),
                ]
                for c in cohorts
            ]
            rows.append(["all", *[""] * len(rate_titles), *totals(by_product[product])])
            screen.table(["Issued", *rate_titles, "Policies", *titles], rows)
        screen.heading(f"In force on {result.as_of}")
        screen.table(
            ["Currency", "Policies", *titles], [[code, *totals(t)] for code, t in result.totals("currency").items()]
        )
        sources = ", ".join(dict.fromkeys(sorted(cohort.rate_source for cohort in result.cohorts)))
        screen.say(f"Rates are from: {sources or 'nowhere, as nothing is in force'}.")
        screen.say("Part-years are interpolated by days, from just after the premium to the policy year's end.")
        draw_accounting(screen, result.accounting)

    def document() -> Record:
        return {
            "as_of": str(result.as_of),
            "rows": [_record(cohort) for cohort in result.cohorts],
            "products": [{"product": name, **total} for name, total in result.totals("product").items()],
            "totals": [{"currency": code, **total} for code, total in result.totals("currency").items()],
            "accounting": accounting_record(result.accounting),
        }

    note = accounting_line(result.accounting)
    return View(document, lambda: map(_record, result.cohorts), draw, result.warnings, _COLUMNS, csv_note=note)
