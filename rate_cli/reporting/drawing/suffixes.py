"""What the suffix of an output's name says that the file holds."""

import re
from collections.abc import Sequence
from pathlib import Path

from rate_cli.errors import InputError

# Any other suffix, such as .txt, .log or a date, says nothing about the content.
_KINDS_OF_FILE = re.compile(
    r"\.([ct]sv|jsonl?|xml|ya?ml|toml|parquet|xls[xmb]?|od[st]|html?|pdf|docx?|rtf|pptx?|png|jpe?g|gif|svg|zip|gz|7z)"
)


def names_a_kind(path: Path) -> bool:
    return bool(_KINDS_OF_FILE.fullmatch(path.suffix.lower()))


def require_suffix(path: Path, offered: Sequence[str], what: str) -> None:
    """Refuse a name which says that the file is of a kind that is not offered. `what` is, say, "a model"."""
    if names_a_kind(path) and path.suffix.lower() not in offered:
        choices = " or ".join(filter(None, [", ".join(offered[:-1]), offered[-1]]))
        raise InputError(str(path), f"{what} is not written as {path.suffix}", f"End the name in {choices}.")
