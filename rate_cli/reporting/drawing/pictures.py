"""A chart as a picture file or as part of a page, in one look, and the same bytes each time."""

import io
import os
import re
import warnings
from functools import cache
from pathlib import Path
from typing import IO, Any

from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.reporting.description import Chart, harmless
from rate_cli.run_files import scratch_for

COLOURS = ("#1f5fa8", "#d9731a", "#2e8b57", "#8b4aa8", "#6b6b6b", "#b8860b")
ALERT = "#c0272d"
PAGE_WIDTH = 7.4
_NO_GLYPH = "Glyph .* missing"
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


def picture_path(path: Path) -> Path:
    if path.suffix.lower() not in _UNDATED:
        raise InputError(str(path), "a chart is saved as PNG, SVG or PDF", "End the name in .png, .svg or .pdf.")
    return path


def write_picture(chart: Chart, output: Path) -> list[Notice]:
    """Write the chart, and return a warning if no font has some of its characters."""
    suffix = picture_path(output).suffix.lower()
    with scratch_for(output) as scratch, scratch.open("wb") as stream:
        lacks_font = _draw(chart, stream, format=suffix[1:], dpi=130, metadata=_UNDATED[suffix])
    return [Notice("no_font", path=output)] if lacks_font and suffix != ".svg" else []


def inline_svg(chart: Chart, prefix: str) -> str:
    """At the page's width, with no XML preamble, and with ids that are this chart's own."""
    stream = io.StringIO()
    fitted = Chart(chart.draw, PAGE_WIDTH, chart.height * PAGE_WIDTH / chart.width)
    _draw(fitted, stream, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    svg = stream.getvalue()

    def own(tag: re.Match[str]) -> str:
        return re.sub(r'( id="|url\(#|href="#)', rf"\g<1>{prefix}-", re.sub(r' xmlns(:\w+)?="[^"]*"', "", tag[0]))

    return re.sub(r"<[^>]*>", own, svg[svg.index("<svg") :])


@cache
def _matplotlib() -> Any:
    """Import matplotlib without the user's backend, which a notebook sets and no file needs."""
    import logging

    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    finally:
        os.environ.update({"MPLBACKEND": backend} if backend else {})
    return matplotlib


def _draw(chart: Chart, stream: IO[Any], **saving: Any) -> bool:
    """Draw in the tool's own style, whatever a matplotlibrc says. Return whether a character was in no font."""
    matplotlib = _matplotlib()
    from matplotlib.figure import Figure
    from matplotlib.text import Text

    defaults = {key: matplotlib.rcParamsDefault[key] for key in matplotlib.rcParamsDefault if key != "backend"}
    with matplotlib.rc_context(defaults | _STYLE), warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", _NO_GLYPH)
        figure = Figure(figsize=(chart.width, chart.height), layout="constrained")
        chart.draw(figure)
        if chart.title:
            figure.suptitle(chart.title, x=0.01, ha="left")
        for label in figure.findobj(Text):
            label.set_text(harmless(label.get_text()))
        figure.savefig(stream, **saving)
    return any(re.match(_NO_GLYPH, str(warning.message)) for warning in caught)
