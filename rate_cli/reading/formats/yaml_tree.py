"""YAML as a tree of text that remembers its lines.

Scalars stay text until a field asks for a type, so `no`, `010` and `1e3` mean what the field says.
"""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import TypeVar

from rate_cli.errors import InputError, first_few, quoted, suggest
from rate_cli.reading.formats.yaml_guide import NO_GUIDE, KeyGuide
from rate_cli.reading.formats.yaml_lookalikes import IN_A_KEY, IN_A_VALUE, lookalike, mistyped
from rate_cli.units import parse_whole, plain

FLAGS = {"true": True, "yes": True, "是": True, "false": False, "no": False, "否": False}
_LONGEST_COPIED = 100
Value = TypeVar("Value")
Other = TypeVar("Other")


@dataclass(slots=True)
class Document:
    """The file that nodes come from. While `faults` is a list, a fault is added to it, and reading goes on."""

    file: str
    guide: KeyGuide = NO_GUIDE
    faults: list[InputError] | None = None

    def report(self, error: InputError) -> None:
        if self.faults is None:
            raise error
        self.faults += error.faults


@dataclass(slots=True)
class Node:
    """A value with its place. `unspaced` marks a list's item that follows its comma with no space between."""

    document: Document
    line: int
    key: str
    content: "str | list[Node] | dict[str, Node]"
    size: int = 1
    unspaced: bool = False

    @property
    def file(self) -> str:
        return self.document.file

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}" + (f", {self.key}" if self.key else "")

    def error(self, cause: str, fix: str) -> InputError:
        if isinstance(self.content, str) and (found := lookalike(IN_A_VALUE, self.content)):
            return InputError(self.place, f"{cause}, and it has {found[0]}", found[1])
        return InputError(self.place, cause, fix)

    def wrong_form(self, cause: str, fix: str) -> InputError:
        """Return an error whose fix ends with a line to copy."""
        example = self.document.guide.example(self.key)
        return self.error(cause, f"{fix} For example: {example}" if example else fix)

    def report(self, cause: str, fix: str) -> None:
        """Record a fault that does not keep the rest of the file from being read."""
        self.document.report(self.error(cause, fix))

    def attempt(self, read: "Callable[[Node], Value]", fallback: Other) -> Value | Other:
        """Return what `read` makes of this node. If it finds a fault, record that and return `fallback`."""
        try:
            return read(self)
        except InputError as error:
            self.document.report(error)
            return fallback

    @property
    def is_mapping(self) -> bool:
        return isinstance(self.content, dict)

    @property
    def is_list(self) -> bool:
        return isinstance(self.content, list)

    def on_one_line(self) -> str | None:
        """Return a plain value, or a list of them, as it may be typed. Return None for a long or nested value."""
        texts = [item.content for item in (self.content if isinstance(self.content, list) else [self])]
        if not all(isinstance(text, str) and "\n" not in text for text in texts):
            return None
        listed = ", ".join(f'"{text}"' if "," in text else str(text) for text in texts)
        return None if len(listed) > _LONGEST_COPIED else f"[{listed}]" if self.is_list else listed

    def text(self) -> str:
        if not isinstance(self.content, str):
            raise self.wrong_form("one value is expected here", "Remove the brackets, or put the text in quotes.")
        if not self.content.strip():
            raise self.wrong_form("the value is empty", "Fill it in, or remove the key.")
        return self.content.strip().replace("\xa0", " ")

    def parse(self, parser: Callable[[str, str], Value]) -> Value:
        text = self.text()
        try:
            return parser(text, self.place)
        except InputError as error:
            if isinstance(self.content, str) and (found := lookalike(IN_A_VALUE, self.content)):
                raise mistyped(self.place, found) from None
            raise self.wrong_form(error.cause, error.fix) from None

    def whole(self, low: int, high: int) -> int:
        return self.parse(lambda text, place: parse_whole(text, place, low, high))

    def choice(self, allowed: Collection[str]) -> str:
        """Return the allowed word that this is. Letter case does not count, and `mid-year` is `mid_year`."""
        word = plain(self.text())
        for option in allowed:
            if re.sub("[ -]", "_", option).casefold() == re.sub("[ -]", "_", word).casefold():
                return option
        if (close := self.document.guide.meant(word, allowed)) and not self.key.endswith("]"):
            line = f"`{self.key.rpartition('.')[2]}: {close}`"
            raise self.error(f"{quoted(word)} is unknown", f"Did you mean '{close}'? Then write {line}")
        raise self.wrong_form(f"{quoted(word)} is unknown", f"Use one of: {first_few(allowed, 24)}.")

    def flag(self) -> bool:
        if self.text().casefold() not in FLAGS:
            raise self.wrong_form(f"{quoted(self.text())} is neither true nor false", "Write true or false.")
        return FLAGS[self.text().casefold()]

    def items(self) -> "list[Node]":
        """A list's items; a single value counts as a list of one."""
        if not isinstance(self.content, list):
            return [self]
        if not self.content:
            raise self.wrong_form("the list is empty", "Add at least one item.")
        return self.content

    def entries(self) -> "dict[str, Node]":
        if not isinstance(self.content, dict):
            raise self.wrong_form("keys and values are expected here", "Write them as `key: value`, with a space.")
        return self.content

    def fields(self, required: Collection[str], optional: Collection[str] = ()) -> "Fields":
        """Return a mapping's entries, and report each unknown key and each missing one.

        A key that is surely misspelt or misplaced counts as the right one, so its value is checked in the same run.
        """
        entries, allowed = self.entries(), dict.fromkeys([*required, *optional])
        fields = Fields(self, {key: node for key, node in entries.items() if key in allowed})
        for key, node in entries.items():
            if key not in allowed:
                fields.add_unknown(key, node, allowed)
        for key in required:
            fields.require(key)
        return fields


class Fields(dict[str, Node]):
    """A mapping's known entries. `faulty` has the error of each key that is missing or could not be read."""

    def __init__(self, node: Node, entries: dict[str, Node]) -> None:
        super().__init__(entries)
        self.node = node
        self.faulty: dict[str, InputError] = {}

    def __missing__(self, key: str) -> Node:
        example = self.node.document.guide.example(f"{self.node.key}.{key}")
        fix = f"Add it. For example: {example}" if example else f"Add `{key}:` with its value."
        raise self.node.error(f"the key '{key}' is missing", fix)

    def add_unknown(self, key: str, node: Node, allowed: Collection[str]) -> None:
        """Report an unknown key. If it is clear what was meant, keep its value there."""
        document, place = self.node.document, f"{node.file}, line {node.line}"
        guide, value = document.guide, node.on_one_line() or "..."
        meant = guide.meant(key, allowed)
        if node.content == "" and (key.endswith(")") or key.isdigit()):
            fix = "Inside { } or [ ] a comma ends a value: put the value in quotes."
        elif meant:
            # The line to copy has the user's own value, since an example would change the contract.
            fix = f"Did you mean '{meant}'? Then write `{meant}: {value}`"
            self.setdefault(meant, replace(node, key=f"{self.node.key}.{meant}".lstrip(".")))
        elif hint := guide.hint(key):
            fix = hint
        elif home := guide.home(key, allowed):
            fix = f"Move it under `{home[0]}:`, as `{home[1]}: {value}`"
            section = self.setdefault(home[0], Node(document, node.line, f"{self.node.key}.{home[0]}".lstrip("."), {}))
            if isinstance(section.content, dict):
                section.content.setdefault(home[1], replace(node, key=f"{section.key}.{home[1]}"))
        else:
            fix = f"Use one of: {', '.join(allowed)}." if guide.forms and len(allowed) < 40 else suggest(key, allowed)
        found = lookalike(IN_A_KEY, key)
        document.report(mistyped(place, found) if found else InputError(place, f"unknown key {quoted(key)}", fix))

    def require(self, key: str) -> None:
        """Report the key if it is missing."""
        try:
            self[key]
        except InputError as error:
            self.faulty[key] = error
            self.node.document.report(error)

    def take(self, key: str, read: Callable[[Node], Value], default: Other) -> Value | Other:
        """Return what `read` makes of a key's value, or `default` where the key is absent or has a fault."""
        if key not in self:
            return default
        try:
            return read(self[key])
        except InputError as error:
            self.faulty[key] = error
            self.node.document.report(error)
            return default

    def parse(self, key: str, parser: Callable[[str, str], Value], default: Other) -> Value | Other:
        return self.take(key, lambda node: node.parse(parser), default)

    def choice(self, key: str, allowed: Collection[str], default: Other) -> str | Other:
        return self.take(key, lambda node: node.choice(allowed), default)

    def whole(self, key: str, low: int, high: int, default: Other) -> int | Other:
        return self.take(key, lambda node: node.whole(low, high), default)

    def text(self, key: str, default: Other) -> str | Other:
        return self.take(key, Node.text, default)

    def flag(self, key: str, default: Other) -> bool | Other:
        return self.take(key, Node.flag, default)

    def stop_if_faulty(self, *keys: str) -> None:
        """Stop reading this mapping if one of these keys has a fault, or with no keys given, if any key has.

        Call it before a check across keys, since a default that stands in for a faulty value would mislead that check.
        """
        for key, error in self.faulty.items():
            if key in keys or not keys:
                raise error
