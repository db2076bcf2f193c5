"""Warnings about reading a table."""

from rate_cli.notices.kind import Kind

KINDS: dict[str, Kind] = {
    "cell_not_read": Kind(
        "{place}: {cause}. That cell, and any like it in its column, is not used.",
        in_files="{place}: a cell cannot be read. That cell, and any like it in its column, is not used.",
    ),
    "inner_table": Kind(
        "{file}: a table inside a cell, such as {figure}, is read as that cell's value.",
        in_files="{file}: a table inside a cell is read as that cell's value.",
    ),
    "member_passed_over": Kind(
        "{file}: {names} in it may hold records, but is passed over for its name."
        " Rename it if it is data, and otherwise remove it.",
        bars_pass=True,
    ),
    "row_passed_over": Kind(
        "{place}: passed over {text}, which is not a record.",
        in_files="{place}: passed over a note, a total or a header, which is not a record.",
    ),
    "sheet_passed_over": Kind(
        "{file}: sheet {sheets} holds figures, but is taken for a cover or a note, as it has only one row or column."
    ),
    "sheets_not_chosen": Kind("{file}: only sheet {sheet} is read, as you chose. These are not read: {others}."),
    "zero_in_doubt": Kind(
        "{file}: {column} is zero on {lines}, and is used as zero. If zero stands for no value, clear those cells."
    ),
}
