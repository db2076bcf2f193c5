"""`check`: a line for each spec, and where it fails a filing rule."""

from rate_cli.filing.checking import SpecChecks
from rate_cli.reporting.printing.screen import BAD, GOOD, NOTICE, Screen
from rate_cli.reporting.printing.view import Record, View
from rate_cli.reporting.wording import rule_findings
from rate_cli.reporting.wording.words import Words


def view(checks: SpecChecks) -> View:
    def records() -> list[Record]:
        return [
            {
                "file": str(check.path),
                "product": check.product,
                "ok": check.error is None,
                "cells": check.cells,
                "error": check.error and str(check.error),
                "warnings": list(check.warnings),
                "rules_passed": None if check.error else not check.fails_a_rule,
            }
            for check in checks.specs
        ]

    def draw(screen: Screen) -> None:
        for check in checks.specs:
            if check.error:
                screen.say(str(check.path), BAD, bullet="FAILED  ")
            else:
                style = NOTICE if check.warnings else GOOD
                screen.say(
                    f"{check.path}: {check.product}, {check.cells} cells",
                    style,
                    bullet="RULE    " if check.fails_a_rule else "ok      ",
                )
            for rule in (rule for rule in check.rules if rule.failed):
                words = Words("en")
                screen.gap()
                screen.say(f"{words(f'rule_{rule.rule.name}')}: {rule_findings.rule_outcome(rule, words)}", BAD)
                screen.say(f"Source: {rule_findings.rule_source(rule, words)}")
                headers = [words(key) for key in rule_findings.FAILURE_HEADERS]
                screen.table(headers, rule_findings.failure_rows(rule, words), text=(0, 1, 2, 3))

    def document() -> Record:
        rules = ([rule_findings.rule_record(rule) for rule in check.rules] for check in checks.specs)
        return {"specs": [record | {"rules": found} for record, found in zip(records(), rules, strict=True)]}

    return View(
        document,
        lambda: (record | {"warnings": " ".join(record["warnings"])} for record in records()),
        draw,
        [warning for check in checks.specs for warning in check.warnings],
    )
