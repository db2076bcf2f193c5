"""The keys by which a schedule is looked up, as whole numbers."""

from rate_cli.reading.tables.vocabulary import FOR_LIFE, parse_ppp

KEY_RADIX = 2048
TO_AGE_CODE, FOR_LIFE_CODE = 1000, 2000
KEYS = ("sex", "age", "issue_age", "ppp", "term", "t")
COUNT_FROM_ONE = "Policy years count from 1. If yours count from 0, add 1 to each. If not, leave year 0 out."


def ppp_code(label: str) -> int:
    """Years as they are, and `to_65` as 1065."""
    if label == FOR_LIFE:
        return FOR_LIFE_CODE
    return TO_AGE_CODE + int(label[3:]) if label.startswith("to_") else int(label)


def parse_ppp_code(cell: str, place: str) -> int:
    return ppp_code(parse_ppp(cell, place))


def ppp_of_code(code: int) -> str:
    if code == FOR_LIFE_CODE:
        return FOR_LIFE
    return f"to_{code - TO_AGE_CODE}" if code >= TO_AGE_CODE else str(code)
