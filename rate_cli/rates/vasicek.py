"""The long-run short rate b of dr = a (b - r) dt + sigma dz, from monthly means."""

from dataclasses import dataclass
from math import fsum, log, sqrt

from rate_cli.rates.averages import month_name
from rate_cli.rates.borrowing import NotInDataError

HIGHEST_LONG_RUN_RATE = 0.15
_FEWEST_PAIRS = 12
NO_FIT = "Give a longer history (more files, an earlier --fit-from, or --series short_proxy=FILE), or --set b=."


@dataclass(frozen=True)
class VasicekFit:
    a: float
    b: float
    sigma: float
    phi: float
    b_standard_error: float
    first_month: str
    last_month: str
    pairs: int


def fit_vasicek(monthly: dict[int, float], place: str) -> VasicekFit:
    """Point 1, note 1(1): b (長期均衡利率). The text names the model, but no method or sample.

    Regress each month on the one before. Months either side of a gap are not paired.
    """
    months = sorted(month for month in monthly if month + 1 in monthly)
    count = len(months)
    if count < _FEWEST_PAIRS:
        raise NotInDataError(place, f"{count} pairs of consecutive months are too few to fit b", NO_FIT)
    before, after = [monthly[m] for m in months], [monthly[m + 1] for m in months]
    sample = f"{month_name(months[0])} to {month_name(months[-1] + 1)}"
    if min(before) == max(before):
        raise NotInDataError(place, f"the short rate is constant from {sample}, so it shows no mean reversion", NO_FIT)
    mean_before, mean_after = fsum(before) / count, fsum(after) / count
    spread = fsum((r - mean_before) ** 2 for r in before)
    phi = fsum((r - mean_before) * (s - mean_after) for r, s in zip(before, after, strict=True)) / spread
    if not 0 < round(phi, 12) < 1:
        raise NotInDataError(place, f"the short rate from {sample} shows no mean reversion (phi = {phi:.4f})", NO_FIT)
    c = mean_after - phi * mean_before
    b = c / (1 - phi)
    if not 0 <= b <= HIGHEST_LONG_RUN_RATE:
        raise NotInDataError(place, f"the sample from {sample} shows no long-run rate (b would be {b:.2%})", NO_FIT)
    squares = fsum((s - c - phi * r) ** 2 for r, s in zip(before, after, strict=True))
    a = -12 * log(phi)
    # The delta method on b = c / (1 - phi), with the regression's usual covariance.
    b_variance = squares / (count - 2) * (1 / count + (b - mean_before) ** 2 / spread) / (1 - phi) ** 2
    return VasicekFit(
        a=a,
        b=b,
        sigma=sqrt(squares / count * 2 * a / (1 - phi**2)),
        phi=phi,
        b_standard_error=sqrt(b_variance),
        first_month=month_name(months[0]),
        last_month=month_name(months[-1] + 1),
        pairs=count,
    )
