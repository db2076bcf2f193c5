"""Words for findings, in English and Traditional Chinese. The screen and the filing pack share them."""

from collections.abc import Iterable
from functools import cache, reduce

from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.reading.formats.yaml_file import load_yaml

LANGUAGES = ("zh-TW", "en")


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
    return {key: node.text() for path in files for key, node in load_yaml(path).entries().items()}
