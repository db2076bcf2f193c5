"""One year's table: the formula's result beside the edition's."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rate_cli.errors import InputError, no_effect
from rate_cli.notices import Notice
from rate_cli.rates.buckets import Four, Grid, grid_from
from rate_cli.rates.currencies import RATIOS, RULES
from rate_cli.rates.editions import Edition, Editions
from rate_cli.rates.figures import INPUT_KEYS, SET_BY_USER, Figure, Figures, leaves_needed, parse_figure
from rate_cli.rates.formula import BucketSteps, Terms, apply_formula, naic_cap
from rate_cli.rates.issue_dates import IssueDates
from rate_cli.units import Rate, exact, parse_rate, percent


@dataclass(frozen=True)
class Overrides:
    """What the user puts in place of the edition's or the data's figures."""

    figures: dict[str, Figure] = field(default_factory=dict)
    alpha: Four | None = None
    cap: Four | None = None
    previous: Four | None = None

    @classmethod
    def parse(
        cls,
        currency: str,
        figures: Mapping[str, Rate] | None = None,
        alpha: str | Sequence[Rate] | None = None,
        cap: str | Sequence[Rate] | None = None,
        previous: str | Sequence[Rate] | None = None,
    ) -> "Overrides":
        parsed = [parse_figure(name, value, currency, f"--set {name}") for name, value in (figures or {}).items()]
        if len(dict(parsed)) < len(parsed):
            raise InputError("--set", "one figure is set twice, under two names", "Keep one.")
        return cls(
            {name: Figure(value, SET_BY_USER) for name, value in parsed},
            _four(alpha, "--alpha"),
            _four(cap, "--cap"),
            _four(previous, "--previous"),
        )


def _four(rates: str | Sequence[Rate] | None, place: str) -> Four | None:
    if rates is None:
        return None
    listed = rates.replace("，", ",").split(",") if isinstance(rates, str) else rates
    if len(listed) != 4:
        raise InputError(place, f"4 rates are needed and there are {len(listed)}", "Write them like 2%,2%,2.25%,2.5%.")
    return tuple(exact(parse_rate(rate, place)) for rate in listed)


@dataclass(frozen=True)
class RateTable:
    """`steps` is empty where an edition gives its table but not the figures behind it.

    `term_editions` are those that alpha, L and last year's rates come from.
    """

    currency: str
    year: int
    figures: dict[str, Figure]
    terms: Terms
    term_origins: dict[str, str]
    steps: tuple[BucketSteps, ...]
    edition: Edition | None
    warnings: tuple[Notice, ...]
    term_editions: tuple[Edition, ...] = ()

    @property
    def editions(self) -> list[Edition]:
        """Every edition that the result rests on."""
        return list(filter(None, (self.edition, *self.term_editions)))

    @property
    def long_pay(self) -> Four:
        return tuple(step.rate for step in self.steps)

    @property
    def formula(self) -> Grid | None:
        return grid_from(self.long_pay, self.currency) if self.steps else None

    @property
    def published(self) -> Grid | None:
        return self.edition.published if self.edition else None

    @property
    def status(self) -> str | None:
        """Whether the rates in `published` are published, or only reported."""
        return self.edition.status if self.edition else None

    @property
    def inputs(self) -> dict[str, float | None]:
        return {key: float(self.figures[key].value) if key in self.figures else None for key in INPUT_KEYS}


class _Term(NamedTuple):
    """Alpha, L or last year's rates, with where they come from."""

    rates: Four | None
    origin: str
    edition: Edition | None = None


def _settle_terms(
    currency: str,
    dates: IssueDates,
    editions: Editions,
    overrides: Overrides,
    corporate: Figure | None,
    last_year: RateTable | None,
) -> dict[str, _Term]:
    """Points 2 and 4: return those of alpha, L and last year's J that are known."""
    year = dates.year
    own = editions.first(dates, currency)
    before = editions.to_hold_against(year - 1, currency)
    previous_cap = last_year.terms.cap if last_year else before.cap if before else None
    candidates = {name: [_Term(getattr(overrides, name), SET_BY_USER)] for name in Terms._fields}
    if corporate:
        held = "held against last year's" if previous_cap else "with no earlier L to hold"
        origin = f"NAIC formula on a corporate yield of {percent(corporate.value, 4)}, {held}"
        candidates["cap"].append(_Term(naic_cap(corporate.value, previous_cap), origin, before))
    others = [] if own and own.alpha and own.cap else editions.history(currency)  # It reads every year's file.
    for edition in [*([own] if own else []), *reversed(others)]:
        origin = f"{year} edition" if edition is own else f"{edition.label}, as none is known for {year}"
        candidates["alpha"].append(_Term(edition.alpha, origin, edition))
        candidates["cap"].append(_Term(edition.cap, origin, edition))
    if last_year:
        candidates["previous"] = [_Term(last_year.long_pay, f"the formula's result for {year - 1}")]
    elif before:
        candidates["previous"].append(_Term(before.long_pay, f"published for {year - 1}", before))
    chosen = {name: next((term for term in terms if term.rates), None) for name, terms in candidates.items()}
    return {name: term for name, term in chosen.items() if term}


def build_table(
    currency: str,
    dates: IssueDates,
    editions: Editions,
    overrides: Overrides,
    source: Callable[[str], Figure],
    corporate: Figure | None = None,
    last_year: RateTable | None = None,
) -> RateTable:
    """The formula on figures from `source`. `last_year` feeds the hold rule in a run of years."""
    figures = Figures(currency, overrides.figures, source)
    corporate = overrides.figures.get("corporate", corporate)
    settled = _settle_terms(currency, dates, editions, overrides, corporate, last_year)
    rates = {name: term.rates for name, term in settled.items()}
    if not (alpha := rates.get("alpha")):
        fix = "Give --alpha 0,0,0,0 with the four adjustments, or add `alpha` to your edition."
        raise InputError(f"{currency} {dates.year}", "no edition in use gives alpha", fix)
    terms = Terms(alpha, rates.get("cap"), rates.get("previous"))
    steps = apply_formula(figures.benchmarks, figures("w_i"), terms)
    used = figures.used | ({"corporate": corporate} if corporate else {})
    warnings = _warnings(currency, used, steps)
    averaged = {name for leaf in used if leaf in RULES[currency].daily for name in RULES[currency].daily[leaf].needs}
    for name, figure in overrides.figures.items():
        if figure.origin == SET_BY_USER and name not in used and name not in averaged:
            raise no_effect(f"--set {name}", "the figures that depend on it are given too")
    if overrides.cap and "corporate" in overrides.figures:
        raise no_effect("--set corporate", "--cap gives L itself")
    shown = used | {name: figure for name, figure in overrides.figures.items() if name not in used}
    edition = editions.first(dates, currency)
    origins = {name: term.origin for name, term in settled.items()}
    lenders = tuple(term.edition for term in settled.values() if term.edition)
    return RateTable(currency, dates.year, shown, terms, origins, steps, edition, tuple(warnings), lenders)


def _warnings(currency: str, figures: dict[str, Figure], steps: tuple[BucketSteps, ...]) -> list[Notice]:
    warnings = []
    if "x" in figures and figures["x"].value <= 0:
        warnings.append(Notice("short_rate_not_positive", currency=currency))
    elif "y" in figures and figures["y"].value < 0:
        warnings.append(Notice("y_negative", currency=currency))
    if any(step.rate < 0 for step in steps):
        warnings.append(Notice("rate_negative", currency=currency))
    return warnings


def table_from_edition(currency: str, dates: IssueDates, editions: Editions, overrides: Overrides) -> RateTable:
    """The formula on an edition's own printed averages."""
    # With every figure set, the formula needs no edition, so a year with several is not refused.
    pick = editions.find if leaves_needed(currency, overrides.figures) else editions.first
    edition = pick(dates, currency)
    year = dates.year
    printed = {name: Figure(value, f"{year} edition") for name, value in (edition.inputs if edition else {}).items()}
    daily = RULES[currency].daily
    # A printed average of several yields no longer holds once the user sets one of them.
    outdated = {
        name: printed.pop(name) for name in daily if name in printed and overrides.figures.keys() & daily[name].needs
    }
    known = printed | overrides.figures

    def source(name: str) -> Figure:
        if name in printed:
            return printed[name]
        rule = daily[name]
        return Figure(rule.checked(name, [known[need].value for need in rule.needs]), f"{rule.text} on averages")

    def available(name: str) -> bool:
        return name in printed or (name in daily and all(need in known for need in daily[name].needs))

    # An edition may print a derived figure, such as r6, in place of what it is made from.
    given = {
        name: figure for name, figure in printed.items() if not all(map(available, leaves_needed(currency, {}, [name])))
    }
    missing = [name for name in leaves_needed(currency, given | overrides.figures) if not available(name)]
    if missing and edition and not overrides.figures:
        if terms := [name for name in Terms._fields if getattr(overrides, name)]:
            why = f"the {edition.label} does not print the figures that the formula needs"
            raise no_effect(f"--{terms[0]}", why, f"Leave it out, or --set {', '.join(missing)}.")
        facts = {
            "edition": edition.label,
            "currency": currency,
            "figures": ", ".join(missing),
            "status": edition.status,
        }
        warnings = () if edition.reported else (Notice("edition_lacks_figures", **facts),)
        return RateTable(currency, year, {}, Terms(()), {}, (), edition, warnings)
    if stale := [name for name in missing if name in outdated]:
        kept = " ".join(f"--set {name}={_as_typed(name, outdated[name])}" for name in stale)
        raise InputError(
            "--set",
            f"{' and '.join(stale)} would change too, and the edition does not print the yields to work that out",
            f"Set {'it' if len(stale) == 1 else 'them'} as well. To keep the edition's, add {kept}",
        )
    if missing:
        cause = f"its edition lacks {', '.join(missing)}" if edition else f"there is no {currency} edition for it"
        raise InputError(
            f"--year {edition.name if edition else year}",
            cause,
            f"Supply it with --edition FILE, compute it with `ratecli benchmarks`, or --set {', '.join(missing)}.",
        )
    table = build_table(currency, dates, editions, replace(overrides, figures=given | overrides.figures), source)
    figures = table.figures | {
        name: printed[name] for name in INPUT_KEYS if name in printed and name not in table.figures
    }
    return replace(table, figures=figures)


def _as_typed(name: str, figure: Figure) -> str:
    return f"{float(figure.value):g}" if name in RATIOS else f"{float(figure.value * 100):g}%"
