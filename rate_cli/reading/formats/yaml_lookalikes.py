"""Characters that look like YAML's own marks and are not. A Chinese keyboard types them, and web pages hold them."""

import re

from rate_cli.errors import InputError

# Each character has its name, and the fix.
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
# Where they are looked for. An odd indent is refused, since the spaces that it stands for decide what a key belongs to.
IN_AN_INDENT = f"^({_SPACE})"
IN_A_KEY = f"^([－–—＃])|[:-]({_SPACE})|([：，、［｛])|([\u200b\u2060\ufeff])"
IN_A_VALUE = f"^({_SPACE})+- |^-({_SPACE})|^([－–—]) |^([［｛]).*[］｝]$|^[a-z_]+(?:(：)|:({_SPACE}))"
# `[100，200]` would be one amount.
IN_AN_ITEM = "^[ -~‰％０-９]+([，、])[ -~‰％０-９，、\u3000]*$"
IN_A_LINE = f"^[ -]*({_SPACE}|[－–—＃])|:({_SPACE})|^[^:]*?(：)|([，、])\\s*\\w+:|([［］｛｝])|[{{,] *\\w+(：)"


def lookalike(pattern: str, text: str) -> tuple[str, str] | None:
    """Return the name of the first such character where the pattern looks, and the fix."""
    found = None if text.isascii() else re.search(pattern, text)
    return (_SPACES | _MARKS)[found[found.lastindex or 0]] if found else None


def mistyped(place: str, found: tuple[str, str]) -> InputError:
    return InputError(place, f"it has {found[0]}, which YAML takes for part of a word", found[1])
