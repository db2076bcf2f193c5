"""The filing pack as one self-contained HTML page."""

from itertools import count

from markupsafe import Markup

from rate_cli.rates.buckets import BUCKETS
from rate_cli.reporting.charts.filing import cell_charts, persistency_chart
from rate_cli.reporting.charts.profit import profit_chart
from rate_cli.reporting.pack import content
from rate_cli.reporting.pack.rendering import render
from rate_cli.reporting.views.durations import measures
from rate_cli.reporting.wording import findings, profit_tables, rule_findings


def page_text(pack: content.Pack) -> str:
    numbers, words = count(1), pack.words
    return render(
        "page.html",
        words,
        pack=pack,
        content=content,
        findings=findings,
        rule_findings=rule_findings,
        measures=measures,
        profit_tables=profit_tables,
        profit_chart=lambda result: Markup(profit_chart(result, words, f"c{next(numbers)}")),
        buckets=BUCKETS,
        cell_charts=lambda result: Markup(cell_charts(result, words, f"c{next(numbers)}")),
        persistency_chart=lambda deviation: Markup(persistency_chart(deviation, words, f"c{next(numbers)}")),
    )
