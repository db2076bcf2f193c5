"""The one exception that means "your input needs changing"."""

from collections.abc import Iterable


class InputError(Exception):
    """Bad input, with its place, its cause and the fix. The command line exits 2 on it."""

    def __init__(self, place: str, cause: str, fix: str) -> None:
        super().__init__(place, cause, fix)
        self.place = place
        self.cause = cause
        self.fix = fix

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}. {self.fix}"


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The right spelling of a misspelt word, if any is close."""
    import difflib

    choices = {choice.casefold(): choice for choice in known}
    found = difflib.get_close_matches(word[:80].casefold(), choices, n=1, cutoff=0.6)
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
