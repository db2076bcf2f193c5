"""`check`: a line for each spec."""

from rate_cli.reporting.screen import BAD, GOOD, NOTICE, Screen
from rate_cli.reporting.view import Record, View
from rate_cli.valuation.checking import SpecChecks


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
            }
            for check in checks.specs
        ]

    def draw(screen: Screen) -> None:
        for check in checks.specs:
            if check.error:
                screen.say(str(check.path), BAD, bullet="FAILED  ")
            else:
                style = NOTICE if check.warnings else GOOD
                screen.say(f"{check.path}: {check.product}, {check.cells} cells", style, bullet="ok      ")

    return View(
        lambda: {"specs": records()},
        lambda: (record | {"warnings": " ".join(record["warnings"])} for record in records()),
        draw,
        [warning for check in checks.specs for warning in check.warnings],
    )
