"""A large text file as blocks of whole lines in UTF-8, whatever its own encoding and line ends."""

import codecs
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from rate_cli.errors import InputError
from rate_cli.reading.formats.archives import Content
from rate_cli.reading.formats.delimited import Dialect
from rate_cli.reading.formats.text import UNDECODED, Encoding
from rate_cli.reading.options import ReadOptions

MAX_LINE_BYTES = 2**20
BLOCK_BYTES = 6 * 2**20
_OPENING_BYTES = (2**16, 2**20, 2**22)
_OPENING_LINES = 60
_CLOSING_BYTES = 2**14


class TextBlock(NamedTuple):
    """With `undecoded`, some of its bytes were no characters."""

    content: bytes
    first_line: int
    line_ends: int
    share_read: float
    undecoded: bool


class TextBlocks:
    """`opening` is the file's first whole lines, enough for a header and some records however wide they are."""

    def __init__(self, content: Content, options: ReadOptions) -> None:
        self._content = content
        self._options = options
        for size in _OPENING_BYTES:
            head = content.first(size)
            if max(head.count(b"\n"), head.count(b"\r")) >= _OPENING_LINES:
                break
        self.encoding = Encoding.of(head, content.name, options)
        # A head in plain ASCII says nothing about the Chinese that may come later.
        self._settled = bool(self.encoding.name != "utf-8" or not head.isascii() or options.encoding)
        if len(head) < size:
            self.opening = self.encoding.whole_text(head, content.name)
            self.dialect = Dialect.of(self.opening)
        else:
            text = self.encoding.decode(head, content.name, self.encoding.decoder())
            self.dialect = Dialect.of(text)
            head = text.encode()
            self.opening = head[: self.dialect.whole_rows(head) or None].decode()

    def closing(self) -> list[str]:
        """Return the file's last whole lines, where they can be had without reading all of it."""
        tail, encoding = self._content.last(_CLOSING_BYTES), self.encoding
        if self._is_wide:
            tail = self._content.first(4) + tail  # With its byte-order mark.
        else:
            tail = b"\n" + b"\n".join(tail.splitlines()[1:])
            if not (self._settled or tail.isascii()):
                encoding = Encoding.of(tail, self._content.name, self._options)
        return encoding.decode(tail, self._content.name).rstrip("\x1a").splitlines()[1:]

    @property
    def _is_wide(self) -> bool:
        return codecs.lookup(self.encoding.name).name.startswith(("utf-16", "utf-32"))

    def __iter__(self) -> Iterator[TextBlock]:
        wide, decoder = self._is_wide, self.encoding.decoder()
        line, rest = 1, b""
        for (chunk, share), following in pairwise(chain(self._content.chunks(BLOCK_BYTES), [(b"", 1.0)])):
            block = rest + (self.encoding.decode(chunk, self._content.name, decoder).encode() if wide else chunk)
            block = block if "\n" in self.opening else block.replace(b"\r", b"\n")
            cut = self.dialect.whole_rows(block) if following[0] else len(block)
            if len(block) - cut > MAX_LINE_BYTES:
                line += block.count(b"\n")
                place = f"{self._content.name}, line {line}"
                raise InputError(place, "the line is over 1 MB long", "Check that it is the right file.")
            block, rest = block[:cut], block[cut:]
            ends = int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
            block, undecoded = (block, UNDECODED.encode() in block) if wide else self._as_utf8(block)
            yield TextBlock(block, line, ends, share, undecoded)
            line += ends

    def _as_utf8(self, block: bytes) -> tuple[bytes, bool]:
        if block.isascii():
            return block, False
        if not self._settled:
            lines = b"\n".join([each for each in block.split(b"\n") if not each.isascii()][:500])
            self.encoding, self._settled = Encoding.of(lines, self._content.name, self._options), True
        if self.encoding.name.startswith("utf-8") and _is_utf8(block):
            return block, False
        try:
            text = block.decode(self.encoding.name)
        except UnicodeError:
            return self.encoding.decode(block, self._content.name).encode(), True
        return text.encode(), False


def _is_utf8(block: bytes) -> bool:
    """Arrow checks the bytes in place, which is several times faster than decoding them."""
    ends = pa.py_buffer(np.array([0, len(block)], dtype=np.int64))
    try:
        pa.Array.from_buffers(pa.large_string(), 1, [None, ends, pa.py_buffer(block)]).validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True
