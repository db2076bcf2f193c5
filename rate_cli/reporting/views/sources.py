"""What travels with a result that is handed on: its warnings, and its files, each with its SHA-256."""

import hashlib
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from rate_cli.errors import InputError
from rate_cli.notices import Notice
from rate_cli.reading.formats.folders import parquet_files
from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.reporting.description import (
    Entry,
    Parts,
    Section,
    Table,
    bullets,
    text,
)
from rate_cli.reporting.wording.words import Words
from rate_cli.run_files import LastRead, last_read, warnings_for_files


def warnings_section(of_result: Iterable[Notice], words: Words) -> list[Section]:
    """Return a section with every warning of the run, or nothing if it has none."""
    warnings = warnings_for_files(of_result)
    return [Section(words("run_warnings"), bullets(warnings, "notice"))] if warnings else []


def sources_section(files: Iterable[Path], words: Words) -> Section:
    rows = ((name, Entry(digest, "code")) for name, digest in hashed(files))
    return Section(words("sources"), [Table([text(words("file")), text("SHA-256")], rows)])


def own_sources(files: Iterable[Path]) -> Parts:
    """The user's files among these. The tool's version stands for what is bundled."""
    if own := [file for file in files if not file.is_relative_to(PACKAGE_DATA)]:
        yield sources_section(own, Words("en"))


def hashed(files: Iterable[Path]) -> list[tuple[str, str]]:
    """Each file's name and SHA-256, once. Different files of one name are told apart by their folders."""
    found = {(file.name, _sha256(file)): file for file in dict.fromkeys(files)}
    counts = Counter(name for name, _ in found)
    return [
        (name if counts[name] == 1 else f"{last_read(file).location.parent.name}/{name}", digest)
        for (name, digest), file in found.items()
    ]


def _sha256(path: Path) -> str:
    """Of the file as it was read. A folder's is that of a listing, with paths, since those may hold columns."""
    read = last_read(path)
    if read.digest:
        return read.digest
    if not read.stamp or read.stamp != LastRead.now(read.location).stamp:
        cause = "it has changed or gone since it was read, so its SHA-256 cannot be given"
        raise InputError(str(path), cause, "Compute the result again, and leave the file as it is meanwhile.")
    if read.location.is_dir():
        names = sorted(file.relative_to(read.location).as_posix() for file in parquet_files(read.location))
        listing = "".join(f"{_sha256(read.location / name)}  {name}\n" for name in names)
        return hashlib.sha256(listing.encode(errors="surrogateescape")).hexdigest()
    with read.location.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
