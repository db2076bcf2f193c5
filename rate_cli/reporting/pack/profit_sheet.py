"""A profit test in the workbook, with live formulas from each year's flows to the net present value and the margin."""

from rate_cli.profit.testing import ProfitTest
from rate_cli.reporting.description import AMOUNT, FINE_RATE, PLAIN, RATE, Table
from rate_cli.reporting.drawing.sheets import CHANCE, Book, Sheet
from rate_cli.reporting.drawing.workbook import write_part
from rate_cli.reporting.views.profit import (
    YEAR_COLUMNS,
    measure_records,
    overall_label,
    profit_findings,
    results_table,
    sensitivity_table,
    target_table,
    volume_table,
    years_from_issue,
)
from rate_cli.reporting.wording.profit_assumptions import assumptions
from rate_cli.reporting.wording.spec_words import cell_label
from rate_cli.reporting.wording.words import Words


def write_profit(book: Book, tag: str, result: ProfitTest, words: Words) -> None:
    sheet, flows = Sheet(book, words("profit_test") + tag), Sheet(book, words("profit_flows") + tag)
    sheet.cells.set_column(0, 0, 34)
    sheet.cells.set_column(1, 7, 16)
    flows.cells.set_column(0, 11, 15)
    sheet.line(result.spec.name, "title")
    rate = ""
    for label, text in assumptions(result, words):
        if label == words("discount_rate") and result.basis.discount_rate is not None:
            rate = sheet.value(1, result.basis.discount_rate, FINE_RATE)
            sheet.line([label])
        else:
            sheet.line([label, text])
    for line in (*profit_findings(result, words), words("colour_key")):
        sheet.line(line, "note")
    sheet.row += 1
    target = [words("premium_for", margin=f"{result.target.margin:.2%}")] if result.target else []
    sheet.line([*(column.title for column in results_table(result, words).columns), *target], "header")
    for row, record in enumerate(measure_records(result.base.measures)):
        npv, premiums = _write_years(flows, result, row, rate, words)
        sheet.formula(2, f"{sheet.formula(1, npv, record['npv'], AMOUNT)}/({premiums})", record["margin"], RATE)
        if result.base.measures.irr_too_high[row]:
            sheet.cells.write_string(sheet.row, 3, words("not_meaningful"))
        figures = [(record["irr"], RATE), (record["break_even_year"], PLAIN)]
        figures += [(record["csm"] - record["loss"], AMOUNT)] if result.basis.curve else []
        figures += [(float(result.target.premiums[row]), AMOUNT)] if result.target else []
        for column, (value, unit) in enumerate(figures, 3):
            if value is not None and value == value:
                sheet.value(column, value, unit)
        sheet.line(cell_label(result.cells.each[row], words))
    if len(result.cells) > 1:
        table = results_table(result, words)
        sheet.row += 1
        write_part(sheet, Table(table.columns, table.rows[-1:]))
    if result.target and result.basis.curve:
        sheet.heading(target[0])
        write_part(sheet, target_table(result, result.target, words))
    if result.fixed_cost is not None:
        sheet.heading(words("break_even_volume"))
        write_part(sheet, volume_table(result, words))
    sheet.heading(words("sensitivities_of", cell=overall_label(result, words)))
    write_part(sheet, sensitivity_table(result, words))


def _write_years(sheet: Sheet, result: ProfitTest, row: int, rate: str, words: Words) -> tuple[str, str]:
    """Return the formulas for the cell's net present value, and for that of its premiums.

    `rate` is the address of the one discount rate. Where it is empty, each year gets its own rate and factor.
    """
    sheet.heading(cell_label(result.cells.each[row], words))
    titles = ["policy_year", "in_force", *(f"flow_{name}" for name in YEAR_COLUMNS)]
    titles += [] if rate else ["discount_rate", "discount_factor_at_end"]
    sheet.line(list(map(words, titles)), "header")
    first, earlier, factor = sheet.row, "1", 1.0
    years = years_from_issue(result, row)
    for year in years:
        sheet.value(0, year["t"], PLAIN)
        in_force = sheet.value(1, year["in_force"], CHANCE)
        at = {name: sheet.value(column, year[name], AMOUNT) for column, name in enumerate(YEAR_COLUMNS[:-2], 2)}
        left = "{premium}-{expenses}-{benefits}-{surrenders}+{interest}-{reserve_increase}".format_map(at)
        sheet.formula(9, f"{in_force}*{sheet.formula(8, left, year['profit'], AMOUNT)}", year["signature"], AMOUNT)
        if not rate and year["t"]:
            own = float(result.basis.discount_rates[year["t"] - 1])
            factor /= 1 + own
            earlier = sheet.formula(11, f"{earlier}/(1+{sheet.value(10, own, FINE_RATE)})", factor, CHANCE)
        sheet.row += 1
    at_issue = ""
    if years[0]["t"] == 0:
        at_issue, first = f"{sheet.address(first, 9, first)}+", first + 1
    t, in_force, premium, signature = (sheet.address(first, column, sheet.row - 1) for column in (0, 1, 2, 9))
    if not rate:
        rates, factors = (sheet.address(first, column, sheet.row - 1) for column in (10, 11))
        return f"{at_issue}SUMPRODUCT({signature}*{factors})", f"SUMPRODUCT({in_force}*{premium}*{factors}*(1+{rates}))"
    return f"{at_issue}NPV({rate},{signature})", f"SUMPRODUCT({in_force}*{premium}*(1+{rate})^(1-{t}))"
