"""What a top-up rests on: D3, its lapse rates, and the top-up if later years were as filed."""

from rate_cli.portfolio.totals import OptionTotal
from rate_cli.rates.buckets import BUCKETS
from rate_cli.reporting.printing.screen import Screen
from rate_cli.reporting.printing.view import Record
from rate_cli.reporting.views.lapse_review import assessment_record
from rate_cli.reporting.wording import findings
from rate_cli.reporting.wording.words import Words
from rate_cli.units import figure


def top_up_record(total: OptionTotal) -> Record:
    assert total.top_up
    assessment = total.top_up.assessment
    return assessment_record(assessment) | {
        "currency": total.currency,
        "multiple": assessment.multiple,
        "extra_reserve": total.sums["extra_reserve"],
        "d3_if_as_filed": total.top_up.as_filed.d3,
        "extra_reserve_if_as_filed": total.sums["extra_reserve_if_as_filed"],
    }


def top_up_lines(total: OptionTotal, words: Words) -> list[str]:
    assert total.top_up
    as_filed = total.top_up.as_filed
    amounts = {name: figure(total.sums[name], 0) for name in ("extra_reserve", "extra_reserve_if_as_filed")}
    return [
        words("top_up_is", currency=total.currency, amount=amounts["extra_reserve"]),
        words(
            "top_up_if_as_filed",
            d3=figure(as_filed.d3, 4),
            bucket=BUCKETS[as_filed.bucket],
            currency=total.currency,
            amount=amounts["extra_reserve_if_as_filed"],
        ),
    ]


def draw_top_up(screen: Screen, total: OptionTotal, words: Words) -> None:
    assert total.top_up
    assessment = total.top_up.assessment
    lines = [
        findings.d3_outcome(assessment, words),
        *top_up_lines(total, words),
        findings.lapse_method(assessment, words),
    ]
    for line in lines:
        screen.say(line, bullet="- ")
    screen.table(["Policy year", "Lapse rate", "Source"], findings.lapse_runs(assessment, words), text=(0, 2))
