"""What an error can tell a user about the keys of one kind of YAML file."""

import re
from collections.abc import Collection, Mapping
from types import MappingProxyType
from typing import NamedTuple

from rate_cli.errors import nearest
from rate_cli.units import plain

_SURELY_MISSPELT = 0.8


class KeyGuide(NamedTuple):
    """`forms` has an example of each key's value, by the key or by `parent.key`.

    `other_names` has words that people write for a key or for a choice, with spaces between them. They are not
    accepted, but the error names the right word. `hints` has the advice for a key that has no counterpart, by a pattern
    of such keys. `advice` ends the list of faults.
    """

    forms: Mapping[str, str]
    other_names: Mapping[str, str]
    advice: str
    hints: Mapping[str, str] = MappingProxyType({})

    def example(self, path: str) -> str:
        """Return a line to copy for the key at this path, such as `benefits[2].amount`, or else for its parent."""
        keys = re.sub(r"\[\d+\]", "", path).split(".")
        while keys:
            if form := self.forms.get(".".join(keys[-2:])) or self.forms.get(keys[-1]):
                return f"`{keys[-1]}: {form}`"
            keys.pop()
        return ""

    def hint(self, key: str) -> str | None:
        return next((hint for pattern, hint in self.hints.items() if re.search(pattern, _tidied(key))), None)

    def meant(self, word: str, allowed: Collection[str]) -> str | None:
        """Return the allowed word that an unknown one surely stands for."""
        named = (each for each in allowed if _tidied(word) in self.other_names.get(each, "").split())
        return next(named, None) or nearest(_tidied(word), allowed, _SURELY_MISSPELT)

    def home(self, key: str, allowed: Collection[str]) -> tuple[str, str] | None:
        """Return the allowed section that an unknown key belongs in, with the key's name there."""
        for parent in dict.fromkeys(name.partition(".")[0] for name in self.forms):
            inner = [name.partition(".")[2] for name in self.forms if name.startswith(f"{parent}.")]
            is_a_section = parent in allowed and self.forms.get(parent, "").startswith("{")
            if is_a_section and (meant := self.meant(key, inner)):
                return parent, meant
        return None


def _tidied(word: str) -> str:
    return re.sub(r"[ -]", "_", plain(word).casefold())


NO_GUIDE = KeyGuide({}, {}, "")
