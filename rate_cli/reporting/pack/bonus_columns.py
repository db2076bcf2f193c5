"""A cell's bonuses as live formulas: what is declared, the additions that it buys, and the fund on deposit."""

from rate_cli.reporting.description import AMOUNT, FINE_RATE, PLAIN
from rate_cli.reporting.drawing.sheets import CHANCE
from rate_cli.reporting.pack.assumption_sheet import AssumptionCells
from rate_cli.reporting.pack.columns import Columns
from rate_cli.reporting.wording.words import Words
from rate_cli.valuation.bonuses import ACCUMULATE, ADDITIONS, Bonuses
from rate_cli.valuation.pricing import Priced

ON_SURRENDER = "{Z}*{A}+{F}"


def add_bonus_columns(columns: Columns, priced: Priced, bonuses: Bonuses, given: AssumptionCells, words: Words) -> None:
    add = columns.add
    add("d", words("declared_rate"), bonuses.declared_rate, FINE_RATE, given.declared_rate)
    add("option", words("option_code"), bonuses.option + 1, PLAIN)
    add("A", words("unit_value"), bonuses.unit_value, AMOUNT)
    if bonuses.scale is None:
        add("V", words("policy_value"), priced.policy_value, AMOUNT)
        declared = f"MAX(0,{{d}}-{given.rate})*({{V}}+{{Z_before}}*{{A}})"
    else:
        add("scale", words("bonus_scale"), bonuses.scale, AMOUNT)
        declared = "{scale}" if bonuses.terms.on_additions is False else "{scale}*(1+{Z_before})"
    buys, saves = f"AND({{option}}={ADDITIONS + 1},{{A}}>0)", f"{{option}}={ACCUMULATE + 1}"
    add("B", words("bonus_declared"), bonuses.declared, AMOUNT, declared)
    add("Z", words("bonus_additions"), bonuses.additions, CHANCE, f"{{Z_before}}+IF({buys},{{B}}/{{A}},0)")
    add("F", words("bonus_fund"), bonuses.fund, AMOUNT, f"{{F_before}}*(1+{{d}})+IF({saves},{{B}},0)")
    add("in_cash", words("bonus_cash"), bonuses.cash, AMOUNT, f"IF(OR({buys},{saves}),0,{{B}})")


def cash_and_fund_terms(rate: str, term: int) -> tuple[str, str]:
    """What bonuses paid in cash, and the fund, add to the year's cost and timed cost."""
    on_claim = f"{{exits}}*{{F_before}}/(1+{rate})^0.5"
    at_end = f"(1-{{exits}})*({{in_cash}}+IF({{t}}={term},{{F}},0))/(1+{rate})"
    return f"{on_claim}+{at_end}", f"({{t}}-0.5)*{on_claim}+{{t}}*{at_end}"
