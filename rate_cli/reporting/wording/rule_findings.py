"""The filing rules' findings, for the screen and the filing pack."""

from collections.abc import Iterable
from itertools import groupby

from rate_cli.filing.rule_checks import RuleCheck
from rate_cli.reporting.printing.view import Record
from rate_cli.reporting.views.cell_years import cell_keys
from rate_cli.reporting.wording.words import Words
from rate_cli.units import figure

FAILURE_HEADERS = ("ppp", "sex", "issue_ages", "policy_years", "largest_shortfall", "worst_at")


def runs(numbers: Iterable[int]) -> str:
    """Like `1-3, 7`."""
    groups = (
        [n for _, n in run] for _, run in groupby(enumerate(sorted(set(numbers))), lambda pair: pair[1] - pair[0])
    )
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in groups)


def rule_outcome(check: RuleCheck, words: Words) -> str:
    if not check.applies:
        return words("rule_exempt")
    key = "rule_fails" if check.failed else "rule_met"
    return words(key, failing=len(check.failures), cells=len(check.cells))


def rule_source(check: RuleCheck, words: Words) -> str:
    rule = check.rule
    return words("rule_from", source=rule.source, start=rule.start) if rule.start else rule.source


def failure_rows(check: RuleCheck, words: Words) -> list[list[str]]:
    """A row for each payment period and sex, in the order of FAILURE_HEADERS."""
    rows = []
    for (ppp, sex), group in groupby(check.failures, lambda failure: (failure.cell.option.key, failure.cell.sex)):
        failures = list(group)
        worst = max(failures, key=lambda failure: failure.shortfall)
        ages, years = runs(f.cell.age for f in failures), runs(year for f in failures for year in f.years)
        at = words("age_and_year", age=worst.cell.age, year=worst.worst_year)
        rows.append([ppp, words(sex), ages, years, figure(worst.shortfall), at])
    return rows


def rule_record(check: RuleCheck) -> Record:
    return {
        "rule": check.rule.name,
        "source": check.rule.source,
        "from": check.rule.start,
        "applies": check.applies,
        "passed": not check.failed,
        "failures": [
            cell_keys(f.cell) | {"years": list(f.years), "shortfall": f.shortfall, "worst_year": f.worst_year}
            for f in check.failures
        ],
    }
