"""A product's sheet of assumptions, which its cash-flow sheets refer to."""

from dataclasses import dataclass

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.experience.results import OptionResult
from rate_cli.products.schedules import as_constant
from rate_cli.rates.buckets import BUCKETS, ROWS
from rate_cli.rates.editions import Edition
from rate_cli.reporting.description import FINE_RATE, PLAIN, RATE, Unit
from rate_cli.reporting.drawing.sheets import Sheet
from rate_cli.reporting.pack.instalment_sheet import InstalmentCells, write_instalments
from rate_cli.reporting.wording import spec_words
from rate_cli.reporting.wording.findings import edition_caveats
from rate_cli.reporting.wording.words import Words


@dataclass(frozen=True)
class BenefitCells:
    time: str
    instalments: InstalmentCells | None


@dataclass(frozen=True)
class AssumptionCells:
    """Addresses. `tables` is keyed by (edition's name, PPP row), and `lapses` by the cell's row, then the year."""

    rate: str
    payout_rate: str
    declared_rate: str | None
    benefits: list[BenefitCells]
    tables: dict[tuple[str, str], str]
    lapses: dict[int, list[str]]


def write_assumptions(sheet: Sheet, results: list[OptionResult], words: Words) -> AssumptionCells:
    spec = results[0].filing.spec
    sheet.cells.set_column(0, 0, 24)
    sheet.cells.set_column(1, 12, 17)
    sheet.line(spec.name, "title")
    sheet.line(f"{words('colour_key')} {words('as_priced')}", "note")
    sheet.row += 1
    rate, payout, declared = "", "", None
    flat_declared = as_constant(spec.bonus.declared_rate) if spec.bonus and spec.bonus.declared_rate else None
    for label, text in spec_words.assumptions(spec, words):
        if label == words("pricing_rate"):
            rate = sheet.value(1, spec.pricing_rate, FINE_RATE)
            sheet.line(label)
        elif label == words("payout_rate"):
            payout = sheet.value(1, spec.payout_pricing_rate, FINE_RATE)
            sheet.line(label)
        elif label == words("declared_rate") and flat_declared is not None:
            declared = sheet.value(1, flat_declared, FINE_RATE)
            sheet.line(label)
        elif label != words("lapse"):
            sheet.line([label, text])
    for definition in spec_words.definitions(spec, words):
        sheet.line(definition)
    benefits = _write_benefits(sheet, results[0], rate, words)
    editions = {edition.name: edition for result in results for edition in result.editions}
    tables = {
        (name, row): at for name, edition in editions.items() for row, at in _write_table(sheet, edition, words).items()
    }
    return AssumptionCells(rate, payout or rate, declared, benefits, tables, _write_lapses(sheet, results, words))


def _write_benefits(sheet: Sheet, result: OptionResult, rate: str, words: Words) -> list[BenefitCells]:
    spec = result.filing.spec
    sheet.row += 1
    sheet.line(map(words, ["benefit", "event", "paid_at"]), "header")
    cells, instalments = [], None
    for benefit in spec.benefits:
        found = None
        if benefit.instalments > 1:
            instalments = instalments or Sheet(
                sheet.book, sheet.name.replace(words("assumptions"), words("instalment_sheet"))
            )
            found = write_instalments(instalments, benefit, rate, spec.pricing_rate, words)
        cells.append(BenefitCells(sheet.value(2, benefit.time, Unit("number", 1)), found))
        name, event, amount, conditions = spec_words.benefit_row(spec, benefit, words)
        sheet.line([name, event])
        sheet.line(["", words.listed(filter(None, (amount, conditions)))], "note")
    return cells


def _write_table(sheet: Sheet, edition: Edition, words: Words) -> dict[str, str]:
    sheet.heading(words(f"{edition.status}_table", currency=edition.currency, year=edition.name))
    for caveat in edition_caveats([edition], words):
        sheet.line(caveat, "note")
    sheet.line([words("ppp"), *BUCKETS], "header")
    addresses = {}
    for row, rates in edition.published.items():
        if rates:
            for column, rate in enumerate(rates, 1):
                sheet.value(column, float(rate), RATE)
            addresses[row] = sheet.address(sheet.row, 1, sheet.row, len(rates))
            sheet.line(ROWS[row])
    return addresses


def _write_lapses(sheet: Sheet, results: list[OptionResult], words: Words) -> dict[int, list[str]]:
    """Cells whose filed rates agree share a column, so that one change reaches them all."""
    projection = results[0].filing.priced.projection
    columns: list[Floats] = []
    labels: list[list[tuple[str, str]]] = []
    column_of = {}
    for result in results:
        for row in result.durations.rows:
            rates = np.where(projection.may_lapse[row], projection.filed_lapse[row], np.nan)
            index = next((i for i, known in enumerate(columns) if not (np.abs(known - rates) > 0).any()), len(columns))
            if index == len(columns):
                columns.append(rates)
                labels.append([])
            columns[index], column_of[row] = np.fmax(columns[index], rates), index
            labels[index].append((spec_words.ppp_text(result, words), spec_words.cell_text(result, row, words)))
    sheet.heading(words("lapse"))
    sheet.line(
        [words("policy_year"), *(_column_title(each, len(columns), results, words) for each in labels)], "header"
    )
    first = sheet.row
    for year in range(projection.exits.shape[1]):
        sheet.value(0, year + 1, PLAIN)
        for index, rates in enumerate(columns, 1):
            sheet.value(index, float(np.nan_to_num(rates[year])), FINE_RATE)
        sheet.row += 1
    return {
        row: [sheet.address(line, index + 1) for line in range(first, sheet.row)] for row, index in column_of.items()
    }


def _column_title(cells: list[tuple[str, str]], columns: int, results: list[OptionResult], words: Words) -> str:
    if columns == 1:
        return words("lapse")
    options, ages = (list(dict.fromkeys(names)) for names in zip(*cells, strict=True))
    whole_options = len(cells) == len(options) * len(results[0].durations.rows)
    return words.listed(options if whole_options else [*options, *ages])
