"""The array types that the calculations pass around, and two ways of searching them."""

from collections.abc import Iterable
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


def find_sorted(keys: NDArray[Any], wanted: NDArray[Any]) -> tuple[Ints, Flags]:
    """Where each wanted value is among sorted keys, and whether it is there at all. Every index is valid."""
    at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return at, keys[at] == wanted


def groups_of_equals(keys: NDArray[Any]) -> list[Ints]:
    """The indices of each distinct key, in order of key and then of index."""
    order = np.argsort(keys, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if len(keys) else []


def added(arrays: Iterable[Floats]) -> Floats:
    """Of one or more. A single array comes back as it is."""
    total: Floats = reduce(np.add, arrays)
    return total
