"""A spot curve: yearly compounding, with constant forward rates between its tenors and after the last."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from rate_cli.arrays import Floats
from rate_cli.notices import Notice

_FAR_FROM_SPOT = 0.02
_BEYOND_ANY_POLICY = 1000


@dataclass(frozen=True)
class Curve:
    """`tenors` are in years, and rise.

    `converted_from` says what the file holds, if that is not yearly spot rates: continuous, par or half_yearly_par.
    """

    tenors: Floats
    rates: Floats
    path: Path | None = None
    notices: tuple[Notice, ...] = ()
    converted_from: str | None = None

    @property
    def last_forward(self) -> float:
        """The yearly rate between the last two tenors, which holds after the last."""
        last = self.tenors[-1]
        return float(self.discount(np.array([last]))[0] / self.discount(np.array([last + 1]))[0] - 1)

    @property
    def with_last_spot_held(self) -> "Curve":
        """The same curve, but that its last spot rate holds after the last tenor."""
        tenors, rates = np.append(self.tenors, _BEYOND_ANY_POLICY), np.append(self.rates, self.rates[-1])
        return replace(self, tenors=tenors, rates=rates)

    @property
    def _tail(self) -> dict[str, object]:
        tenor, spot = float(self.tenors[-1]), float(self.rates[-1])
        return {"path": self.path, "forward": self.last_forward, "tenor": tenor, "spot": spot}

    def doubts(self, years: int) -> list[Notice]:
        """Warn of a wild rate after the last tenor, for flows that run so many years. Two close tenors can set one."""
        last, spot, forward = self.tenors[-1], self.rates[-1], self.last_forward
        if years <= last or (abs(forward - spot) <= _FAR_FROM_SPOT and (forward >= 0 or spot < 0)):
            return []
        return [Notice("curve_tail", years=years - float(last), **self._tail)]

    def decides_verdict(self, where: str, years: int) -> Notice:
        """Return the warning that the rates after the last tenor decide whether there is a loss."""
        return Notice("verdict_rests_on_tail", where=where, years=years, **self._tail)

    def discount(self, years: Floats) -> Floats:
        tenors = np.insert(self.tenors, 0, 0)
        logs = np.insert(self.tenors * np.log1p(self.rates), 0, 0)
        last_forward = (logs[-1] - logs[-2]) / (tenors[-1] - tenors[-2])
        factors: Floats = np.exp(-np.interp(years, tenors, logs) - last_forward * np.maximum(years - tenors[-1], 0))
        return factors
