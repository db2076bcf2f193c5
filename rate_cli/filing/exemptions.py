"""Which products are outside the lapse review, and outside the D1 - D2 test."""

from rate_cli.filing.protection import protection_of
from rate_cli.products.clauses import OWN_RESERVE_RULE_KINDS
from rate_cli.products.spec import Spec

FIRST_TESTED_DESIGN = 2018  # Point 3(3): ROC 107.


def review_exemption(spec: Spec) -> str | None:
    """Return why point 6(2) leaves the product out of the lapse review, or None if the review applies."""
    if protection_of(spec).applies:
        return "specified_protection"
    if spec.renews_to:
        return "renewed_yearly"
    return spec.kind if spec.kind in OWN_RESERVE_RULE_KINDS else None


def duration_test_exemption(spec: Spec) -> str | None:
    """Return why point 3(3) leaves the product out of the D1 - D2 test, or None if the test applies."""
    is_old = spec.designed is not None and spec.designed < FIRST_TESTED_DESIGN
    return review_exemption(spec) or ("designed_before_2018" if is_old else None)
