"""Rows that contradict their spec, or that the file says too little about to value. Each is a faulty row."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rate_cli.arrays import Flags, Ints
from rate_cli.errors import first_few
from rate_cli.portfolio.calendar import whole_months
from rate_cli.portfolio.holdings import Holdings
from rate_cli.portfolio.lookup import PolicyBlock
from rate_cli.portfolio.payments_due import statuses_that_pay_on
from rate_cli.portfolio.policies import is_given
from rate_cli.portfolio.premiums_paid import PremiumsPaid
from rate_cli.products.clauses import ANNUITY_KINDS
from rate_cli.reading.tables.further_columns import FurtherColumns
from rate_cli.valuation.bonuses import ADDITIONS, bonus_options


class BlockFault(NamedTuple):
    """`where` marks the policies of a block that have the fault."""

    cause: str
    fix: str
    where: Flags


def holding_faults(block: PolicyBlock, holdings: Holdings, paid: PremiumsPaid, day: int) -> Iterator[BlockFault]:
    """Yield the faults that make a policy's cover or its premiums unclear."""
    spec, policies = block.spec, block.policies
    yield BlockFault(
        f"the policy is converted, but the spec of {spec.name} buys no cover with what it had paid",
        "For reduced paid-up, give converted_sum_assured. Otherwise correct the status, the date or the spec.",
        holdings.nothing_bought,
    )
    if paid.in_instalments.any() and not spec.renews_to:
        yield BlockFault(
            "the payment period is one year and the payment_mode is shorter, so the premium may or may not be paid",
            "For a single premium, give the payment_mode as single. For instalments, give paid_to_date.",
            paid.in_instalments & (block.priced.cells.term[block.unit, 0] > 1),
        )
    if policies.additions.any():
        yield BlockFault(
            "the policy has additions, but has not completed the first year that could earn them",
            "An extract belongs to one date. Give that date as --as-of, or correct the additions.",
            (policies.additions > 0) & (_years_completed(block, day) < 1),
        )


def faults_after_cover(block: PolicyBlock, holdings: Holdings, has_run_out: Flags) -> Iterator[BlockFault]:
    """Yield the faults of policies whose cover has run out, and that may still be owed something."""
    if not has_run_out.any():
        return
    spec, extended = block.spec, block.policies.has_status("extended_term")
    if "matured" in statuses_that_pay_on(spec):
        yield BlockFault(
            f"the policy is past its term, and {spec.name} pays its maturity benefit in instalments",
            "Give its status as matured, with the date, and any converted_sum_assured.",
            has_run_out & ~extended,
        )
    if spec.kind in ANNUITY_KINDS:
        yield BlockFault(
            "the extended term has run out, but the policy may still be owed an annuity",
            "If it is, give its status as paid_up, with its converted_sum_assured. If not, give it as matured.",
            has_run_out & extended & (holdings.endowment > 0),
        )


def may_have_additions(block: PolicyBlock, among: Flags, day: int) -> bool:
    """Return whether the file gives no additions, though the spec's bonus could have bought some for these policies."""
    bonus, cells = block.spec.bonus, block.priced.cells
    if bonus is None or is_given(block.policies.additions):
        return False
    buys = bonus_options(bonus, cells) == ADDITIONS
    first_year = np.where(buys.any(axis=1), buys.argmax(axis=1) + 1, np.inf)
    return bool((among & (_years_completed(block, day) >= first_year[block.unit])).any())


def require_additions(further: FurtherColumns, products: set[str]) -> None:
    """Refuse the file if any product `may_have_additions`, unless the user has said that there are none."""
    if products:
        why = f"policies of {first_few(sorted(products))} have had time to earn additions"
        further.require("additions", why, "there are no additions")


def _years_completed(block: PolicyBlock, day: int) -> Ints:
    return whole_months(block.policies.issue_date, day) // 12
