"""`check`: a line for each spec, and where it fails a filing rule."""

from rate_cli.filing.checking import SpecCheck, SpecChecks
from rate_cli.filing.rule_checks import RuleCheck
from rate_cli.products.filing_rules import new_product_rules
from rate_cli.reporting.description import (
    GAP,
    Parts,
    Record,
    Records,
    Text,
    View,
)
from rate_cli.reporting.views.filing_rules import findings, not_approval
from rate_cli.reporting.views.records import (
    cell_keys,
)
from rate_cli.reporting.wording.words import Words


def _rule_record(check: RuleCheck) -> Record:
    return {
        "rule": check.rule.name,
        "source": check.rule.source,
        "from": check.rule.start,
        "applies": check.applies,
        "point": check.rule.point,
        "unit": check.rule.unit,
        "about": list(check.about),
        "sums_assured": list(check.sizes),
        **({"needed": check.for_actuary} if check.rule.for_actuary else {"passed": not check.failed}),
        "cells" if check.rule.for_actuary else "failures": [
            cell_keys(f.cell) | {"years": list(f.years), "shortfall": f.shortfall, "worst_year": f.worst_year}
            for f in check.failures
        ],
    }


def _points_for_actuary(check: SpecCheck) -> str:
    return "; ".join(f"{each.rule.point}: {each.rule.finding}" for each in check.rules if each.for_actuary)


def _checklist_line(check: SpecCheck) -> Parts:
    open_points = {each.rule.point for each in check.rules if each.found.any()}
    met = dict.fromkeys(each.rule.point for each in check.rules if each.applies and each.rule.point not in open_points)
    if points := "; ".join(filter(None, met)):
        yield Text(f"Points met: {points}.", "faint", " " * 8)


def view(checks: SpecChecks) -> View:
    words = Words("en")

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
            | ({"points_for_actuary": _points_for_actuary(check)} if checks.new_product else {})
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
                yield Text(words("renewals_have_no_rules"), "faint", " " * 8)
            yield from _checklist_line(check)
            yield from findings(check.rules, words)
        if checks.new_product:
            yield GAP
            yield not_approval(words)

    def document() -> Record:
        specs = []
        for record, check in zip(records(), checks.specs, strict=True):
            rules = [_rule_record(rule) for rule in check.rules if not rule.rule.for_actuary]
            asked = [_rule_record(rule) for rule in check.rules if rule.rule.for_actuary]
            specs.append(record | {"rules": rules} | ({"for_actuary": asked} if checks.new_product else {}))
        if not checks.new_product:
            return {"specs": specs}
        source, as_of, not_tested, _ = new_product_rules()
        scope = {"source": source, "as_of": as_of, "not_tested": list(not_tested), "note": not_approval(words)}
        return {"specs": specs, "new_product": scope}

    return View(
        "Check of specs",
        parts,
        document,
        Records(lambda: (record | {"warnings": " ".join(record["warnings"])} for record in records())),
        [warning for check in checks.specs for warning in check.warnings],
    ).judged(checks.verdict)
