"""What an error can tell a user about the keys of one kind of YAML file."""

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from rate_cli.errors import nearest, suggest
from rate_cli.units import plain

_SURELY_MISSPELT = 0.8


class KeyGuide(NamedTuple):
    """`forms` has an example of each key's value, by the key or by `parent.key`.

    `other_names` has words that people write for a key, with spaces between them. They are not accepted, but the error
    names the right key. `advice` ends the list of faults.
    """

    forms: Mapping[str, str]
    other_names: Mapping[str, str]
    advice: str

    def example(self, path: str) -> str:
        """Return a line to copy for the key at this path, such as `benefits[2].amount`, or else for its parent."""
        keys = re.sub(r"\[\d+\]", "", path).split(".")
        while keys:
            if form := self.forms.get(".".join(keys[-2:])) or self.forms.get(keys[-1]):
                return f"`{keys[-1]}: {form}`"
            keys.pop()
        return ""

    def meant(self, key: str, allowed: Collection[str]) -> str | None:
        """Return the allowed key that an unknown key surely stands for."""
        word = re.sub(r"[ -]", "_", plain(key).casefold())
        named = (each for each in allowed if word in self.other_names.get(each, "").split())
        return next(named, None) or nearest(word, allowed, _SURELY_MISSPELT)

    def fix_for_unknown(self, key: str, allowed: Collection[str], value: str | None) -> str:
        """Return the advice for an unknown key.

        The line to copy has the user's own `value`, where that is short, since an example would change the meaning.
        """
        if meant := self.meant(key, allowed):
            return f"Did you mean '{meant}'? Then write `{meant}: {value or '...'}`"
        for parent in allowed:
            inner = [name.partition(".")[2] for name in self.forms if name.startswith(f"{parent}.")]
            if meant := self.meant(key, inner):
                return f"Move it under `{parent}:`, as `{meant}: {value or '...'}`"
        return suggest(key, allowed)


NO_GUIDE = KeyGuide({}, {}, "")
