"""Augmented Dickey-Fuller tests, and the order of integration that they point to."""

from dataclasses import dataclass

import numpy as np
from statsmodels.tsa.stattools import adfuller

from rate_cli.arrays import Floats

SIGNIFICANCE = 0.05
_FORMS = {"none": "n", "constant": "c", "trend": "ct"}


@dataclass(frozen=True)
class AdfTest:
    series: str
    differenced: bool
    form: str
    statistic: float
    p_value: float
    lags: int


def adf_tests(name: str, values: Floats) -> list[AdfTest]:
    """On levels and on differences, in three forms, with lags by BIC."""
    tests = []
    for differenced, series in ((False, values), (True, np.diff(values))):
        for form, code in _FORMS.items():
            found = adfuller(
                series, maxlag=min(4, len(series) // 8), regression=code, autolag="BIC", result_object=True
            )
            tests.append(AdfTest(name, differenced, form, float(found.statistic), float(found.pvalue), int(found.lags)))
    return tests


def integration_order(tests: list[AdfTest]) -> int:
    """0 if the levels are stationary around a constant; 1 if the differences are, in any form; else 2."""
    rejected = [test for test in tests if test.p_value < SIGNIFICANCE]
    if any(not test.differenced and test.form == "constant" for test in rejected):
        return 0
    return 1 if any(test.differenced for test in rejected) else 2
