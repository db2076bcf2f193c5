"""A spot curve: yearly compounding, with constant forward rates between its tenors and after the last."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.notices import Notice

_FAR_FROM_SPOT = 0.02


@dataclass(frozen=True)
class Curve:
    """`tenors` are in years, and rise."""

    tenors: Floats
    rates: Floats
    path: Path | None = None
    notices: tuple[Notice, ...] = ()

    @property
    def last_forward(self) -> float:
        """The yearly rate between the last two tenors, which holds after the last."""
        last = self.tenors[-1]
        return float(self.discount(np.array([last]))[0] / self.discount(np.array([last + 1]))[0] - 1)

    def doubts(self, years: int) -> list[Notice]:
        """For flows that run so many years. Two close tenors can set a wild rate for decades."""
        last, spot, forward = self.tenors[-1], self.rates[-1], self.last_forward
        if years <= last or (abs(forward - spot) <= _FAR_FROM_SPOT and (forward >= 0 or spot < 0)):
            return []
        wording = (
            "{path}: its last two tenors set a forward rate of {forward:z.2%} for the {years:.0f} years after"
            " {tenor:g}, where the spot rate is {spot:z.2%}. Add longer tenors, or correct the last two."
        )
        facts = {"forward": forward, "years": years - float(last), "tenor": float(last), "spot": float(spot)}
        return [Notice("curve_tail", wording, path=self.path, **facts)]

    def discount(self, years: Floats) -> Floats:
        tenors = np.insert(self.tenors, 0, 0)
        logs = np.insert(self.tenors * np.log1p(self.rates), 0, 0)
        last_forward = (logs[-1] - logs[-2]) / (tenors[-1] - tenors[-2])
        factors: Floats = np.exp(-np.interp(years, tenors, logs) - last_forward * np.maximum(years - tenors[-1], 0))
        return factors
