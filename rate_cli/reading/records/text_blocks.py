"""A large text file as blocks of whole lines in UTF-8, whatever its own encoding and line ends."""

import codecs
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from rate_cli.errors import InputError
from rate_cli.reading.formats.archives import Content
from rate_cli.reading.formats.text import decode, detect_encoding, encoding_fix
from rate_cli.reading.options import ReadOptions

MAX_LINE_BYTES = 2**20
BLOCK_BYTES = 6 * 2**20
_OPENING_BYTES = (2**16, 2**20, 2**22)
_OPENING_LINES = 60


class TextBlock(NamedTuple):
    content: bytes
    first_line: int
    line_ends: int
    share_read: float


class TextBlocks:
    """`opening` is the file's first whole lines, enough for a header and some records however wide they are."""

    def __init__(self, content: Content, options: ReadOptions) -> None:
        self._content = content
        self._path = content.path
        self._fix = encoding_fix(options)
        for size in _OPENING_BYTES:
            head = content.first(size)
            if max(head.count(b"\n"), head.count(b"\r")) >= _OPENING_LINES:
                break
        encoding = detect_encoding(head, content.name, options.encoding, self._fix)
        # A head in plain ASCII says nothing about the Chinese that may come later.
        self._encoding = None if encoding == "utf-8" and head.isascii() and not options.encoding else encoding
        if len(head) < size:
            text = decode(head, content.name, encoding, self._fix)
        else:
            text = codecs.getincrementaldecoder(encoding)("replace").decode(head)
            # Stop at the last whole line, and before any quotation that is still open there.
            text = text[: max(text.rfind("\n"), text.rfind("\r"), 0) or None]
            text = text[: text.rfind("\n", 0, text.rfind('"')) + 1] if text.count('"') % 2 else text
        self.opening = text

    def __iter__(self) -> Iterator[TextBlock]:
        wide = codecs.lookup(self._encoding or "utf-8").name.startswith(("utf-16", "utf-32"))
        decoder = codecs.getincrementaldecoder(self._encoding or "utf-8")("replace")
        line, rest = 1, b""
        for (chunk, share), following in pairwise(chain(self._content.chunks(BLOCK_BYTES), [(b"", 1.0)])):
            block = rest + (decoder.decode(chunk).encode() if wide else chunk)
            block = block if "\n" in self.opening else block.replace(b"\r", b"\n")
            cut = _last_line_end(block) if following[0] else len(block)
            if len(block) - cut > MAX_LINE_BYTES:
                place = self._place(line + block.count(b"\n"))
                raise InputError(place, "the line is over 1 MB long", "Check that it is the right file.")
            block, rest = block[:cut], block[cut:]
            ends = int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
            yield TextBlock(block if wide else self._as_utf8(block, line), line, ends, share)
            line += ends

    def _place(self, line: int) -> str:
        return f"{self._path}, line {line}"

    def _as_utf8(self, block: bytes, line: int) -> bytes:
        if block.isascii():
            return block
        if self._encoding is None:
            lines = b"\n".join([each for each in block.split(b"\n") if not each.isascii()][:500])
            self._encoding = detect_encoding(lines, str(self._path), None, self._fix)
        try:
            text = block.decode(self._encoding)
        except UnicodeDecodeError as error:
            place = self._place(line + block.count(b"\n", 0, error.start))
            raise InputError(place, f"the text is not valid {self._encoding}", self._fix) from None
        return block if self._encoding.startswith("utf-8") else text.encode()


def _last_line_end(block: bytes) -> int:
    """The end of the last line that is not inside quotation marks. A stray mark hides every such end."""
    last = cut = block.rfind(b"\n") + 1
    inside = b'"' in block and block.count(b'"', 0, cut) % 2
    for _ in range(30):
        if not inside or not cut:
            break
        earlier = block.rfind(b"\n", 0, cut - 1) + 1
        inside ^= block.count(b'"', earlier, cut) % 2
        cut = earlier
    return last if inside else cut
