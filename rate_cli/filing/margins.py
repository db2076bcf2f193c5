"""How close a product is to another rate."""

from dataclasses import dataclass

import numpy as np

from rate_cli.errors import InputError
from rate_cli.filing.durations import D1_D2_LIMIT, d1_flows, d2_flows, governing_duration
from rate_cli.filing.product_filing import Filing, OptionDurations
from rate_cli.filing.product_rate import ProductRate
from rate_cli.rates.bisection import last_true
from rate_cli.rates.buckets import BUCKET_EDGES, BUCKETS, bucket_of
from rate_cli.rates.editions import Edition
from rate_cli.valuation.pricing import price

LARGEST_MULTIPLE = 20
_UPWARD = np.geomspace(1, LARGEST_MULTIPLE, 241)[1:].tolist()
_DOWNWARD = np.linspace(1, 0, 101)[1:].tolist()


@dataclass(frozen=True)
class LapseTrigger:
    """The multiple of the filed lapse rates at which the rate becomes another."""

    multiple: float
    rate: ProductRate


@dataclass(frozen=True)
class Margin:
    """In years, None where there is no such edge. `to_limit` is 10 - (D1 - D2), negative once past it."""

    to_lower_bucket: float | None
    to_upper_bucket: float | None
    to_limit: float | None
    more_lapses: LapseTrigger | None
    fewer_lapses: LapseTrigger | None


def margin_of(filing: Filing, durations: OptionDurations, edition: Edition) -> Margin:
    spec, bucket, exempt = filing.spec, durations.bucket, filing.exemption is not None
    rates = [filing.rate(durations.option, edition, each) for each in range(len(BUCKETS))]
    same = [rate.every_rate == rates[bucket].every_rate for rate in rates]

    def bucket_at(multiple: float) -> int:
        d1 = durations.d1
        if spec.lapse_in_pricing:
            repriced = price(filing.priced.cells, multiple)
            d1 = d1_flows(repriced).mean_duration(durations.rows)
            flows = d2_flows(repriced)
        else:
            flows = d2_flows(filing.priced, multiple)
        d, _ = governing_duration(d1, flows.mean_duration(durations.rows), exempt)
        return bucket_of(d)

    def trigger(multiples: list[float]) -> LapseTrigger | None:
        """Scan, then bisect: D jumps where D1 - D2 passes 10, so bisection alone could miss the nearest change."""
        if all(same) or (exempt and not spec.lapse_in_pricing):
            return None
        for before, multiple in zip([1.0, *multiples], multiples, strict=False):
            if spec.lapse_in_pricing and filing.priced.projection.filed_lapse.max() * multiple >= 1:
                break  # Everyone would lapse, and nothing would be left to price.
            try:
                reached = bucket_at(multiple)
            except InputError:
                break  # So few would stay that no premium could be found.
            if not same[reached]:
                edge = last_true(lambda trial: same[bucket_at(trial)], before, multiple)
                return LapseTrigger(edge, rates[bucket_at(edge + (multiple - before) * 1e-6)])
        return None

    return Margin(
        to_lower_bucket=durations.d - BUCKET_EDGES[bucket - 1] if bucket else None,
        to_upper_bucket=BUCKET_EDGES[bucket] - durations.d if bucket < len(BUCKET_EDGES) else None,
        to_limit=None if exempt else D1_D2_LIMIT - (durations.d1 - durations.d2),
        more_lapses=trigger(_UPWARD),
        fewer_lapses=trigger(_DOWNWARD),
    )
