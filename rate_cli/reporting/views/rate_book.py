"""`reserve`: premiums and values by cell and year."""

from collections.abc import Iterator

from rate_cli.arrays import Floats
from rate_cli.filing.rate_book import RateBook
from rate_cli.products.clauses import BENCHMARKS
from rate_cli.reporting.description import (
    FINE,
    RATE,
    Column,
    Parts,
    Record,
    Records,
    Section,
    Table,
    Text,
    View,
    bullets,
    number,
)
from rate_cli.reporting.views.comparison import with_comparison
from rate_cli.reporting.views.records import (
    by_row,
    cell_keys,
    cell_title,
    table_of,
    year_records,
)
from rate_cli.units import figure, percent
from rate_cli.valuation.premiums import BRANCHES, Valuation

_TITLES = {
    "modified_premium": "Modified\npremium",
    "policy_value": "Policy\nvalue",
    "cash_value": "Cash\nvalue",
    "reserve": "Reserve",
    "deficiency_reserve": "Deficiency\nreserve",
    "net_premium": "Net\npremium",
    "gross_premium": "Gross\npremium",
    "paid_premium": "Premium\npaid",
    "valuation_premium": "Valuation\npremium",
}
_NO_RESERVE = "The reserve is left out, because its rate needs lapse rates and the spec gives none."
_OWN_RULES = "The reserve is left out, because this kind of product has reserve rules of its own."
_OPTION_TITLES = {
    "paid_up": "Reduced\npaid-up",
    "extended_term_years": "Extended\nyears",
    "extended_term_endowment": "Extended\nendowment",
    "extended_term_refund": "Extended\nrefund",
}


def _cell_records(book: RateBook) -> Iterator[Record]:
    cells, valuation, by_year = book.priced.cells, book.priced.valuation, book.by_year
    h, has_rate = valuation.h, book.has_reserve[:, 0] & (not book.spec.renews_to)
    for row, cell in enumerate(cells.each):
        yield {
            **cell_keys(cell),
            "ppp_years": int(cells.ppp[row, 0]),
            "net_premium": float(valuation.net[row, 0]),
            "gross_premium": float(book.priced.gross[row, 0]),
            "paid_premium": float(book.priced.paid_premium[row, 0]),
            "h": float(h[row, 0]),
            "branch": BRANCHES[valuation.branch[row, 0]],
            "allowance": float(valuation.allowance[row, 0]),
            "reserve_rate": float(book.reserves.rates[row, 0]) if has_rate[row] else None,
            "years": year_records(cells, row, by_year),
            **({"parts": _part_records(book, row)} if book.priced.parts else {}),
            **({"annuity": float(cells.account.annuity[row].max())} if cells.account else {}),
        }


def _part_records(book: RateBook, row: int) -> list[Record]:
    records = []
    for priced, reserves in zip(book.priced.parts, book.reserves.parts, strict=True):
        values = {"policy_value": priced.policy_value, "cash_value": priced.cash_value}
        values["reserve"] = book.where_known(reserves.reserve)
        records.append(
            {
                "name": priced.part.name,
                "method": priced.part.method,
                "branch": BRANCHES[priced.valuation.branch[row, 0]],
                "net_premium": float(priced.valuation.net[row, 0]),
                "gross_premium": float(priced.gross[row, 0]),
                "paid_premium": float(priced.paid_premium[row, 0]),
                "years": year_records(priced.cells, row, values),
            }
        )
    return records


def _rows(book: RateBook) -> Iterator[Record]:
    for cell in _cell_records(book):
        lead = {key: cell[key] for key in ("sex", "age", "ppp", "term", "h", "branch", "reserve_rate") if key in cell}
        yield from (lead | year for year in cell["years"])


def _cell_parts(book: RateBook, row: int, cell: Record) -> Parts:
    discounted = any(year["paid_premium"] != year["gross_premium"] for year in cell["years"])
    premiums = ["gross_premium", "paid_premium"] if discounted else ["gross_premium"]
    if book.spec.renews_to:
        ages = [year | {"age": cell["age"] + year["t"] - 1} for year in cell["years"]]
        amounts = {key: number(_TITLES[key]) for key in ("net_premium", *premiums)}
        yield table_of(ages, {"t": Column("Year"), "age": Column("Age")} | amounts, keys=2)
        return
    paid = f", paid {figure(cell['paid_premium'])} after the discount" if discounted else ""
    payout = book.reserves.rates[row, min(len(cell["years"]), book.reserves.rates.shape[1]) - 1]
    method = f" h = {figure(cell['h'])}; branch {cell['branch']}."
    if "annuity" in cell:
        method = f" The account buys an annuity of {figure(cell['annuity'])} a year"
        method += ", and is the reserve until then." if book.has_reserve[row, 0] else "."
    basis = f"Reserve rate {percent(cell['reserve_rate'])}"
    basis += f", then {percent(payout)} in payment." if payout != cell["reserve_rate"] else "."
    if not book.has_reserve[row, 0]:
        basis = _OWN_RULES if book.spec.has_own_reserve_rules else _NO_RESERVE
    yield (
        f"Net premium {figure(cell['net_premium'])}, gross {figure(cell['gross_premium'])}{paid}."
        f"{'' if 'parts' in cell else method} {basis}"
    )
    for part in cell.get("parts", ()):
        own = f"net premium {figure(part['net_premium'])}, gross {figure(part['gross_premium'])}"
        yield from bullets([f"{part['name']}: {own}. Method {part['method']}; branch {part['branch']}."])
    years = cell["years"]
    paying = years[: cell["ppp_years"]]
    keys = ["modified_premium", "policy_value", "cash_value", "reserve", "deficiency_reserve"]
    keys = keys if book.has_reserve[row, 0] else keys[:-2]
    deficient = any(year["deficiency_reserve"] for year in years)
    if deficient:
        keys[-1:] = ["valuation_premium", premiums[-1], "deficiency_reserve"]
    elif len({year[premiums[-1]] for year in paying}) > 1:
        keys.insert(0, premiums[-1])
    options = [key for key in _OPTION_TITLES if any(year[key] for year in paying)]
    for shown, records in ((keys, years), (options, paying[:-1])):
        if shown:
            columns = {key: number((_TITLES | _OPTION_TITLES)[key]) for key in shown}
            yield table_of(records, {"t": Column("Year")} | columns)
    if deficient:
        yield (
            "The valuation premium is the modified premium on the reserve basis. The deficiency reserve is the value"
            f" of its future excess over the {'premium paid' if discounted else 'gross premium'}."
        )


def _steps(valuation: Valuation, row: int) -> list[str]:
    def at(values: Floats) -> str:
        return figure(float(values[row, 0]), 6)

    if valuation.parts:
        return [f"{part.basis.part.name}: {step}" for part in valuation.parts for step in _steps(part, row)]
    if valuation.basis.cells.spec.renews_to:
        return [
            f"Each year's net premium is the value of that year's benefits, at first {at(valuation.net)}. None is left."
        ]
    if valuation.basis.cells.account:
        return [
            f"The first premium, less its loading, opens the account at {at(valuation.net)}.",
            "The account grows at the declared rate, and is the value until the annuity starts.",
            "From then the value is that of the annuity's future payments.",
        ]
    basis, branch = valuation.basis, BRANCHES[valuation.branch[row, 0]]
    method, years = basis.part.method, valuation.recovery_years[row, 0]
    steps = [
        f"{at(valuation.benefits_value)} is the present value of the benefits, and {at(basis.premium_annuity)}"
        f" that of the premium pattern, so NP = {at(valuation.net)}.",
        f"PF, the first year's benefits, = {at(valuation.first_year_cost)}.",
        f"h = death benefits {at(basis.discounting.at_issue(valuation.death_cost))} / a cover of 1"
        f" {at(basis.unit_cover)} = {at(valuation.h)}.",
    ]
    if method in BENCHMARKS:
        steps.append(
            f"B for {method} = {basis.benchmark[row, 0]:.10f}, so h x B = {at(valuation.h * basis.benchmark)}."
        )
    allowance = at(valuation.allowance)
    steps.append(
        {
            "net_level": "The premium is not modified.",
            "fpt": f"Full preliminary term: the allowance is NP - PF = {allowance}, won back in years 2 to {years}.",
            "benchmark": f"NP > h x B: the allowance is h x B - PF = {allowance}, won back in years 2 to {years}.",
            "adjusted_premium": f"The allowance is {allowance}, won back as a level share of each gross premium.",
        }[branch]
    )
    if branch != "net_level":
        steps.append(f"P_1 = {at(valuation.modified)} and P_2 = {at(valuation.modified[:, 1:])}.")
    return [*steps, "Each year's value is future benefits less future modified premiums, floored at zero."]


def _working(book: RateBook, row: int) -> Parts:
    cells, amounts = book.priced.cells, book.priced.amounts
    columns = book.commutation(row)
    commutation = Table(
        [Column("Age"), *(number(name, 6 if name == "q" else 3) for name in columns)],
        ([cells.age[row, year], *record.values()] for year, record in enumerate(by_row(columns))),
    )
    yield Section(f"Commutation columns at {percent(book.spec.pricing_rate)}, deaths paid mid-year", [commutation])
    benefits = Table(
        [Column("Year"), *(number(book.spec.benefits[position].name) for position in amounts)],
        ([year + 1, *(amount[row, year] for amount in amounts.values())] for year in range(int(cells.term[row, 0]))),
    )
    yield Section("Guaranteed benefit amounts", [benefits])
    valuations = {"Policy value": book.priced.valuation}
    valuations |= {"Reserve": book.reserves.valuation} if book.has_reserve[row, 0] else {}
    for title, valuation in valuations.items():
        steps = [Text(step, bullet=f"{order}. ") for order, step in enumerate(_steps(valuation, row), 1)]
        yield Section(f"{title}: the steps", steps)


def view(book: RateBook, explain: bool = False) -> View:
    spec = book.spec
    methods = " and ".join(dict.fromkeys(part.method for part in spec.parts))

    def parts() -> Parts:
        size = f"Per {spec.currency} {spec.sum_assured:,.12g} assured."
        priced = f"priced at {percent(spec.pricing_rate)} on {spec.mortality.name}"
        if spec.renews_to:
            yield f"{size} Renewed yearly to age {spec.renews_to}, and {priced}."
            yield "It has no policy value, cash value or long-term reserve, so the rate table does not apply."
        else:
            basis = f" Reserves use {book.rate_source} and {(spec.reserve_mortality or spec.mortality).name}."
            basis = basis if book.has_reserve.any() else ""
            yield f"{size} Method {methods}, {priced}.{basis} Values are at each year's end."
        for row, cell in enumerate(_cell_records(book)):
            working = _working(book, row) if explain else ()
            yield Section(cell_title(book.priced.cells.each[row]), [*_cell_parts(book, row, cell), *working])

    def cells() -> Iterator[Record]:
        for row, cell in enumerate(_cell_records(book)):
            if explain:
                cell |= {"commutation": by_row(book.commutation(row)), "steps": _steps(book.priced.valuation, row)}
            yield cell

    head = {"product": spec.name, "currency": spec.currency, "sum_assured": spec.sum_assured, "method": spec.method}
    head |= {"method": BRANCHES[-1]} if spec.renews_to else {}
    plain = View(
        "Premiums, values and reserves",
        lambda: [Section(spec.name, parts())],
        lambda: head | {"rate_source": book.rate_source, "cells": cells()},
        Records(lambda: _rows(book), {"reserve_rate": RATE, "h": FINE, "extended_term_years": FINE}),
        book.warnings,
    )
    return with_comparison(plain, book.comparison, book.priced.cells)
