"""The rows of a policy file that could not be used, as they stand in it, with their reasons."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from rate_cli.arrays import find_sorted
from rate_cli.portfolio.policy_file import PolicyFile
from rate_cli.reading.formats.arrow import distinct_cells, from_numpy, text_array


def rejected_rows(file: PolicyFile) -> Iterator[dict[str, Any]]:
    """Batches of columns. There is always one, so that a file with no rejects still gets its header."""
    reasons: dict[int, list[str]] = {}
    for reason, faulty in file.faults.kept:
        for line in faulty.tolist():
            reasons.setdefault(line, []).append(reason)
    names = file.records.every_column()
    titles = _distinct(["rejected_line", "rejected_because", *names.values()])
    no_text = text_array([])
    yield dict.fromkeys(titles, no_text) | {titles[0]: np.zeros(0, dtype=np.int64)}
    lines = np.array(sorted(reasons), dtype=np.int64)
    for batch in file.records.batches(list(names)) if reasons else ():
        rows = np.flatnonzero(find_sorted(lines, batch.lines)[1])
        if len(rows):
            why = text_array([" ".join(reasons[line]) for line in batch.lines[rows].tolist()])
            cells = (distinct_cells(batch.columns[name].take(from_numpy(rows))) for name in names)
            yield dict(zip(titles, [batch.lines[rows], why, *cells], strict=True))


def _distinct(titles: list[str]) -> list[str]:
    first = {title: index for index, title in reversed(list(enumerate(titles)))}
    return [title if first[title] == index else f"{title} ({index})" for index, title in enumerate(titles)]
