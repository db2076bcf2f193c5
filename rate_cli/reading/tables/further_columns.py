"""The columns of a file that its reader does not take.

They are listed, and bar nothing, with two exceptions: a column that the result needs is missing, or one of them says
that the rows are for something else. Two statements settle either: `NAME=none` and `none=HEADER`.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass

from rate_cli.errors import InputError, first_few, nearest, quoted
from rate_cli.reading.formats.cell_text import looks_numeric, squeeze
from rate_cli.reading.options import NONE, ReadOptions
from rate_cli.reading.tables.numbers import is_missing
from rate_cli.reading.tables.vocabulary import SEX_CODES, currency_or_label, header_keys, ppp_label, spellings

_SURELY_MISSPELT = 0.85
_SEXES = {word: sex for sex, words in SEX_CODES.items() for word in words.split()}
_MEANINGS: dict[str, Callable[[str], str]] = {
    "sex": lambda cell: _SEXES.get(squeeze(cell), squeeze(cell)),
    "currency": currency_or_label,
    **dict.fromkeys(("ppp", "term"), lambda cell: ppp_label(cell) or cell),
}

Subject = Mapping[str, Collection[object]]
"""What a run applies a file's rows to, such as {"product": ["WL20"], "sex": ["male", "female"]}."""


@dataclass(frozen=True)
class FurtherColumns:
    """`titles` are by position, and `cells` gives a position's cells, or in a large file a sample of them."""

    file: str
    titles: Mapping[int, str]
    cells: Callable[[int], Iterable[str]]
    options: ReadOptions

    @property
    def _open(self) -> dict[int, str]:
        """Those that the user has not said to leave unread."""
        unread = {
            *map(squeeze, self.options.unread),
            *(word for name in self.options.lacks for word in spellings(name)),
        }
        return {index: title for index, title in self.titles.items() if squeeze(title) not in unread}

    @property
    def listed(self) -> list[str]:
        """The sentence that lists them, if there are any."""
        return [f"Not used: {first_few(self.titles.values(), 12)}."] if self.titles else []

    def require(self, name: str, why: str, without: str) -> None:
        """Refuse a file that lacks a column which the result needs, unless the user has said that it has none.

        `why` is a clause such as "the policies have had time to earn additions". `without` says what it means to have
        none, such as "there are no additions".
        """
        if name in self.options.lacks:
            return
        unused = (
            f" These columns are not used: {first_few(map(quoted, self._open.values()), 12)}." if self._open else ""
        )
        fix = (
            f"Add it, or name yours with {self.option(name, 'HEADER')}. If {without}, say so with"
            f" {self.option(name, NONE)}.{unused}"
        )
        raise InputError(self.file, f"{why}, and there is no column {quoted(name)}", fix)

    def refuse_misspelt(self, absent: Collection[str]) -> None:
        """Refuse a column of figures whose header is nearly that of an optional column which the file lacks."""
        words = {word: name for name in absent if name not in self.options.lacks for word in spellings(name)}
        for title in self.with_figures.values():
            if close := nearest(squeeze(title), words, _SURELY_MISSPELT):
                fix = f"If it is, give {self.option(words[close], title)}. If not, give {self.option(NONE, title)}."
                raise InputError(self.file, f"column {quoted(title)} is not known, but may be {words[close]}", fix)

    def refuse_figures(self, absent: Collection[str]) -> None:
        """Refuse any column of figures, in a file whose columns are all optional. Any of them could be meant."""
        for title in self.with_figures.values() if absent else ():
            fix = (
                f"The file may have {', '.join(absent)}. Name yours with {self.option('NAME', title)},"
                f" or leave it unread with {self.option(NONE, title)}."
            )
            raise InputError(self.file, f"column {quoted(title)} is not known", fix)

    def refuse_other_subjects(self, subject: Subject) -> None:
        """Refuse a column which says that some rows are not for all that the run applies them to.

        Such a column has the header of one of the subject's keys. Or it has the product's name among other values.
        """
        for index, title in self._open.items():
            values = list(dict.fromkeys(cell for cell in self.cells(index) if not is_missing(cell)))
            for key, own in subject.items():
                meaning = _MEANINGS.get(key, squeeze)
                wanted, found = {meaning(str(each)) for each in own}, set(map(meaning, values))
                is_key = not spellings(key).isdisjoint(header_keys(title))
                if found and found != wanted and (is_key or (key == "product" and wanted < found)):
                    other = next((value for value in values if meaning(value) not in wanted), values[0])
                    raise self._other_subject(title, key, other, own)
                if is_key and len(found) > 1:
                    raise self._other_subject(title, key, values[0], own)

    def _other_subject(self, title: str, key: str, value: str, own: Collection[object]) -> InputError:
        return InputError(
            self.file,
            f"column {quoted(title)} says that some rows are for {quoted(value)}, but every row would be used for"
            f" the {key} {first_few(own)}",
            f"Keep only the rows that apply. If they all do, leave the column unread with {self.option(NONE, title)}.",
        )

    @property
    def with_figures(self) -> dict[int, str]:
        """Those that hold figures, and that the user has not said to leave unread."""
        return {index: title for index, title in self._open.items() if any(map(looks_numeric, self.cells(index)))}

    def option(self, name: str, header: str) -> str:
        """Return how the user says what a header is: on the command line, or beside `file:`."""
        return self.options.how_to_set("column", f"{name}={header}")
