"""What a block's titles and its sheet's name say of the whole block."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from rate_cli.reading.formats.grid import Row
from rate_cli.reading.printed.labels import BOTH_SEXES, name_in, read_label
from rate_cli.reading.tables.layout import stated_units
from rate_cli.units import plain


@dataclass(frozen=True)
class Heading:
    """`keys` come from lines that say nothing else. `hints` come from longer ones, like 20年期定期壽險,
    and count only where they tell blocks apart. `sexes` has each sex that is named, with the line that names it.
    """

    keys: dict[str, str] = field(default_factory=dict)
    hints: dict[str, str] = field(default_factory=dict)
    sexes: dict[str, str] = field(default_factory=dict)
    figure: str | None = None
    units: str = ""
    lines: tuple[str, ...] = ()

    def then(self, titles: list[Row], head: list[Row], sheet: str, figures: Mapping[str, str]) -> "Heading":
        """The next block's heading. What it does not say carries on from this one, as over a page break."""
        lines = [sheet, *(" ".join(dict.fromkeys(filter(None, row.cells))) for row in titles)]
        keys, hints, sexes, names = dict(self.keys), dict(self.hints), {}, set()
        for line in filter(None, lines):
            label = read_label(line, figures)
            if sex := label.keys.pop("sex", None):
                sexes[sex] = line
            for key in label.keys.keys() & self.keys.keys() & keys.keys():
                del keys[key]
            hints |= label.keys
            keys |= {} if label.rest else label.keys
            words = [line, label.rest, *re.split(r"[\s:,()]+", plain(label.rest))]
            names |= {name_in(word.removesuffix("表"), figures) for word in words if len(word) > 1} - {None}
        if len(sexes) > 1:
            sexes.pop(BOTH_SEXES, None)
        # In a header, only `單位：` speaks for more than its own column.
        over_all = [cell for row in head for cell in row.cells if re.match(r"(?i)(單位|单位|units?) ?:", plain(cell))]
        units = stated_units([*(cell for row in titles for cell in row.cells), *over_all])
        figure = names.pop() if len(names) == 1 else None if names else self.figure
        return Heading(keys, hints, sexes or self.sexes, figure, units or self.units, (*self.lines[:20], *lines))
