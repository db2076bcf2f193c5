"""The files that a spec names, found without loading it."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import yaml

from rate_cli.reading.formats.text import decode
from rate_cli.reading.patterns import files_matching


def files_named_by(spec: Path) -> Iterator[Path]:
    """Yield every file that a value in the spec could name. A spec with a fault gives those before the fault."""
    with suppress(OSError, yaml.YAMLError):
        for event in yaml.parse(decode(spec.read_bytes(), str(spec)), yaml.SafeLoader):
            if isinstance(event, yaml.ScalarEvent) and "." in event.value:
                yield from files_matching(event.value, spec.parent)
