"""A spot curve: yearly compounding, with constant forward rates between its tenors and after the last."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.notices import Notice


@dataclass(frozen=True)
class Curve:
    """`tenors` are in years, and rise."""

    tenors: Floats
    rates: Floats
    path: Path | None = None
    notices: tuple[Notice, ...] = ()

    def discount(self, years: Floats) -> Floats:
        tenors = np.insert(self.tenors, 0, 0)
        logs = np.insert(self.tenors * np.log1p(self.rates), 0, 0)
        last_forward = (logs[-1] - logs[-2]) / (tenors[-1] - tenors[-2])
        factors: Floats = np.exp(-np.interp(years, tenors, logs) - last_forward * np.maximum(years - tenors[-1], 0))
        return factors
