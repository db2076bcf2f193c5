"""One look for every chart, and saving it the same way each time."""

import io
import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from rate_cli.errors import InputError
from rate_cli.reporting.printing.files import replacing

COLOURS = ("#1f5fa8", "#d9731a", "#2e8b57", "#8b4aa8", "#6b6b6b", "#b8860b")
ALERT = "#c0272d"
_UNDATED: dict[str, dict[str, Any]] = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
_STYLE: Any = {
    "font.size": 9,
    # The later ones stand in for the Chinese of a product's name, where they are installed.
    "font.family": ["DejaVu Sans", "Microsoft JhengHei", "PingFang TC", "Noto Sans CJK TC", "Noto Sans CJK JP"],
    "text.parse_math": False,
    "axes.prop_cycle": f"cycler(color={list(COLOURS)})",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "axes.unicode_minus": False,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "lines.linewidth": 1.5,
    # Text stays text, so the viewer's own fonts draw Chinese and none need be installed here.
    "svg.fonttype": "none",
    "svg.hashsalt": "ratecli",
}


@contextmanager
def chart(width: float, height: float) -> Iterator[Figure]:
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield Figure(figsize=(width, height), layout="constrained")


def save(figure: Figure, path: Path) -> None:
    suffix = path.suffix.lower()
    if suffix not in _UNDATED:
        raise InputError(str(path), "a chart is saved as PNG, SVG or PDF", "End the name in .png, .svg or .pdf.")
    with replacing(path) as scratch:
        figure.savefig(scratch, format=suffix[1:], dpi=130, metadata=_UNDATED[suffix])


def inline_svg(figure: Figure, prefix: str) -> str:
    """For a page with several charts: no XML preamble, and ids that are this chart's own."""
    stream = io.StringIO()
    figure.savefig(stream, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    svg = re.sub(r' xmlns(:\w+)?="[^"]*"', "", stream.getvalue()[stream.getvalue().index("<svg") :])
    return re.sub(r'( id="|url\(#|href="#)', rf"\g<1>{prefix}-", svg)
