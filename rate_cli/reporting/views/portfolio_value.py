"""`value`: reserves and values by product and issue year."""

from collections.abc import Mapping
from itertools import groupby

from rate_cli.portfolio.cohort_rates import NO_RATE
from rate_cli.portfolio.totals import AMOUNTS, COUNTS, RESERVE_AMOUNTS, CohortTotal, PortfolioValue, with_no_rate_marked
from rate_cli.reporting.printing.screen import STRONG, Cell, Screen
from rate_cli.reporting.printing.view import Record, View
from rate_cli.reporting.views.accounting import accounting_line, accounting_record, draw_accounting
from rate_cli.reporting.views.top_ups import draw_top_up, top_up_record
from rate_cli.reporting.wording.words import Words
from rate_cli.units import figure, percent

_RATES = ("lowest_rate", "highest_rate", "lowest_d3_rate", "highest_d3_rate")
_FIRST = ("product", "currency", "issue_year", "policies", "sum_assured", *RESERVE_AMOUNTS, *_RATES, "rate_source")
_COLUMNS = tuple(dict.fromkeys((*_FIRST, *AMOUNTS, *COUNTS)))
_TITLES = {"policies": "Policies", "reserve": "Reserve", "policy_value": "Policy\nvalue", "cash_value": "Cash\nvalue"}
TOTAL_LINES = (
    "policies", "paid_up", "extended_term", "ended_with_payments_due", "without_reserve", "reserve", "payments_due",
    "deferred_premium", "deficiency_reserve", "extra_reserve", "extra_reserve_if_as_filed", "extra_deficiency_reserve",
    "policy_value", "cash_value", "policy_loan",
)  # fmt: skip


def _record(cohort: CohortTotal) -> Record:
    known: Record = {name: getattr(cohort, name) for name in ("product", "currency", "issue_year", "rate_source")}
    known |= cohort.sums | dict(zip(_RATES, (*cohort.rates, *cohort.d3_rates), strict=True))
    return {name: known[name] for name in _COLUMNS}


def rate_span(rates: tuple[float | None, float | None]) -> str:
    return percent(rates[0]) if rates[0] == rates[1] else f"{percent(rates[0])[:-1]}-{percent(rates[1])}"


def totals_table(result: PortfolioValue, words: Words) -> tuple[list[str], list[tuple[str, list[float | None]]]]:
    """The headers, and a labelled row for each figure that there is, with a column for each currency."""
    totals = result.totals("currency")
    if result.twd_total and totals.keys() != {"TWD"}:
        totals[words("all_in_twd")] = result.twd_total
    always = {"policies", "reserve", "policy_value", "cash_value"} | (
        {"extra_reserve"} if result.with_experience else set()
    )
    if any(total["extra_reserve"] for total in totals.values()):
        always.add("extra_reserve_if_as_filed")
    shown = [name for name in TOTAL_LINES if name in always or any(total[name] for total in totals.values())]
    marked = [with_no_rate_marked(total) for total in totals.values()]
    return ["", *totals], [(words(f"total_{name}"), [total[name] for total in marked]) for name in shown]


def fx_text(result: PortfolioValue) -> str:
    return ", ".join(f"{code} {rate:g}" for code, rate in result.fx.items())


def draw_totals(screen: Screen, result: PortfolioValue, words: Words) -> None:
    screen.heading(f"In force on {result.as_of}")
    headers, rows = totals_table(result, words)
    screen.table(headers, [[label, *(figure(amount, 0) for amount in amounts)] for label, amounts in rows])
    if result.twd_total:
        screen.say(words("exchange_rates", rates=fx_text(result)))


def totals_document(result: PortfolioValue) -> Record:
    return {
        "totals": [{"currency": code, **total} for code, total in result.totals("currency").items()],
        "twd_total": result.twd_total,
        "fx": result.fx,
        "top_ups": [top_up_record(total) for total in result.options if total.top_up],
        "editions": [
            {"currency": e.currency, "name": e.name, "status": e.status, "source": e.source} for e in result.editions
        ],
    }


def _draw_product(screen: Screen, cohorts: list[CohortTotal], total: Mapping[str, float]) -> None:
    titles = _TITLES | ({"extra_reserve": "D3\ntop-up"} if total["extra_reserve"] else {})

    def rate(cohort: CohortTotal) -> str:
        reported = any(edition.caveat for option in cohort.options for edition in option.editions.values())
        return rate_span(cohort.rates) + ("r" if reported else " ")

    screen.heading(f"{cohorts[0].product}, in {cohorts[0].currency}")
    rows: list[list[Cell]] = [[str(c.issue_year), rate(c), *(figure(c.sums[n], 0) for n in titles)] for c in cohorts]
    rows.append(["all", "", *((figure(with_no_rate_marked(total)[name], 0), STRONG) for name in titles)])
    screen.table(["Issued", "Rate ", *titles.values()], rows)


def view(result: PortfolioValue) -> View:
    def draw(screen: Screen) -> None:
        words, by_product = Words("en"), result.totals("product")
        for product, cohorts in groupby(result.cohorts, lambda cohort: cohort.product):
            _draw_product(screen, list(cohorts), by_product[product])
        for total in (total for total in result.options if total.top_up):
            screen.heading(f"The top-up: {total.product}, issued {total.issue_year}, PPP {total.option}")
            draw_top_up(screen, total, words)
        draw_totals(screen, result, words)
        sources = sorted({source for total in result.options for source in total.sources})
        mark = " r marks a reported edition." if any(edition.caveat for edition in result.editions) else ""
        screen.say(f"Rates are from: {', '.join(sources) or (NO_RATE if result.options else 'nowhere')}.{mark}")
        screen.say("Part-years are interpolated by days, from just after the premium to the policy year's end.")
        draw_accounting(screen, result.accounting)

    def document() -> Record:
        return {
            "as_of": str(result.as_of),
            "rows": [_record(cohort) for cohort in result.cohorts],
            "products": [{"product": name, **total} for name, total in result.totals("product").items()],
            **totals_document(result),
            "accounting": accounting_record(result.accounting),
        }

    note = accounting_line(result.accounting)
    return View(document, lambda: map(_record, result.cohorts), draw, result.warnings, _COLUMNS, csv_note=note)
