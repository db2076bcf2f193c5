"""`value`: reserves and values by product and issue year, and what a top-up rests on."""

from collections.abc import Iterable, Mapping
from itertools import groupby

from rate_cli.experience.assessment import Assessment
from rate_cli.filing.product_rate import NO_RATE_FOR_RENEWALS
from rate_cli.portfolio.cohort_rates import IFRS_17_YEAR, why_no_rate
from rate_cli.portfolio.totals import (
    AMOUNTS,
    COUNTS,
    LAST_COLUMNS,
    RATED_AMOUNTS,
    RESERVE_AMOUNTS,
    CohortTotal,
    OptionTotal,
    PortfolioValue,
    added_up,
    with_no_rate_marked,
)
from rate_cli.rates.buckets import BUCKETS
from rate_cli.reporting.description import (
    PLAIN,
    RATE,
    Column,
    Entry,
    Parts,
    Record,
    Records,
    Row,
    Section,
    Table,
    View,
    bullets,
    number,
    text,
)
from rate_cli.reporting.views import reconciliation
from rate_cli.reporting.views.lapse_review import assessment_record, lapse_table
from rate_cli.reporting.views.records import (
    accounting_line,
    accounting_record,
    accounting_table,
)
from rate_cli.reporting.wording import findings
from rate_cli.reporting.wording.words import Words
from rate_cli.units import figure, percent

_RATES = ("lowest_rate", "highest_rate", "lowest_d3_rate", "highest_d3_rate")
_FIRST = ("product", "currency", "issue_year", "policies", "sum_assured", *RESERVE_AMOUNTS, *_RATES, "rate_source")
_COLUMNS = sorted(dict.fromkeys((*_FIRST, *AMOUNTS, *COUNTS)), key=LAST_COLUMNS.__contains__)
_TOP_UP_FIGURES = ("extra_reserve_if_as_filed", "extra_deficiency_reserve", "total_top_up", "total_top_up_if_as_filed")
_TITLES = {"policies": "Policies", "reserve": "Reserve", "policy_value": "Policy\nvalue", "cash_value": "Cash\nvalue"}
_TOTAL_LINES = (
    "policies", "paid_up", "extended_term", "ended_with_payments_due", "without_reserve", "with_reserve", "reserve",
    "payments_due",
    "deferred_premium", "deficiency_reserve", "total_top_up", "extra_reserve", "extra_deficiency_reserve",
    "total_top_up_if_as_filed", "unearned_premium", "policy_value", "cash_value", "policy_loan", "lapsed",
    "lapsed_cash_value",
)  # fmt: skip


def _record(cohort: CohortTotal) -> Record:
    known: Record = {name: getattr(cohort, name) for name in ("product", "currency", "issue_year", "rate_source")}
    known |= cohort.sums | dict(zip(_RATES, (*cohort.rates, *cohort.d3_rates), strict=True))
    return {name: known[name] for name in _COLUMNS}


def rate_span(rates: tuple[float | None, float | None]) -> Entry:
    low, high = rates
    return Entry(low if low == high else f"{percent(low)[:-1]}-{percent(high)}")


def with_count_reserved(sums: Mapping[str, float]) -> dict[str, float]:
    """Return the sums with the number of policies that the reserve is for."""
    return {**sums, "with_reserve": sums["policies"] - sums["without_reserve"]}


def amount_title(name: str, result: PortfolioValue, words: Words) -> str:
    """Return what a total is called. From 2026 the reserve is named as the former basis, with the issues in it."""
    if name != "reserve" or not result.on_former_basis:
        return words(f"total_{name}")
    has_later_issues = any(part.rates and part.issue_year >= IFRS_17_YEAR for part in result.options)
    return words("former_reserve" if has_later_issues else "former_reserve_to_2025")


def totals(result: PortfolioValue, words: Words) -> Parts:
    """A row for each figure that there is, with a column for each currency."""
    sums = result.totals("currency")
    if result.twd_total and sums.keys() != {"TWD"}:
        sums[words("all_in_twd")] = result.twd_total
    sums = {title: with_count_reserved(total) for title, total in sums.items()}
    shown = {name for name in _TOTAL_LINES if any(total[name] for total in sums.values())}
    shown -= set() if result.on_former_basis or "without_reserve" in shown else {"with_reserve"}
    if "total_top_up" in shown:
        shown |= {"extra_reserve", "extra_deficiency_reserve", "total_top_up_if_as_filed"}
    shown |= {*_TITLES, *(["total_top_up"] if result.with_experience else [])}
    marked = [with_no_rate_marked(total) for total in sums.values()]
    rows: list[Row] = [
        [amount_title(name, result, words), *(total[name] for total in marked)]
        for name in _TOTAL_LINES
        if name in shown
    ]
    yield Table([text(""), *(number(title, 0) for title in sums)], rows)
    if result.on_former_basis:
        yield words("former_basis")
    if result.twd_total:
        yield words("exchange_rates", rates=", ".join(f"{code} {price:g}" for code, price in result.fx.items()))


def top_up_working(assessment: Assessment, total: OptionTotal | None, words: Words) -> Parts:
    """D3's outcome, the top-up if there are policies to need one, and the lapse rates that both rest on."""
    lines = [findings.d3_outcome(assessment, words)]
    if total and total.top_up:
        as_filed = total.top_up.as_filed
        amount, reserve, deficiency = (
            figure(total.sums[name], 0) for name in ("total_top_up", "extra_reserve", "extra_deficiency_reserve")
        )
        lines.append(words("top_up_is", currency=total.currency, amount=amount, reserve=reserve, deficiency=deficiency))
        lines.append(
            words(
                "top_up_if_as_filed",
                d3=figure(as_filed.d3, 4),
                bucket=BUCKETS[as_filed.bucket],
                currency=total.currency,
                amount=figure(total.sums["total_top_up_if_as_filed"], 0),
            )
        )
    yield from bullets([*lines, findings.lapse_method(assessment, words)])
    yield lapse_table(assessment, words, "Lapse rate")


def _top_up_record(total: OptionTotal) -> Record:
    assert total.top_up
    assessment = total.top_up.assessment
    return assessment_record(assessment) | {
        "currency": total.currency,
        "multiple": assessment.multiple,
        "extra_reserve": total.sums["extra_reserve"],
        "d3_if_as_filed": total.top_up.as_filed.d3,
        **{name: total.sums[name] for name in _TOP_UP_FIGURES},
    }


def totals_document(result: PortfolioValue) -> Record:
    return {
        "totals": [
            {"currency": code, **with_count_reserved(total)} for code, total in result.totals("currency").items()
        ],
        "twd_total": result.twd_total and with_count_reserved(result.twd_total),
        "former_basis": result.on_former_basis,
        "fx": result.fx,
        **reconciliation.document(result.comparison),
        "top_ups": [_top_up_record(total) for total in result.options if total.top_up],
        "editions": [
            {"currency": e.currency, "name": e.name, "status": e.status, "source": e.source} for e in result.editions
        ],
    }


def _product_table(cohorts: list[CohortTotal], total: Mapping[str, float], *, on_former_basis: bool) -> Table:
    """Return a row for each issue year. A reserve for only some of the policies has a subtotal of its own."""
    titles = _TITLES | ({"total_top_up": "D3\ntop-up"} if total["total_top_up"] else {})
    titles |= {"reserve": "Reserve,\nformer basis"} if on_former_basis else {}
    titles |= {"unearned_premium": "Unearned\npremium"} if total["unearned_premium"] else {}
    rows: list[Row] = []
    for cohort in cohorts:
        reported = any(edition.caveat for option in cohort.options for edition in option.editions.values())
        rates = rate_span(cohort.rates)._replace(mark="r" if reported else "")
        rows.append([cohort.issue_year, rates, *(cohort.sums[name] for name in titles)])
    sums = {"all": with_no_rate_marked(total)}
    if 0 < total["without_reserve"] < total["policies"]:
        rated = added_up(option for each in cohorts for option in each.options if not option.sums["without_reserve"])
        sums = {"with a reserve": dict(rated), "all": sums["all"] | dict.fromkeys(RATED_AMOUNTS)}
    rows += [[label, "", *(Entry(own[name], "strong") for name in titles)] for label, own in sums.items()]
    return Table([text("Issued"), Column("Rate", RATE, marked=True), *(number(t, 0) for t in titles.values())], rows)


def view(result: PortfolioValue) -> View:
    def parts() -> Parts:
        words, by_product = Words("en"), result.totals("product")
        for (product, currency), cohorts in groupby(result.cohorts, lambda cohort: (cohort.product, cohort.currency)):
            table = _product_table(list(cohorts), by_product[product], on_former_basis=result.on_former_basis)
            yield Section(f"{product}, in {currency}", [table])
        for total in result.options:
            if total.top_up:
                title = f"The top-up: {total.product}, issued {total.issue_year}, PPP {total.option}"
                yield Section(title, top_up_working(total.top_up.assessment, total, words))
        yield Section(words("in_force_on", day=result.as_of), totals(result, words))
        sources = sorted({source for total in result.options for source in total.sources})
        if NO_RATE_FOR_RENEWALS in sources:
            sources.remove(NO_RATE_FOR_RENEWALS)
            yield words("renewals_in_force")
        mark = " r marks a reported edition." if any(edition.caveat for edition in result.editions) else ""
        unrated = (why_no_rate(cohort.issue_year) for cohort in result.cohorts if cohort.sums["without_reserve"])
        no_source = next(unrated, "nowhere")
        yield f"Rates are from: {', '.join(sources) or no_source}.{mark}"
        yield "Part-years are interpolated by days, from just after the premium to the policy year's end."
        yield accounting_table(result.accounting)
        if result.comparison:
            yield reconciliation.section(result.comparison, words)

    def document() -> Record:
        return {
            "as_of": str(result.as_of),
            "rows": [_record(cohort) for cohort in result.cohorts],
            "products": [
                {"product": name, **with_count_reserved(total)} for name, total in result.totals("product").items()
            ],
            **totals_document(result),
            "accounting": accounting_record(result.accounting),
        }

    def rows() -> Iterable[Record]:
        for each in result.cohorts:
            yield _record(each) | reconciliation.cohort_columns(result.comparison, each.product, each.issue_year)

    columns = [*_COLUMNS, *reconciliation.cohort_columns(result.comparison, "", 0)]
    units = dict.fromkeys(_RATES, RATE) | {"issue_year": PLAIN}
    records = Records(rows, units, columns, accounting_line(result.accounting) + reconciliation.note(result.comparison))
    return View(f"Reserves and values on {result.as_of}", parts, document, records, result.warnings).judged(
        result.verdict
    )
