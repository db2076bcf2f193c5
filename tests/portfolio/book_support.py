"""Small policy files, and the commands that read them. All figures are made up."""

from support import as_json, write

ROW = {
    "product": "P",
    "issue_date": "2023-03-01",
    "status": "active",
    "termination_date": "",
    "annual_premium": 2000,
    "sex": "M",
    "issue_age": 35,
    "ppp": 20,
    "sum_assured": 100_000,
}
SURRENDER = {"status": "surrender", "termination_date": "2023-12-01"}


def lines(*rows, **common):
    """A header and a record for each row's changes to ROW. None in `common` removes a column."""
    records = [{"policy_id": f"POL{n}"} | ROW | common | row for n, row in enumerate(rows)]
    names = [name for name in {key: 0 for record in records for key in record} if common.get(name, "") is not None]
    return [",".join(names), *(",".join(str(record.get(name, "")) for name in names) for record in records)]


def book(*rows, **common):
    return write("p.csv", lines(*rows, **common))


def on(command, file, *options, day="2025-12-31"):
    return [command, file, "--product", "spec.yaml", "--as-of", day, *options]


def total(file, *options, key="reserve", **when):
    return as_json(*on("value", file, *options, **when))["totals"][0][key]
