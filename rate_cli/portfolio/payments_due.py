"""Guaranteed annuity payments and instalments that remain after a policy has ended."""

import numpy as np

from rate_cli.arrays import Floats, Ints
from rate_cli.portfolio.calendar import policy_years, whole_months
from rate_cli.portfolio.policies import Policies
from rate_cli.products.clauses import Benefit
from rate_cli.products.spec import Spec
from rate_cli.valuation.payments import delays, lasting
from rate_cli.valuation.reserves import Reserves

_STATUS_OF_EVENT = {"death": "death", "incidence": "disability", "maturity": "matured"}


def _statuses(benefit: Benefit) -> tuple[str, ...]:
    """Those after which the benefit may go on paying."""
    if not benefit.guaranteed:
        return ()
    if benefit.guaranteed_years:
        return ("death", "disability")
    ends_policy = benefit.event in ("death", "maturity") or benefit.terminates
    return (_STATUS_OF_EVENT[benefit.event],) if ends_policy and benefit.instalments > 1 else ()


def statuses_that_pay_on(spec: Spec) -> set[str]:
    return {status for benefit in spec.benefits for status in _statuses(benefit)}


def payments_due(reserves: Reserves, policies: Policies, unit: Ints, day: int) -> Floats:
    """Per unit, on `day`. A payment due on that very day is still to be made."""
    term = reserves.valuation.basis.cells.term[unit, 0]
    now, gone = policy_years(policies.issue_date, day)
    ended_in = policy_years(policies.issue_date, policies.termination_date)[0]
    ended_in = np.where(policies.has_status("matured"), term, ended_in)
    now_index, ended_index = (np.minimum(year, term) - 1 for year in (now, ended_in))
    rate = np.broadcast_to(reserves.rates, reserves.reserve.shape)[unit, now_index]
    since_claim, of_claim_year = policy_years(policies.termination_date, day)
    elapsed = since_claim - 1 + of_claim_year
    months = np.maximum(whole_months(policies.termination_date, day - 1), 0)
    total, on_illness = np.zeros((2, len(policies)))
    for payment in reserves.payments:
        paying = policies.has_status(*_statuses(payment.benefit)) & (ended_in <= term)
        if payment.guarantee is not None:
            rest = payment.worth(reserves.rates)[unit, now_index] * (now <= term) * payment.guarantee[unit, ended_index]
            total += paying * rest * (1 + rate) ** (gone - 1)
        elif payment.benefit.instalments > 1:
            # A claim is taken to have lasted until now, as the file does not say that it has ended.
            benefit = payment.benefit
            later = delays(benefit)[:, None]
            chance = lasting(benefit, later) / np.maximum(lasting(benefit, elapsed), 1e-300)
            unpaid = np.round(later * 12) > months
            rest = (unpaid * np.minimum(chance, 1) * (1 + rate) ** (elapsed - later)).sum(axis=0)
            worth = paying * payment.amount[unit, ended_index] * rest
            # The file does not say which illness ended the policy, so the dearest is taken.
            if payment.benefit.event == "incidence":
                on_illness = np.maximum(on_illness, worth)
            else:
                total += worth
    due: Floats = total + on_illness
    return due
