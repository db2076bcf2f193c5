"""The files that a result rests on, each with its SHA-256."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from rate_cli.reading.formats.folders import parquet_files
from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.reporting.description import (
    Entry,
    Parts,
    Section,
    Table,
    text,
)
from rate_cli.reporting.wording.words import Words


def sources_section(files: Iterable[Path], words: Words) -> Section:
    rows = ((name, Entry(digest, "code")) for name, digest in hashed(files))
    return Section(words("sources"), [Table([text(words("file")), text("SHA-256")], rows)])


def own_sources(files: Iterable[Path]) -> Parts:
    """The user's files among these. The tool's version stands for what is bundled."""
    if own := [file for file in files if not file.is_relative_to(PACKAGE_DATA)]:
        yield sources_section(own, Words("en"))


def hashed(files: Iterable[Path]) -> list[tuple[str, str]]:
    """Each file's name and SHA-256, once."""
    return list(dict.fromkeys((file.name, _sha256(file)) for file in dict.fromkeys(files)))


def _sha256(path: Path) -> str:
    """A folder's is that of a listing of the files that are read. Their paths count, since they may hold columns."""
    if path.is_dir():
        names = sorted(file.relative_to(path).as_posix() for file in parquet_files(path))
        listing = "".join(f"{_sha256(path / name)}  {name}\n" for name in names)
        return hashlib.sha256(listing.encode(errors="surrogateescape")).hexdigest()
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
