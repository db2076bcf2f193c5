"""A file's content, taken out of its zip or gzip as it is read."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from rate_cli.errors import InputError, first_few, quoted
from rate_cli.notices import Notice
from rate_cli.reading.formats.cell_text import could_be_a_record
from rate_cli.reading.formats.text import read_bytes, refuse_foreign_format

_HEAD_BYTES = 2**16
_PACKINGS = {"zip": rb"PK\x03\x04|PK\x05\x06", "gzip": rb"\x1f\x8b", "bzip2": rb"BZh\d1AY&SY", "xz": rb"\xfd7zXZ\0"}
_UNPACKERS: dict[str, Callable[[IO[bytes]], Any]] = {
    "gzip": gzip.open,
    "bzip2": lambda file: io.BufferedReader(_Streams(file, bz2.BZ2Decompressor)),
    "xz": lambda file: io.BufferedReader(_Streams(file, lzma.LZMADecompressor)),
}
_WORKBOOK_PARTS = frozenset(("xl/workbook.xml", "xl/workbook.bin", "META-INF/manifest.xml"))
_CLUTTER = re.compile(
    r"\..*|~\$.*|thumbs\.db|desktop\.ini|_success|(read_?me|licen[cs]e|說明)(\.\w+)?|.*\.(md|pdf|docx?)", re.IGNORECASE
)
_ENCRYPTED, _NAMED_IN_UTF8 = 0x1, 0x800


def is_clutter(name: str) -> bool:
    """What systems and publishers leave beside a table, and cannot be one."""
    return bool(_CLUTTER.fullmatch(name))


def passed_over(container: str, names: list[str]) -> tuple[Notice, ...]:
    listed = first_few(map(quoted, names))
    return (Notice("member_passed_over", file=container, names=listed),) if names else ()


class _Streams(io.RawIOBase):
    """Packed streams, one after another. Python's own readers take damage at the start of one for the file's end."""

    def __init__(self, file: IO[bytes], unpacker: Callable[[], bz2.BZ2Decompressor | lzma.LZMADecompressor]) -> None:
        self._file, self._new, self._stream = file, unpacker, unpacker()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while True:
            packed = b""
            if self._stream.eof:
                packed = self._stream.unused_data
                while not (packed := packed.lstrip(b"\0")):  # Padding may follow a stream.
                    if not (packed := self._file.read(_HEAD_BYTES)):
                        return 0
                self._stream = self._new()
            elif self._stream.needs_input and not (packed := self._file.read(_HEAD_BYTES)):
                raise EOFError("it ends inside a stream")
            if unpacked := self._stream.decompress(packed, len(buffer)):
                buffer[: len(unpacked)] = unpacked
                return len(unpacked)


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
        self.notices: tuple[Notice, ...] = ()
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

    def last(self, count: int) -> bytes:
        """Return the file's last bytes. A packed file gives none, since all of it would have to be unpacked."""
        if self.packing:
            return b""
        with self._file() as file:
            file.seek(max(self._size - count, 0))
            return file.read()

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
        except (OSError, EOFError, ValueError, OverflowError, zipfile.BadZipFile, zlib.error, lzma.LZMAError) as error:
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
            members = [member for member in archive.infolist() if not _member_name(member).endswith("/")]
        names = set(map(_member_name, members))
        if names & _WORKBOOK_PARTS:
            return None
        if "[Content_Types].xml" in names:
            raise InputError(self.name, "this is an Office document, but no workbook", "Copy its table into Excel.")
        tables = [member for member in members if not is_clutter(_member_name(member).rpartition("/")[2])]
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
        with self._file() as file, zipfile.ZipFile(file) as archive:
            others = [_member_name(m) for m in members if m is not tables[0] and _may_hold_records(archive, m)]
        self.notices = passed_over(self.name, others)
        return tables[0]


def _may_hold_records(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bool:
    if re.search(r"\.(pdf|docx?|db)$|(^|/)(\._|~\$|\.DS_Store)", _member_name(member), re.IGNORECASE):
        return False
    try:
        with archive.open(member) as stream:
            head = stream.read(2**12)
    except (RuntimeError, zipfile.BadZipFile):
        return True
    if _packing_of(head) or head.startswith((b"PAR1", b"\xd0\xcf")) or re.search(rb"(?i)<(table|workbook)", head):
        return True
    lines = head.replace(b"\0", b"").decode("latin-1").splitlines()
    return any(re.search(r"[,;|\t]", line) and could_be_a_record([line]) for line in lines)


def _packing_of(head: bytes) -> str:
    return next((name for name, mark in _PACKINGS.items() if re.match(mark, head)), "")


def _member_name(member: zipfile.ZipInfo) -> str:
    """Windows in Taiwan writes names in Big5, and does not say so. Half of 功 is a backslash."""
    name = member.orig_filename
    for encoding in () if member.flag_bits & _NAMED_IN_UTF8 else ("utf-8", "cp950", "gb18030"):
        with suppress(UnicodeError):
            name = name.encode("cp437").decode(encoding)
            break
    return name.replace("\\", "/")
