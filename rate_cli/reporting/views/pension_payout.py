"""`pension payout`: the factor, the pension and the policy value."""

from rate_cli.pension.payout import Payout
from rate_cli.reporting.printing.screen import Screen
from rate_cli.reporting.printing.view import View
from rate_cli.units import figure, percent


def view(payout: Payout) -> View:
    record = {key: value for key, value in vars(payout).items() if key != "warnings"}
    record |= {
        "factor": payout.factor.total,
        "certain_factor": payout.factor.certain,
        "life_factor": payout.factor.life,
    }
    record["policy_value"] = payout.policy_value

    def draw(screen: Screen) -> None:
        screen.heading(f"Pension from age {payout.age}, {payout.sex}")
        screen.say(
            f"{payout.table} at {percent(payout.rate)}, guaranteed for {payout.guarantee} years, monthly in advance."
        )
        state = f"after {payout.paid} payments" + (" and a death" if payout.dead else "")
        rows = [["Factor at the start", figure(payout.start_factor, 6)]] if payout.paid or payout.dead else []
        rows += [[f"Factor {state}", figure(payout.factor.total, 6)]]
        rows += [
            ["  guaranteed part", figure(payout.factor.certain, 6)],
            ["  life part", figure(payout.factor.life, 6)],
        ]
        if payout.balance is not None:
            rows += [
                ["Balance at the start", figure(payout.balance)],
                ["First monthly pension", figure(payout.first_pension)],
            ]
            rows += [
                ["Next monthly pension", figure(payout.next_pension)],
                [f"Policy value {state}", figure(payout.policy_value)],
            ]
        screen.table(["Figure", "Value"], rows)
        if payout.balance is None:
            screen.say("Add --balance AMOUNT for the monthly pension and the policy value.")

    return View(lambda: record, lambda: [record], draw, payout.warnings)
