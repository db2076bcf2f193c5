"""Words for findings, in English and Traditional Chinese. The screen and the filing pack share them."""

from collections.abc import Iterable
from functools import cache, reduce

import yaml

from rate_cli.reading.formats.text import PACKAGE_DATA

LANGUAGES = ("zh-TW", "en")
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # Every value stays text.


class Words:
    """`words("key", name=value)` fills in a phrase from data/phrases."""

    def __init__(self, language: str) -> None:
        self.language = language
        self._phrases = _phrases(language)

    def __call__(self, key: str, **values: object) -> str:
        return self._phrases[key].format(**values)

    def listed(self, items: Iterable[str]) -> str:
        return reduce(
            lambda first, second: self("list_of_two", first=first, second=second) if first else second, items, ""
        )


@cache
def _phrases(language: str) -> dict[str, str]:
    files = (PACKAGE_DATA / "phrases" / language).glob("*.yaml")
    return {key: phrase for path in files for key, phrase in yaml.load(path.read_bytes(), _LOADER).items()}
