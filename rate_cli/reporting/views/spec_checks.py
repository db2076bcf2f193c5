"""`check`: a line for each spec, and where it fails a filing rule."""

from collections.abc import Iterable
from itertools import groupby

from rate_cli.filing.checking import SpecChecks
from rate_cli.filing.rule_checks import RuleCheck
from rate_cli.reporting.description import (
    GAP,
    Column,
    Parts,
    Record,
    Records,
    Table,
    Text,
    View,
    number,
    text,
)
from rate_cli.reporting.views.records import (
    cell_keys,
)
from rate_cli.reporting.wording.words import Words


def _runs(numbers: Iterable[int]) -> str:
    """Like `1-3, 7`."""
    groups = (
        [n for _, n in run] for _, run in groupby(enumerate(sorted(set(numbers))), lambda pair: pair[1] - pair[0])
    )
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in groups)


def rule_outcome(check: RuleCheck, words: Words) -> str:
    if not check.applies:
        return words("rule_not_for_renewals" if check.cells.spec.renews_to else "rule_exempt")
    key = "rule_fails" if check.failed else "rule_met"
    return words(key, failing=len(check.failures), cells=len(check.cells))


def rule_source(check: RuleCheck, words: Words) -> str:
    rule = check.rule
    return words("rule_from", source=rule.source, start=rule.start) if rule.start else rule.source


def failures_table(check: RuleCheck, words: Words) -> Table:
    """A row for each payment period and sex."""
    rows = []
    for (ppp, sex), group in groupby(check.failures, lambda failure: (failure.cell.option.key, failure.cell.sex)):
        failures = list(group)
        worst = max(failures, key=lambda failure: failure.shortfall)
        ages, years = _runs(f.cell.age for f in failures), _runs(year for f in failures for year in f.years)
        at = words("age_and_year", age=worst.cell.age, year=worst.worst_year)
        rows.append((ppp, words(sex), ages, years, worst.shortfall, at))
    keys = [text(words(key)) for key in ("ppp", "sex", "issue_ages", "policy_years")]
    return Table([*keys, number(words("largest_shortfall")), Column(words("worst_at"))], rows)


def _rule_record(check: RuleCheck) -> Record:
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


def view(checks: SpecChecks) -> View:
    def records() -> list[Record]:
        return [
            {
                "file": str(check.path),
                "product": check.product,
                "ok": check.error is None,
                "cells": check.cells,
                "error": check.error and str(check.error),
                "warnings": list(map(str, check.warnings)),
                "rules_passed": None if check.error else not check.fails_a_rule,
            }
            for check in checks.specs
        ]

    def parts() -> Parts:
        for check in checks.specs:
            if check.error:
                yield Text(str(check.path), "bad", "FAILED  ")
            else:
                line = f"{check.path}: {check.product}, {check.cells} cells"
                yield Text(
                    line, "notice" if check.warnings else "good", "RULE    " if check.fails_a_rule else "ok      "
                )
            if check.rules and check.rules[0].cells.spec.renews_to:
                yield Text(Words("en")("renewals_have_no_rules"), "faint", " " * 8)
            for rule in (rule for rule in check.rules if rule.failed):
                words = Words("en")
                yield GAP
                yield Text(f"{words(f'rule_{rule.rule.name}')}: {rule_outcome(rule, words)}", "bad")
                yield f"Source: {rule_source(rule, words)}"
                yield failures_table(rule, words)

    def document() -> Record:
        rules = ([_rule_record(rule) for rule in check.rules] for check in checks.specs)
        return {"specs": [record | {"rules": found} for record, found in zip(records(), rules, strict=True)]}

    return View(
        "Check of specs",
        parts,
        document,
        Records(lambda: (record | {"warnings": " ".join(record["warnings"])} for record in records())),
        [warning for check in checks.specs for warning in check.warnings],
    )
