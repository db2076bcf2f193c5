"""The one exception that means "your input needs changing"."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

MOST_FAULTS_LISTED = 40
Item = TypeVar("Item")
Result = TypeVar("Result")


class InputError(Exception):
    """Bad input, with its place, its cause and the fix. The command line exits 2 on it."""

    def __init__(self, place: str, cause: str, fix: str) -> None:
        super().__init__(place, cause, fix)
        self.place = place
        self.cause = cause
        self.fix = fix

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}. {self.fix}"

    @property
    def faults(self) -> "Sequence[InputError]":
        """Every fault that the run found."""
        return (self,)


class ManyFaultsError(InputError):
    """The faults that one run found. Its own place, cause and fix are the first fault's. `advice` is for them all."""

    def __init__(self, faults: Sequence[InputError], advice: str = "") -> None:
        super().__init__(faults[0].place, faults[0].cause, faults[0].fix)
        self.args = (faults, advice)
        self._faults, self.advice = faults, advice

    @property
    def faults(self) -> Sequence[InputError]:
        return self._faults

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:MOST_FAULTS_LISTED]]
        if (count := len(self.faults)) > 1:
            rest = f" These are the first {len(lines)}." if count > len(lines) else ""
            lines = [f"{count:,} faults were found.{rest}", *(f"- {line}" for line in lines)]
        return "\n".join(filter(None, [*lines, self.advice]))


def no_effect(option: str, why: str, fix: str = "Leave it out.") -> InputError:
    """Return the refusal of an option that would change nothing. A user who gives one expects another result."""
    return InputError(option, f"it has no effect, since {why}", fix)


def read_all(read: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Return what `read` gives for each item. If any item has a fault, raise the faults of all of them."""
    results, errors = [], []
    for item in items:
        try:
            results.append(read(item))
        except InputError as error:
            errors.append(error)
    if len(errors) > 1:
        advice = dict.fromkeys(error.advice for error in errors if isinstance(error, ManyFaultsError))
        faults = {str(fault): fault for error in errors for fault in error.faults}
        raise ManyFaultsError(list(faults.values()), " ".join(advice))
    if errors:
        raise errors[0]
    return results


def nearest(word: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    """The right spelling of a misspelt word, if any is close."""
    import difflib

    choices = {choice.casefold(): choice for choice in known}
    found = difflib.get_close_matches(word[:80].casefold(), choices, n=1, cutoff=likeness)
    return choices[found[0]] if found else None


def did_you_mean(word: str, known: Iterable[str]) -> str | None:
    return None if (close := nearest(word, known)) is None else f"Did you mean '{close}'?"


def suggest(word: str, known: Iterable[str]) -> str:
    """A fix for a misspelt word: the nearest right spelling, or else all the choices."""
    choices = {choice.casefold(): choice for choice in known}.values()
    return did_you_mean(word, choices) or f"Use one of: {first_few(choices, 24)}."


def first_few(items: Iterable[object], most: int = 5) -> str:
    """A list for a message, cut short with a count."""
    listed = [str(item) for item in items]
    rest = f" and {len(listed) - most:,} more" if len(listed) > most else ""
    return ", ".join(listed[:most]) + rest


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(text: str) -> str:
    """Users' text in a message, cut short so that one huge cell cannot flood the screen."""
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"
