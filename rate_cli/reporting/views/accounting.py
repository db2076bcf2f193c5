"""Where every row of a policy file went."""

from rate_cli.reporting.printing.screen import Screen
from rate_cli.reporting.printing.view import Record


def accounting_record(accounting: dict[str, int]) -> Record:
    left_out = {reason: count for reason, count in accounting.items() if reason != "used" and count}
    return {"rows": sum(accounting.values()), "used": accounting["used"], "left_out": left_out}


def accounting_line(accounting: dict[str, int]) -> str:
    record = accounting_record(accounting)
    reasons = "".join(f"; left out, {reason}: {count:,}" for reason, count in record["left_out"].items())
    return f"{record['rows']:,} rows; used: {record['used']:,}{reasons}."


def draw_accounting(screen: Screen, accounting: dict[str, int]) -> None:
    record = accounting_record(accounting)
    rows = [["used", f"{record['used']:,}"], *([f"left out: {why}", f"{n:,}"] for why, n in record["left_out"].items())]
    screen.table(["Rows of the file", "Count"], [*rows, ["all", f"{record['rows']:,}"]])
