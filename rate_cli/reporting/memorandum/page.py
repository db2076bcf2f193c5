"""The memorandum as one self-contained HTML page."""

from rate_cli.experience.deviation import Deviation
from rate_cli.reporting.memorandum.content import Alert, Figure, Memorandum, Section, Table
from rate_cli.reporting.pack.rendering import render
from rate_cli.units import figure, percent


def _shown(entry: Figure) -> str:
    if entry.kind == "whole":
        return str(entry.value)
    return percent(entry.value) if entry.kind == "rate" else figure(entry.value, 2 if entry.kind == "years" else 0)


def page_text(memorandum: Memorandum) -> str:
    kinds = {"Alert": Alert, "Figure": Figure, "Section": Section, "Table": Table, "Deviation": Deviation}
    return render(
        "memorandum.html", memorandum.words, memorandum=memorandum, shown=_shown, isinstance=isinstance, **kinds
    )
