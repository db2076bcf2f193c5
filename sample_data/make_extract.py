"""Writes the made-up company's policies as its own system might: Big5, ROC dates, its own headers and codes."""

import csv
from pathlib import Path

HERE = Path(__file__).parent
HEADER = (
    "保單號碼,險種,起保日,契況,契況異動日,年繳保費,性別,投保年齡,繳費年期,保額,幣別,繳別,增額繳清保額,保單借款,"
    "下次應繳日,責任準備金"
)
STATUSES = {
    "active": 10,
    "paid_up": 21,
    "extended_term": 22,
    "lapse": 30,
    "surrender": 40,
    "death": 50,
    "cancelled": 90,
}
SEXES = {"M": 1, "F": 2}
MODES = {"annual": "年繳", "semiannual": "半年繳", "quarterly": "季繳", "monthly": "月繳", "single": "躉繳"}


def roc(day):
    return day and f"{int(day[:4]) - 1911}{day[5:7]}{day[8:]}"


def rows():
    lines = (HERE / "company" / "policies.csv").read_text(encoding="utf-8").splitlines()
    for policy in csv.DictReader(lines[1:]):
        del policy["converted_sum_assured"]
        yield policy | {
            "issue_date": roc(policy["issue_date"]),
            "status": STATUSES[policy["status"]],
            "termination_date": roc(policy["termination_date"]),
            "paid_to_date": roc(policy["paid_to_date"]),
            "sex": SEXES[policy["sex"]],
            "payment_mode": MODES[policy["payment_mode"]],
        }


def text():
    note = "# Made-up sample data. It describes no real market, insurer or person."
    return "\n".join([note, HEADER, *(",".join(map(str, row.values())) for row in rows())]) + "\n"


if __name__ == "__main__":
    (HERE / "extract" / "extract.csv").write_text(text(), encoding="cp950", newline="\n")
