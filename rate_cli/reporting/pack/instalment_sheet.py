"""Each instalment of a benefit, with the chance that the claim lasts until then."""

from typing import NamedTuple

from rate_cli.products.clauses import Benefit
from rate_cli.reporting.description import FINE, FINE_RATE
from rate_cli.reporting.drawing.sheets import CHANCE, Sheet
from rate_cli.reporting.wording import spec_words
from rate_cli.reporting.wording.words import Words
from rate_cli.valuation.payments import delays, lasting


class InstalmentCells(NamedTuple):
    """Addresses of the totals for instalments of 1: their expected number, their value, and that times their delay."""

    number: str
    value: str
    delay: str


def write_instalments(sheet: Sheet, benefit: Benefit, rate_cell: str, rate: float, words: Words) -> InstalmentCells:
    sheet.cells.set_column(0, 4, 18)
    sheet.heading(spec_words.benefit_name(benefit, words))
    sheet.line(
        map(words, ("years_after_claim", "claim_end_rate", "claim_lasts", "instalment_value", "instalment_delay")),
        "header",
    )
    delay, ends = delays(benefit), benefit.claim_ends or (0.0,)
    chance = lasting(benefit, delay)
    columns = (chance, chance * (1 + rate) ** -delay, delay * chance * (1 + rate) ** -delay)
    first, last = sheet.row + 1, sheet.row + len(delay)
    totals = [
        sheet.formula(at, f"SUM({sheet.address(first, at, last)})", values.sum(), FINE, bold=True)
        for at, values in enumerate(columns, 2)
    ]
    sheet.line(words("all_instalments"))
    lasts = "1"
    for years, *figures in zip(delay.tolist(), *columns, strict=True):
        when, ending = sheet.value(0, years, FINE), sheet.value(1, ends[min(int(years), len(ends) - 1)], FINE_RATE)
        now = sheet.formula(2, lasts, figures[0], CHANCE)
        value = sheet.formula(3, f"{now}/(1+{rate_cell})^{when}", figures[1], CHANCE)
        sheet.formula(4, f"{when}*{value}", figures[2], CHANCE)
        lasts = f"{now}*(1-{ending})^(1/{benefit.per_year})"
        sheet.row += 1
    return InstalmentCells(*totals)
