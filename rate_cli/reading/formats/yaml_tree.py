"""YAML as a tree of text that remembers its lines.

Scalars stay text until a field asks for a type, so `no`, `010` and `1e3` mean what the field says.
The tree is built from parser events, which lets the limits stop a file before it is expanded.
"""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import yaml

from rate_cli.errors import InputError, quoted, suggest
from rate_cli.notices import Notice
from rate_cli.reading.formats.text import decode, read_bytes
from rate_cli.units import parse_whole, plain

# To a user's program a warning is a plain string, in the YAML that it writes too.
for representer in (yaml.representer.SafeRepresenter, yaml.representer.Representer):
    representer.add_representer(Notice, lambda dumper, notice: dumper.represent_str(str(notice)))

MAX_BYTES = 512 * 2**10
MAX_DEPTH = 20
MAX_ALIASES = 100
MAX_VALUES = 100_000
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
FLAGS = {"true": True, "yes": True, "是": True, "false": False, "no": False, "否": False}
Value = TypeVar("Value")
# Characters that look like YAML's own marks and are not: a Chinese keyboard types them, and web pages hold them.
# Each has its name, and the fix.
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
_IN_AN_INDENT = f"^({_SPACE})"
_IN_A_KEY = f"^([－–—＃])|[:-]({_SPACE})|([：，、［｛])|([\u200b\u2060\ufeff])"
_IN_A_VALUE = f"^({_SPACE})+- |^-({_SPACE})|^([－–—]) |^([［｛]).*[］｝]$|^[a-z_]+(?:(：)|:({_SPACE}))"
# `[100，200]` would be one amount.
_IN_AN_ITEM = "^[ -~‰％０-９]+([，、])[ -~‰％０-９，、\u3000]*$"
_IN_A_LINE = f"^[ -]*({_SPACE}|[－–—＃])|:({_SPACE})|^[^:]*?(：)|([，、])\\s*\\w+:|([［］｛｝])|[{{,] *\\w+(：)"


@dataclass(slots=True)
class Node:
    """`unspaced` marks a list's item that follows its comma with no space between."""

    file: str
    line: int
    key: str
    content: "str | list[Node] | dict[str, Node]"
    size: int = 1
    unspaced: bool = False

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}" + (f", {self.key}" if self.key else "")

    def error(self, cause: str, fix: str) -> InputError:
        if isinstance(self.content, str) and (found := _lookalike(_IN_A_VALUE, self.content)):
            return InputError(self.place, f"{cause}, and it has {found[0]}", found[1])
        return InputError(self.place, cause, fix)

    @property
    def is_mapping(self) -> bool:
        return isinstance(self.content, dict)

    @property
    def is_list(self) -> bool:
        return isinstance(self.content, list)

    def text(self) -> str:
        if not isinstance(self.content, str):
            raise self.error("one value is expected here", "Remove the brackets, or put the text in quotes.")
        if not self.content.strip():
            raise self.error("the value is empty", "Fill it in, or remove the key.")
        return self.content.strip().replace("\xa0", " ")

    def parse(self, parser: Callable[[str, str], Value]) -> Value:
        try:
            return parser(self.text(), self.place)
        except InputError:
            if isinstance(self.content, str) and (found := _lookalike(_IN_A_VALUE, self.content)):
                raise _mistyped(self.place, found) from None
            raise

    def whole(self, low: int, high: int) -> int:
        return self.parse(lambda text, place: parse_whole(text, place, low, high))

    def choice(self, allowed: Collection[str]) -> str:
        word = plain(self.text())
        for option in allowed:
            if option.casefold() == word.casefold():
                return option
        raise self.error(f"{quoted(word)} is unknown", suggest(word, allowed))

    def flag(self) -> bool:
        if self.text().casefold() not in FLAGS:
            raise self.error(f"{quoted(self.text())} is neither true nor false", "Write true or false.")
        return FLAGS[self.text().casefold()]

    def items(self) -> "list[Node]":
        """A list's items; a single value counts as a list of one."""
        if not isinstance(self.content, list):
            return [self]
        if not self.content:
            raise self.error("the list is empty", "Add at least one item.")
        return self.content

    def entries(self) -> "dict[str, Node]":
        if not isinstance(self.content, dict):
            raise self.error("keys and values are expected here", "Write them as `key: value`, with a space.")
        return self.content

    def fields(self, required: Collection[str], optional: Collection[str] = ()) -> "dict[str, Node]":
        """A mapping's entries, refusing unknown keys and missing ones."""
        entries = self.entries()
        for key, node in entries.items():
            if key not in required and key not in optional:
                if found := _lookalike(_IN_A_KEY, key):
                    raise _mistyped(f"{self.file}, line {node.line}", found)
                fix = suggest(key, [*required, *optional])
                if node.content == "" and (key.endswith(")") or key.isdigit()):
                    fix = "Inside { } or [ ] a comma ends a value: put the value in quotes."
                raise InputError(f"{self.file}, line {node.line}", f"unknown key {quoted(key)}", fix)
        for key in required:
            if key not in entries:
                raise self.error(f"the key '{key}' is missing", f"Add `{key}:` with its value.")
        return entries


def load_yaml(path: Path) -> Node:
    return parse_yaml(decode(read_bytes(path, MAX_BYTES), str(path)), str(path))


def require_format(root: Node, newest: int, what: str) -> None:
    """Checked before any other key: a newer format may have keys that this release would call unknown."""
    entries = root.entries()
    if "format" not in entries:
        for key, node in entries.items():
            if "format" in key and (found := _lookalike(_IN_A_KEY, key)):
                raise _mistyped(f"{root.file}, line {node.line}", found)
        raise root.error(f"the {what} has no format version", f"Add the line `format: {newest}`.")
    if (version := entries["format"].whole(1, 10**6)) > newest:
        raise entries["format"].error(
            f"format {version} is newer than this release reads ({newest})", "Upgrade ratecli."
        )


def parse_yaml(text: str, file: str) -> Node:
    try:
        return _TreeBuilder(yaml.parse(text, Loader=_LOADER), file).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, file) from None
    except yaml.YAMLError:
        raise InputError(file, "it holds a control character", "Retype the line, or save it as UTF-8.") from None


def _lookalike(pattern: str, text: str) -> tuple[str, str] | None:
    """The name of the first such character where the pattern looks, and the fix."""
    found = None if text.isascii() else re.search(pattern, text)
    return (_SPACES | _MARKS)[found[found.lastindex or 0]] if found else None


def _mistyped(place: str, found: tuple[str, str]) -> InputError:
    return InputError(place, f"it has {found[0]}, which YAML takes for part of a word", found[1])


def _syntax_error(error: yaml.MarkedYAMLError, text: str, file: str) -> InputError:
    line = error.problem_mark.line if error.problem_mark else 0
    opened = error.context_mark.line if error.context_mark else max(line - 1, 0)
    nearby = text.splitlines()[opened : line + 1]
    for number, each in enumerate(nearby, opened + 1):
        if found := _lookalike(_IN_A_LINE, re.sub(r"(^|\s)#.*", "", each[:2000])):
            return _mistyped(f"{file}, line {number}", found)
    if any("\t" in each for each in nearby):
        fix = "Indent with ordinary spaces, not tabs."
    else:
        fix = f"Check the indentation, brackets and quotes from line {opened + 1}."
    return InputError(f"{file}, line {line + 1}", f"broken YAML ({error.problem})", fix)


class _TreeBuilder:
    def __init__(self, events: Iterator[yaml.Event], file: str) -> None:
        self.events = events
        self.file = file
        self.anchors: dict[str, Node] = {}
        self.aliases = 0

    def document(self) -> Node:
        next(self.events)
        if isinstance(next(self.events), yaml.StreamEndEvent):
            raise InputError(self.file, "the file is empty", "Start from a template: see `ratecli new`.")
        root = self._node(next(self.events), "", 0)
        next(self.events)
        if not isinstance(next(self.events), yaml.StreamEndEvent):
            raise InputError(self.file, "it holds several YAML documents", "Put each in a file of its own.")
        return root

    def _node(self, event: yaml.Event, key: str, depth: int) -> Node:
        node = Node(self.file, event.start_mark.line + 1 if event.start_mark else 1, key, "")
        if depth > MAX_DEPTH:
            raise InputError(f"{self.file}, line {node.line}", f"it nests more than {MAX_DEPTH} deep", "Flatten it.")
        if isinstance(event, yaml.AliasEvent):
            self._expand(node, event.anchor or "")
            return node
        if getattr(event, "tag", None) not in (None, "tag:yaml.org,2002:str"):
            raise node.error("YAML tags are not allowed", "Remove the word that starts with !.")
        if isinstance(event, yaml.ScalarEvent):
            node.content = event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            node.content = self._list(node, depth, bracketed=bool(event.flow_style))
        else:
            node.content = self._mapping(node, depth, bracketed=bool(getattr(event, "flow_style", False)))
        if anchor := getattr(event, "anchor", None):
            self.anchors[anchor] = node
        return node

    def _expand(self, node: Node, anchor: str) -> None:
        self.aliases += 1
        if self.aliases > MAX_ALIASES:
            raise node.error(f"there are more than {MAX_ALIASES} aliases", "Write the values out.")
        if anchor not in self.anchors:
            raise node.error(f"the alias *{anchor} names nothing above it", f"Define &{anchor} first.")
        node.content, node.size = self.anchors[anchor].content, self.anchors[anchor].size

    def _child(self, parent: Node, event: yaml.Event, key: str, depth: int) -> Node:
        child = self._node(event, key, depth + 1)
        parent.size += child.size
        if parent.size > MAX_VALUES:
            raise parent.error(
                f"with its aliases expanded it holds over {MAX_VALUES:,} values", "Move long lists to a file."
            )
        return child

    def _list(self, parent: Node, depth: int, *, bracketed: bool) -> list[Node]:
        items: list[Node] = []
        after_comma = None
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            items.append(self._child(parent, event, f"{parent.key}[{len(items) + 1}]", depth))
            if isinstance(event, yaml.ScalarEvent) and not event.style and event.start_mark and event.end_mark:
                if bracketed and (found := _lookalike(_IN_AN_ITEM, event.value)):
                    raise _mistyped(items[-1].place, (found[0], f"{found[1]} If it is one item, put it in quotes."))
                items[-1].unspaced = (event.start_mark.line, event.start_mark.column) == after_comma
                after_comma = (event.end_mark.line, event.end_mark.column + 1)
        return items

    def _mapping(self, parent: Node, depth: int, *, bracketed: bool) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key_node = self._node(event, parent.key, depth + 1)
            if not bracketed and (found := _lookalike(_IN_AN_INDENT, getattr(event, "value", ""))):
                raise _mistyped(f"{self.file}, line {key_node.line}", found)
            key = key_node.text()
            if key in entries:
                raise key_node.error(
                    f"the key {quoted(key)} is repeated", f"Keep either this one or that on line {entries[key].line}."
                )
            value = self._child(parent, next(self.events), f"{parent.key}.{key}".lstrip("."), depth)
            value.line = key_node.line
            if key == "<<":
                for source in value.items():
                    merged = source.entries() | merged
            else:
                entries[key] = value
        return merged | entries
