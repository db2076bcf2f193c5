"""Standard output and error, when they are not a terminal."""

import errno
import io
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO


@contextmanager
def until_closed(stream: TextIO) -> Iterator[None]:
    """Writing stops once the reader has seen enough, and the run goes on: `| head` must not hide an exit code."""
    try:
        yield
        stream.flush()
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        closed = error.errno == errno.EINVAL and stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode)
        if not (closed or isinstance(error, BrokenPipeError)):
            raise
        # What is still buffered would fail again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def keep_every_character(stream: TextIO) -> None:
    """Redirected data leaves the code page for UTF-8, with the byte-order mark that tells Excel so."""
    if isinstance(stream, io.TextIOWrapper) and not stream.isatty() and not stream.encoding.lower().startswith("utf"):
        stream.reconfigure(encoding="utf-8-sig", errors=stream.errors)
