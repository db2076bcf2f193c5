"""The filing pack as one self-contained HTML page."""

from itertools import count

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from rate_cli.experience.deviation import LOW_PERSISTENCY_YEARS
from rate_cli.rates.buckets import BUCKETS
from rate_cli.reading.text import PACKAGE_DATA
from rate_cli.reporting import findings, rule_findings
from rate_cli.reporting.charts.filing import cell_charts, persistency_chart
from rate_cli.reporting.durations import measures
from rate_cli.reporting.pack import content
from rate_cli.units import figure, percent


def page_text(pack: content.Pack) -> str:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.filters.update(figure=figure, percent=percent)
    template = environment.from_string((PACKAGE_DATA / "pack" / "page.html").read_text(encoding="utf-8"))
    numbers, words = count(1), pack.words
    return template.render(
        pack=pack,
        words=words,
        content=content,
        findings=findings,
        rule_findings=rule_findings,
        measures=measures,
        buckets=BUCKETS,
        low_years=LOW_PERSISTENCY_YEARS,
        cell_charts=lambda result: Markup(cell_charts(result, words, f"c{next(numbers)}")),
        persistency_chart=lambda deviation: Markup(persistency_chart(deviation, words, f"c{next(numbers)}")),
    )
