"""Characters that look like YAML's own marks and are not. A Chinese keyboard types them, and web pages hold them."""

import re

_ONE_SPACE = "Replace each with an ordinary space."
_SPACES = {
    "\u3000": ("a full-width space", "Replace each with ordinary spaces: two in an indent, one elsewhere."),
    "\xa0": ("a non-breaking space", _ONE_SPACE),
    **dict.fromkeys(map(chr, (*range(0x2000, 0x200B), 0x202F, 0x205F)), ("a typographic space", _ONE_SPACE)),
    **dict.fromkeys("\u200b\u2060\ufeff", ("an invisible character", "Delete it, or retype the line.")),
}
_MARKS = {
    "：": ("a full-width colon", "Use an ordinary colon and a space."),
    **dict.fromkeys("，、", ("a full-width comma", "Use an ordinary comma and a space between items.")),
    **dict.fromkeys("［］｛｝", ("a full-width bracket", "Use ordinary brackets.")),
    **dict.fromkeys("－–—", ("a long dash", "Start a list's item with an ordinary hyphen and a space.")),
    "＃": ("a full-width #", "Start a comment with an ordinary #."),
}
_SPACE = f"[{''.join(_SPACES)}]"
_INDENT = f"^({_SPACE})"
_IN_A_KEY = f"^([－–—＃])|[:-]({_SPACE})|([：，、［｛])|([\u200b\u2060\ufeff])"
_IN_A_VALUE = f"^({_SPACE})+- |^-({_SPACE})|^([－–—]) |^([［｛]).*[］｝]$|^[a-z_]+(?:(：)|:({_SPACE}))"
_IN_AN_ITEM = "^[ -~‰％０-９]+([，、])[ -~‰％０-９，、\u3000]*$"
_IN_A_LINE = f"^[ -]*({_SPACE}|[－–—＃])|:({_SPACE})|^[^:]*?(：)|([，、])\\s*\\w+:|([［］｛｝])|[{{,] *\\w+(：)"

Finding = tuple[str, str] | None
"""What was found, and the fix."""


def _first(pattern: str, text: str) -> Finding:
    found = None if text.isascii() else re.search(pattern, text)
    return (_SPACES | _MARKS)[found[found.lastindex or 0]] if found else None


def in_indent(key: str) -> Finding:
    """It is not read as an indent: how many spaces it stands for decides what the key belongs to."""
    return _first(_INDENT, key)


def in_key(key: str) -> Finding:
    return _first(_IN_A_KEY, key)


def in_value(text: str) -> Finding:
    """For a value that was refused, and may have been meant as a list or a mapping."""
    return _first(_IN_A_VALUE, text)


def in_item(text: str) -> Finding:
    """`[100，200]` would be one amount."""
    return _first(_IN_AN_ITEM, text)


def in_line(line: str) -> Finding:
    return _first(_IN_A_LINE, re.sub(r"(^|\s)#.*", "", line[:2000]))
