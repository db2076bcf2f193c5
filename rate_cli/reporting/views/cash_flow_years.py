"""`cashflow --explain`: one scenario year by year, so that each figure can be checked from those before it."""

from rate_cli.cashflow.testing import CashFlowTest, Explanation
from rate_cli.reporting.description import (
    Column,
    Parts,
    Record,
    Section,
    Table,
    Text,
    number,
    rate,
    text,
)
from rate_cli.reporting.views.records import by_row, table_of

_RATES = {
    "book_yield": "Book\nyield",
    "declared_rate": "Declared\nrate",
    "dividend_multiple": "Dividend\nmultiple",
    "base_lapse": "Filed\nlapse",
    "surrender_charge": "Surrender\ncharge",
    "lapse": "Lapse\nrate",
    "in_force": "In force\nat start",
}
_OPENING = {
    "cash_brought": "Cash\nbrought",
    "premiums": "Premiums",
    "expenses": "Expenses",
    "annuities": "Annuities,\nwaivers",
    "invested": "Invested",
    "sold": "Sold",
    "share_sold": "Share\nsold",
    "loss_on_sale": "Loss on\nsale",
    "borrowed": "Borrowed",
}
_CLOSING = {
    "coupons": "Coupons",
    "redemptions": "Redeemed",
    "benefits": "Benefits",
    "claim_expenses": "Claim\nexpenses",
    "interest_on_claims": "Interest\non these",
    "surrenders": "Surrenders",
    "cash": "Cash",
}
_BALANCE = {
    "bonds_at_face": "Bonds\nat face",
    "bonds_at_market": "Bonds at\nmarket",
    "other_assets": "Other\nassets",
    "cash": "Cash",
    "reserve": "Reserve",
    "surplus": "Surplus",
}
_OFTEN_ZERO = ("annuities", "borrowed", "claim_expenses", "other_assets")


def _tenors(result: CashFlowTest, followed: Explanation) -> dict[str, tuple[str, str, int]]:
    """The yields that the test draws on, by key: a heading, the curve and the tenor."""
    own, terms = result.spec.currency, result.terms
    wanted = [(each.curve, each.term) for each in terms.assets if each.term] + [(own, tenor) for tenor in terms.tenors]
    if followed.by_year["borrowed"].any():
        wanted.append((wanted[0][0], 1))
    return {
        f"yield_{tenor}" + (f"_{curve}" if curve != own else ""): (
            f"{curve if curve != own else 'Yield'}\n{tenor}Y",
            curve,
            tenor,
        )
        for curve, tenor in sorted(set(wanted))
    }


def year_rows(result: CashFlowTest, followed: Explanation) -> list[Record]:
    by_year, markets = followed.by_year, followed.paths.markets
    rows = by_row({name: by_year[name] for name in (*_RATES, *_OPENING, *_CLOSING, *_BALANCE)})
    tenors, classes = _tenors(result, followed), list(enumerate(result.terms.assets, 1))
    return [
        {"t": year + 1}
        | {key: float(markets[curve].yields_at(year, [tenor])[0, 0]) for key, (_, curve, tenor) in tenors.items()}
        | {f"class_{n}_rate": float(by_year["class_rates"][year, n - 1]) for n, _ in classes}
        | row
        | {f"class_{n}_value": float(by_year["class_values"][year, n - 1]) for n, _ in classes}
        for year, row in enumerate(rows)
    ]


def is_rate(key: str) -> bool:
    return key in (*_RATES, "share_sold") or key.startswith("yield_") or key.endswith("_rate")


def explanation_record(result: CashFlowTest, followed: Explanation) -> Record:
    holdings = [holding._asdict() for holding in followed.holdings]
    return {"name": followed.paths.names[0], "years": year_rows(result, followed), "bonds": holdings}


def explanation(result: CashFlowTest, followed: Explanation, fund: str) -> Section:
    name = followed.paths.names[0]
    title = f"{fund}: scenario {name}{', the worst,' if followed.is_worst else ''} year by year"
    return Section(title, _tables(result, followed))


def _tables(result: CashFlowTest, followed: Explanation) -> Parts:
    rows = year_rows(result, followed)
    hidden = [key for key in _OFTEN_ZERO if not followed.by_year[key].any()]
    hidden += [] if result.terms.dividend_multiple else ["dividend_multiple"]

    def table(titles: dict[str, str]) -> Table:
        columns = {key: rate(title, 4) if is_rate(key) else number(title) for key, title in titles.items()}
        return table_of(rows, {"t": Column("Year")} | {key: columns[key] for key in columns if key not in hidden})

    assets = enumerate(result.terms.assets, 1)
    classes = {f"class_{n}_rate": f"{each.name}\n{'coupon' if each.term else 'return'}" for n, each in assets}
    yield Text("Yields are at the year's start. A coupon is that of new money: the yield plus the net spread.", "faint")
    yield table({key: heading for key, (heading, _, _) in _tenors(result, followed).items()} | classes)
    yield Text("The book yield is the coupons over the face held. Lapses are the mean of those who may lapse.", "faint")
    yield table(_RATES)
    yield Text(
        "At the start, cash brought + premiums - expenses - annuities = invested - sold - borrowed. The same share of"
        " every holding is sold, and the loss is the face of those bonds less their price.",
        "faint",
    )
    yield table(_OPENING)
    yield Text("At the end, cash = coupons + redeemed - the other columns. A loan is a negative bond.", "faint")
    yield table(_CLOSING)
    yield Text("Surplus = bonds at market + other assets + cash - reserve.", "faint")
    yield table(_BALANCE)
    if followed.holdings:
        yield Text(
            "The bonds held at the horizon, each valued at the yield for its years left plus its net spread.", "faint"
        )
        columns = [text("Class"), Column("Bought\nin year"), number("Face"), rate("Coupon", 4), Column("Years\nleft")]
        yield Table([*columns, rate("Valued at", 4), number("Value")], followed.holdings, keys=2)
