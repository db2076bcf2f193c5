"""Which of a file's scenarios count in CTE65. The rule reports a best estimate and others, but does not count them."""

import re
from collections import Counter
from collections.abc import Sequence

from rate_cli.cashflow.scenarios import REGULATORS_COUNT
from rate_cli.errors import InputError, first_few, quoted
from rate_cli.units import parse_whole

_FULL_SET = 1009
_MOST_EXTRAS = 10
_NUMBER = re.compile(r"\d{1,18}")


def _numbered(names: Sequence[str]) -> dict[int, tuple[int, ...]]:
    """Return the numbers in each name of the main set, by position. There are none if the file has no such set.

    The main set is the plain numbers. Without those, it is the names that most scenarios have, such as S1 and S2.
    """
    forms = [_NUMBER.sub("0", name.casefold()) for name in names]
    counts = Counter(forms)
    usual, count = counts.most_common(1)[0]
    if counts["0"] > 1:
        usual = "0"
    elif count * 2 <= len(names) or "0" not in usual:
        return {}
    return {at: tuple(map(int, _NUMBER.findall(names[at]))) for at, form in enumerate(forms) if form == usual}


def counted_first(names: Sequence[str], count: int | None, file: str) -> tuple[list[int], int]:
    """Return the scenarios' positions with the named ones last, and how many count. `count` is the user's."""
    numbers = _numbered(names)
    main = list(numbers or range(len(names)))
    named = sorted(set(range(len(names))) - set(main))
    if count is None and (len(names) == _FULL_SET or REGULATORS_COUNT < len(main) < 1.1 * REGULATORS_COUNT):
        cause = f"it has {len(names):,} scenarios, of which the rule counts {REGULATORS_COUNT:,}"
        fix = f"Put those first, and give --count {REGULATORS_COUNT}."
        raise InputError(file, cause, fix if named else f"{fix} To count them all, give --count {len(main)}.")
    counted = len(main) if count is None else parse_whole(count, "--count", 1, len(names))
    if counted > len(main):
        listed = first_few(quoted(names[at]) for at in named)
        cause = f"it has {len(main):,} numbered scenarios, and a named one does not count in CTE65: {listed}"
        raise InputError(file, cause, f"Give --count {len(main)}, or number those like the rest.")
    in_order = list(numbers.values())
    if in_order[counted:] and max(in_order[:counted]) > min(in_order[counted:]):
        cause = f"its first {counted:,} scenarios are not those with the lowest numbers, so either could be meant"
        raise InputError(file, cause, "Sort the file by the scenarios' numbers, or number them in the file's order.")
    # A set from 0 to 1,000 has one too many. So has any set from 0 that is a few longer than the count.
    has_extra = 0 < len(main) - counted <= _MOST_EXTRAS or (len(main) > 1 and len(main) % 10 == 1)
    zero = next((at for at in numbers if not any(numbers[at])), None)
    if zero is not None and has_extra and not (count and counted == len(main)):
        cause = f"scenario {quoted(names[zero])} could be a best estimate, which does not count in CTE65"
        otherwise = "number the scenarios from 1" if count else f"give --count {len(main)}"
        raise InputError(file, cause, f"If it is, give it a name like `best estimate`. If not, {otherwise}.")
    return [*main, *named], counted
