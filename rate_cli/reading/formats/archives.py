"""A file's content, taken out of its zip or gzip as it is read."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from rate_cli.errors import InputError, first_few, quoted
from rate_cli.reading.formats.text import read_bytes, refuse_foreign_format

_HEAD_BYTES = 2**16
_PACKINGS = {"zip": rb"PK\x03\x04|PK\x05\x06", "gzip": rb"\x1f\x8b", "bzip2": rb"BZh\d1AY&SY", "xz": rb"\xfd7zXZ\0"}
_UNPACKERS: dict[str, Callable[[IO[bytes]], Any]] = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
_WORKBOOK_PARTS = frozenset(("xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml"))
_CLUTTER = re.compile(
    r"\..*|~\$.*|thumbs\.db|desktop\.ini|_success|(read_?me|licen[cs]e|說明)(\.\w+)?|.*\.(md|pdf|docx?)", re.IGNORECASE
)
_ENCRYPTED, _NAMED_IN_UTF8 = 0x1, 0x800


def is_clutter(name: str) -> bool:
    """What systems and publishers leave beside a table, and cannot be one."""
    return bool(_CLUTTER.fullmatch(name))


class Content:
    """At most `limit` bytes, packed or not. With `held` the file is read only once, so it may be a pipe."""

    def __init__(self, path: Path, limit: int, *, held: bool = False) -> None:
        self.path = path
        self.name = str(path)
        self._limit = limit
        start = read_bytes(path, limit) if held else read_bytes(path, _HEAD_BYTES, head_only=True)
        self._held = start if held else None
        self._size = len(start) if held else path.stat().st_size
        self.packing = _packing_of(start)
        self._member = None
        if self.packing == "zip":
            self._member = self._only_member()
            self.packing = "zip" if self._member else ""
        if max(self._size, self._member.file_size if self._member else 0) > limit:
            raise self._too_big()
        self.head = self.first(_HEAD_BYTES)
        if self.packing and _packing_of(self.head) not in ("", "zip"):
            raise InputError(self.name, "this is an archive inside an archive", "Unpack it, and name the inner file.")
        refuse_foreign_format(self.head, self.name)

    def first(self, count: int) -> bytes:
        with self._opened() as (stream, _):
            return stream.read(count)

    def chunks(self, size: int) -> Iterator[tuple[bytes, float]]:
        """Each with the share of the file that has been read."""
        total = 0
        with self._opened() as (stream, file):
            while chunk := stream.read(size):
                total += len(chunk)
                if total > self._limit:
                    raise self._too_big()
                yield chunk, file.tell() / self._size

    def whole(self) -> bytes:
        if self._held is not None and not self.packing:
            return self._held
        return b"".join(chunk for chunk, _ in self.chunks(2**20))

    def _too_big(self) -> InputError:
        limit = f"{self._limit // 2**30} GB" if self._limit >= 2**30 else f"{self._limit // 2**20} MB"
        cause = f"the file is over the limit of {limit}{' when unpacked' if self.packing else ''}"
        return InputError(self.name, cause, "Split it, or remove what is not needed.")

    @contextmanager
    def _file(self) -> Iterator[IO[bytes]]:
        try:
            with self.path.open("rb") if self._held is None else io.BytesIO(self._held) as file:
                yield file
        except NotImplementedError:
            cause = "this zip is packed by a method that is not read"
            raise InputError(self.name, cause, "Unpack it, and name the file inside.") from None
        except (OSError, EOFError, UnicodeError, zipfile.BadZipFile, zlib.error, lzma.LZMAError) as error:
            what = {"": "file", "zip": "zip or workbook"}.get(self.packing, f"{self.packing} file")
            cause = f"the {what} cannot be read: it is damaged or cut short ({error})"
            raise InputError(self.name, cause, "Download or export it again.") from None

    @contextmanager
    def _opened(self) -> Iterator[tuple[IO[bytes], IO[bytes]]]:
        with self._file() as file, ExitStack() as stack:
            stream = file
            if self._member:
                stream = stack.enter_context(stack.enter_context(zipfile.ZipFile(file)).open(self._member))
            elif self.packing:
                stream = stack.enter_context(_UNPACKERS[self.packing](file))
            yield stream, file

    def _only_member(self) -> zipfile.ZipInfo | None:
        """None for a workbook, which is a zip too."""
        with self._file() as file, zipfile.ZipFile(file) as archive:
            members = [member for member in archive.infolist() if not member.filename.endswith(("/", "\\"))]
        names = {member.filename.replace("\\", "/") for member in members}
        if names & _WORKBOOK_PARTS:
            return None
        if "[Content_Types].xml" in names:
            raise InputError(self.name, "this is an Office document, but no workbook", "Copy its table into Excel.")
        tables = [member for member in members if not is_clutter(re.split(r"[/\\]", member.filename)[-1])]
        listed = first_few(quoted(_member_name(member)) for member in tables or members)
        if not tables:
            cause = f"this zip holds no table ({listed or 'it is empty'})"
            raise InputError(self.name, cause, "Give a CSV file or a workbook.")
        if len(tables) > 1:
            parts = all(member.filename.endswith(".parquet") for member in tables)
            fix = f"Unpack it, and name {'the folder, or ' if parts else ''}the file to read."
            raise InputError(self.name, f"this is a zip of several files ({listed})", fix)
        if tables[0].flag_bits & _ENCRYPTED:
            raise InputError(
                self.name, "this zip is encrypted", "Unpack it with its password, and name the file inside."
            )
        return tables[0]


def _packing_of(head: bytes) -> str:
    return next((name for name, mark in _PACKINGS.items() if re.match(mark, head)), "")


def _member_name(member: zipfile.ZipInfo) -> str:
    """Windows in Taiwan writes names in Big5, and does not say so."""
    if not member.flag_bits & _NAMED_IN_UTF8:
        for encoding in ("utf-8", "cp950"):
            try:
                return member.filename.encode("cp437").decode(encoding)
            except UnicodeError:
                continue
    return member.filename
