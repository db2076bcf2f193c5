"""`pension payout`: the factor, the pension and the policy value."""

from rate_cli.pension.payout import Payout
from rate_cli.reporting.description import (
    FINE,
    RATE,
    Entry,
    Parts,
    Records,
    Row,
    Section,
    Table,
    Unit,
    View,
    number,
    text,
)
from rate_cli.units import percent


def view(payout: Payout) -> View:
    record = {key: value for key, value in vars(payout).items() if key != "warnings"}
    record |= {
        "factor": payout.factor.total,
        "certain_factor": payout.factor.certain,
        "life_factor": payout.factor.life,
    }
    record["policy_value"] = payout.policy_value

    def parts() -> Parts:
        yield f"{payout.table} at {percent(payout.rate)}, guaranteed for {payout.guarantee} years, monthly in advance."
        state = f"after {payout.paid} payments" + (" and a death" if payout.dead else "")
        factors = {"Factor at the start": payout.start_factor} if payout.paid or payout.dead else {}
        factors |= {
            f"Factor {state}": payout.factor.total,
            "  guaranteed part": payout.factor.certain,
            "  life part": payout.factor.life,
        }
        rows: list[Row] = [(label, Entry(factor, unit=Unit("number", 6))) for label, factor in factors.items()]
        if payout.balance is not None:
            rows += [
                ("Balance at the start", payout.balance),
                ("First monthly pension", payout.first_pension),
                ("Next monthly pension", payout.next_pension),
                (f"Policy value {state}", payout.policy_value),
            ]
        yield Table([text("Figure"), number("Value")], rows)
        if payout.balance is None:
            yield "Add --balance AMOUNT for the monthly pension and the policy value."

    return View(
        "Pension in payment",
        lambda: [Section(f"Pension from age {payout.age}, {payout.sex}", parts())],
        lambda: record,
        Records(lambda: [record], {"rate": RATE, "factor": FINE}),
        payout.warnings,
    )
