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


def _rule_record(check: RuleCheck, *, is_undecided: bool) -> Record:
    passed = False if check.failed else None if is_undecided and check.applies else True
    return {
        "rule": check.rule.name,
        "source": check.rule.source,
        "from": check.rule.start,
        "applies": check.applies,
        "point": check.rule.point,
        "unit": check.rule.unit,
        "about": list(check.about),
        "sums_assured": list(check.sizes),
        **({"needed": check.for_actuary} if check.is_question else {"passed": passed}),
        "cells" if check.is_question else "failures": [
            cell_keys(f.cell) | {"years": list(f.years), "shortfall": f.shortfall, "worst_year": f.worst_year}
            for f in check.failures
        ],
    }


def _points_for_actuary(check: SpecCheck) -> str:
    return "; ".join(f"{each.rule.point or each.rule.name}: {each.rule.finding}" for each in check.for_actuary)


def _is_undecided(check: SpecCheck) -> bool:
    return any(warning.bars_pass for warning in check.warnings)


def _label(check: SpecCheck) -> str:
    if check.fails_a_rule:
        return "RULE"
    return "NO PASS" if _is_undecided(check) else "ACTUARY" if check.for_actuary else "ok"


def _checklist_line(check: SpecCheck) -> Parts:
    open_points = {each.rule.point for each in check.rules if each.found.any()}
    met = dict.fromkeys(each.rule.point for each in check.rules if each.applies and each.rule.point not in open_points)
    if (points := "; ".join(filter(None, met))) and not _is_undecided(check):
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
                "rules_passed": check.rules_passed,
                "points_for_actuary": _points_for_actuary(check),
            }
            for check in checks.specs
        ]

    def parts() -> Parts:
        for check in checks.specs:
            if check.error:
                yield Text(str(check.path), "bad", "FAILED  ")
            else:
                line = f"{check.path}: {check.product}, {check.cells} cells"
                yield Text(line, "notice" if check.warnings else "good", _label(check).ljust(8))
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
            listed: Record = {"rules": [], "for_actuary": []}
            for rule in check.rules:
                key = "for_actuary" if rule.is_question else "rules"
                listed[key].append(_rule_record(rule, is_undecided=_is_undecided(check)))
            specs.append(record | listed)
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
