"""Reading a YAML file as a tree of text.

The tree is built from parser events, which lets the limits stop a file before it is expanded.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import yaml

from rate_cli.errors import InputError, ManyFaultsError, quoted
from rate_cli.notices import Notice
from rate_cli.reading.formats.text import decode, read_bytes
from rate_cli.reading.formats.yaml_guide import KeyGuide
from rate_cli.reading.formats.yaml_lookalikes import IN_A_KEY, IN_A_LINE, IN_AN_INDENT, IN_AN_ITEM, lookalike, mistyped
from rate_cli.reading.formats.yaml_tree import Document, Node

# To a user's program a warning is a plain string, in the YAML that it writes too.
for representer in (yaml.representer.SafeRepresenter, yaml.representer.Representer):
    representer.add_representer(Notice, lambda dumper, notice: dumper.represent_str(str(notice)))

MAX_BYTES = 512 * 2**10
MAX_DEPTH = 20
MAX_ALIASES = 100
MAX_VALUES = 100_000
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def load_yaml(path: Path) -> Node:
    """Return the tree of a file whose first fault stops the reading."""
    return _parse(decode(read_bytes(path, MAX_BYTES), str(path)), Document(str(path)))


@contextmanager
def checked_yaml(path: Path, what: str, newest_format: int, guide: KeyGuide) -> Iterator[Node]:
    """Give the tree of a user's file. When the block ends, raise every fault that was found in it, in line order."""
    faults: list[InputError] = []
    text, document = decode(read_bytes(path, MAX_BYTES), str(path)), Document(str(path), guide, faults)
    try:
        root = _parse(text, document)
        require_format(root, newest_format, what)
        yield root
    except InputError as error:
        faults += error.faults
    finally:
        document.faults = None  # Some nodes are read later, and their faults must then be raised.
    if faults:
        distinct = sorted({str(fault): fault for fault in faults}.values(), key=lambda fault: _line_of(fault, path))
        in_this_file = any(fault.place.startswith(str(path)) for fault in distinct)
        raise ManyFaultsError(distinct, guide.advice if in_this_file else "")


def _line_of(fault: InputError, path: Path) -> float:
    found = re.match(rf"{re.escape(str(path))}, line (\d+)", fault.place)
    return int(found[1]) if found else float("inf")


def require_format(root: Node, newest: int, what: str) -> None:
    """Check the format before any other key, since a newer one may have keys that this release would call unknown."""
    entries = root.entries()
    if "format" not in entries:
        for key, node in entries.items():
            if "format" in key and (found := lookalike(IN_A_KEY, key)):
                raise mistyped(f"{root.file}, line {node.line}", found)
        root.report(f"the {what} has no format version", f"Add the line `format: {newest}`.")
        entries["format"] = Node(root.document, root.line, "format", str(newest))
    if (version := entries["format"].attempt(lambda node: node.whole(1, 10**6), newest)) > newest:
        raise entries["format"].error(
            f"format {version} is newer than this release reads ({newest})", "Upgrade ratecli."
        )


def _parse(text: str, document: Document) -> Node:
    file = document.file
    try:
        return _TreeBuilder(yaml.parse(text, Loader=_LOADER), document).root()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, file) from None
    except yaml.YAMLError:
        raise InputError(file, "it holds a control character", "Retype the line, or save it as UTF-8.") from None


def _syntax_error(error: yaml.MarkedYAMLError, text: str, file: str) -> InputError:
    line = error.problem_mark.line if error.problem_mark else 0
    opened = error.context_mark.line if error.context_mark else max(line - 1, 0)
    nearby = text.splitlines()[opened : line + 1]
    for number, each in enumerate(nearby, opened + 1):
        if found := lookalike(IN_A_LINE, re.sub(r"(^|\s)#.*", "", each[:2000])):
            return mistyped(f"{file}, line {number}", found)
    if any("\t" in each for each in nearby):
        fix = "Indent with ordinary spaces, not tabs."
    else:
        fix = f"Check the indentation, brackets and quotes from line {opened + 1}."
    return InputError(f"{file}, line {line + 1}", f"broken YAML ({error.problem})", fix)


class _TreeBuilder:
    def __init__(self, events: Iterator[yaml.Event], document: Document) -> None:
        self.events = events
        self.document = document
        self.file = document.file
        self.anchors: dict[str, Node] = {}
        self.aliases = 0

    def root(self) -> Node:
        next(self.events)
        if isinstance(next(self.events), yaml.StreamEndEvent):
            raise InputError(self.file, "the file is empty", "Start from a template: see `ratecli new`.")
        root = self._node(next(self.events), "", 0)
        next(self.events)
        if not isinstance(next(self.events), yaml.StreamEndEvent):
            raise InputError(self.file, "it holds several YAML documents", "Put each in a file of its own.")
        return root

    def _node(self, event: yaml.Event, key: str, depth: int) -> Node:
        node = Node(self.document, event.start_mark.line + 1 if event.start_mark else 1, key, "")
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
                if bracketed and (found := lookalike(IN_AN_ITEM, event.value)):
                    raise mistyped(items[-1].place, (found[0], f"{found[1]} If it is one item, put it in quotes."))
                items[-1].unspaced = (event.start_mark.line, event.start_mark.column) == after_comma
                after_comma = (event.end_mark.line, event.end_mark.column + 1)
        return items

    def _mapping(self, parent: Node, depth: int, *, bracketed: bool) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key_node = self._node(event, parent.key, depth + 1)
            if not bracketed and (found := lookalike(IN_AN_INDENT, getattr(event, "value", ""))):
                raise mistyped(f"{self.file}, line {key_node.line}", found)
            key = key_node.text()
            if key in entries:
                key_node.report(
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
