"""What a profit test finds of the margin at issue, in either language."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from rate_cli.profit.at_issue import MarginAtIssue
from rate_cli.profit.testing import ProfitTest
from rate_cli.reporting.wording.spec_words import cell_label
from rate_cli.reporting.wording.words import Words
from rate_cli.units import figure, percent
from rate_cli.valuation.cells import Cell


def verdict_findings(result: ProfitTest, words: Words) -> Iterator[str]:
    """Yield the verdict at each premium, the cells that lose, and what the test leaves out."""
    if not result.margins_at_issue:
        yield words("no_curve")
        return
    for margin in result.margins_at_issue:
        finding = _verdict(margin, margin.passed(result.warnings), words)
        if margin.target_margin is not None:
            yield words("at_target_premium", margin=percent(margin.target_margin), finding=finding)
        else:
            yield words("at_own_premium", finding=finding) if result.target else finding
        if (losing := margin.losing) and len(margin.cells) > len(result.cells):
            worst, loss = max(losing, key=itemgetter(1))
            runs = words.listed(_runs_of_ages([cell for cell, _ in losing], words))
            yield words("losing_cells", cells=runs, loss=figure(loss, 2), cell=cell_label(worst, words))
    if untested := result.cells_offered - result.cells_tested:
        yield words("cells_untested", offered=f"{result.cells_offered:,}", untested=f"{untested:,}")
    if not result.basis.risk_adjustment:
        yield words("no_risk_adjustment")


def _verdict(margin: MarginAtIssue, passed: bool | None, words: Words) -> str:
    if passed is None:
        phrase = "issue_undecided"
    elif margin.is_mix:
        phrase = "mix_has_csm" if passed else "mix_loses"
    elif len(margin.cells) == 1:
        phrase = "the_cell_has_csm" if passed else "the_cell_loses"
    else:
        phrase = "no_cell_loses" if passed else "cells_lose"
    return words(phrase, count=f"{len(margin.losing):,}", cells=f"{len(margin.cells):,}")


def _runs_of_ages(cells: list[Cell], words: Words) -> Iterator[str]:
    """Yield a label for each run of cells that differ only by rising ages, like `male 66-80, 6 years`."""
    for _, run in groupby(enumerate(cells), lambda pair: (pair[1].option.key, pair[1].sex, pair[1].age - pair[0])):
        first, *rest = (cell for _, cell in run)
        yield cell_label(first, words, rest[-1].age if rest else None)
