"""The assumptions of a profit test in words, in either language."""

from itertools import groupby
from operator import itemgetter

import numpy as np

from rate_cli.products.clauses import EXPENSE_GROUPS
from rate_cli.products.spec import Spec
from rate_cli.profit.curve import Curve
from rate_cli.profit.testing import ProfitTest
from rate_cli.reporting.wording.spec_words import (
    benefit_name,
    bonus_terms,
    discounts_text,
    exact_rate,
    expense_rows,
    schedule_rows,
)
from rate_cli.reporting.wording.words import Words

_MOST_YEARS_LISTED = 5


def _by_year(said: list[str], otherwise: str, file: str, words: Words) -> str:
    """What holds in every year. A long stretch in which each year differs is left to the file."""
    runs = [(figure or otherwise, [t for t, _ in run]) for figure, run in groupby(enumerate(said, 1), itemgetter(1))]
    stretches: list[tuple[str, list[int]]] = []
    for varies, group in groupby(runs, lambda run: len(run[1]) == 1 and run[0] != otherwise):
        own = list(group)
        is_long = varies and len(own) > _MOST_YEARS_LISTED
        stretches += [(words("each_its_own"), [years[0] for _, years in own])] if is_long else own
    parts = (
        words("holds_in_years" if len(years) > 1 else "holds_in_year", first=years[0], last=years[-1], figure=figure)
        for figure, years in stretches
    )
    return words("by_year_from", figures=words.listed(parts), file=file)


def _reserve_held(result: ProfitTest, words: Words) -> str:
    if own := result.own_reserve:
        listed = ", ".join(f"{figure:.12g}" for figure in own.listed)
        return words("from_file", file=own.path.name) if own.path else words("as_given", figures=listed)
    return words("statutory_of", name=result.rate_source) if result.rate_source else words("policy_value")


def _curve_text(curve: Curve, words: Words) -> str:
    if curve.path is None:
        return exact_rate(curve.rates[0])
    file = words("from_file", file=curve.path.name)
    return words(f"curve_from_{curve.converted_from}", curve=file) if curve.converted_from else file


def _unguaranteed_rows(spec: Spec, words: Words) -> list[tuple[str, str]]:
    """Return what the test takes the company to declare: its rate, its bonus, and benefits that are not guaranteed."""
    terms = bonus_terms(spec, words) | ({"account_rate": spec.account.declared_rate} if spec.account else {})
    listed = [(words(key), term) for key, term in terms.items() if term]
    extras = (benefit for benefit in spec.benefits if not benefit.guaranteed)
    listed += [(words("unguaranteed_named", name=benefit_name(extra, words)), extra.amount) for extra in extras]
    return [row for label, term in listed for row in schedule_rows(label, term, words)]


def assumptions(result: ProfitTest, words: Words) -> list[tuple[str, str]]:
    basis, actuals = result.basis, result.basis.actuals

    def stated(item: str, otherwise: str, phrase: str = "plain_figure") -> str:
        values = actuals.items[item][: result.cells.t.size].tolist()
        said = [otherwise if np.isnan(value) else words(phrase, figure=f"{value * 100:g}%") for value in values]
        if len(set(said)) == 1 or actuals.file is None:
            return said[0]
        return _by_year(said, otherwise or words("as_below"), actuals.file.name, words)

    spec, curve = result.spec, basis.curve and _curve_text(basis.curve, words)
    expenses = "as_below" if spec.expenses else "none" if spec.states_expenses else "expenses_not_stated"
    rows = {
        "earned_rate": stated("earned_rate", ""),
        "discount_rate": words("as_earned_rate") if basis.discount_rate is None else exact_rate(basis.discount_rate),
        "expected_mortality": stated("mortality_ratio", words("as_in_pricing"), "of_priced"),
        "morbidity": result.base.priced.projection.claims
        and stated("morbidity_ratio", words("as_in_pricing"), "of_priced"),
        "lapses": stated("lapse", words("as_filed")),
        "expenses": stated("expense_ratio", words(expenses), "of_below"),
        **{f"group_{group}": stated(group, "") for group in EXPENSE_GROUPS},
        "reserve_held": _reserve_held(result, words),
        "fixed_cost": result.fixed_cost is not None and f"{result.fixed_cost:,.12g}",
        "spot_curve": curve,
        "risk_adjustment": curve and words("of_outgo", figure=f"{basis.risk_adjustment * 100:g}%"),
        "premium_discount": discounts_text(spec, words),
        "sales_mix": result.mix and words("from_file", file=result.mix.path.name),
    }
    stated_rows = [(words(key), said) for key, said in rows.items() if said and isinstance(said, str)]
    return stated_rows + _unguaranteed_rows(spec, words) + expense_rows(spec, words)
