"""Durations, lapse reviews and checks for product specs."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from rate_cli.api.project import spec_paths
from rate_cli.errors import InputError, no_effect, quoted, read_all
from rate_cli.experience.assessment import AS_FILED, Later
from rate_cli.experience.cohorts import Experience
from rate_cli.experience.results import DurationResults, LapseReview, durations_of, review_of
from rate_cli.products.loading.spec_file import load_spec
from rate_cli.products.spec import Spec
from rate_cli.rates.edition_loading import load_editions
from rate_cli.reading.options import DEFAULT_OPTIONS, ReadOptions
from rate_cli.reading.patterns import only_file
from rate_cli.run_files import protect
from rate_cli.units import Rate, parse_ratio, parse_year, plain, try_number

if TYPE_CHECKING:
    from rate_cli.filing.checking import SpecChecks

SpecSource = Spec | str | Path
Specs = SpecSource | Iterable[SpecSource]
LaterLapses = str | Sequence[Rate] | None


def as_spec(source: SpecSource) -> Spec:
    if isinstance(source, Spec):
        protect(*source.files)
        return source
    return load_spec(only_file(spec_paths(source), str(source)))


def _experience(path: str | Path, reading: ReadOptions) -> Experience:
    from rate_cli.experience.experience_file import read_experience  # Without it, no table reader need be loaded.

    return read_experience(path, reading)


def _listed(sources: Specs) -> list[SpecSource]:
    return [sources] if isinstance(sources, Spec | str | Path) else list(sources)


def _unfolded(source: SpecSource) -> Sequence[SpecSource]:
    return [source] if isinstance(source, Spec) else spec_paths(source)


def as_specs(sources: Specs) -> list[Spec]:
    """A folder stands for the specs in it."""
    return read_all(as_spec, [each for source in _listed(sources) for each in _unfolded(source)])


def parse_later_lapses(rates: LaterLapses) -> Later:
    if rates is None:
        return None
    listed = plain(rates).split(",") if isinstance(rates, str) else rates
    if [str(rate).casefold() for rate in listed] == [AS_FILED]:
        return AS_FILED
    for rate in listed:
        if try_number(str(rate)) is None:
            fix = f"Write rates like 8%,5%, or the one word {AS_FILED}."
            raise InputError("--later-lapses", f"{quoted(str(rate))} is not a number", fix)
    return [parse_ratio(rate, "--later-lapses") for rate in listed]


def compute_durations(
    specs: Specs,
    year: int | str | None = None,
    *,
    editions: Iterable[str | Path] = (),
    experience: str | Path | None = None,
    issue_year: int | str | None = None,
    later_lapses: LaterLapses = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
) -> DurationResults:
    """D1, D2, D and the reserve rate for every payment period of each spec; D3 too with `experience`.

    A folder stands for the specs in it. `issue_year` picks a cohort.
    `later_lapses` replaces D3's rates for the years after those observed: a list, or "filed" for the spec's own.
    """
    known = load_editions(editions)
    if experience is None and (issue_year or later_lapses):
        raise InputError(
            "--issue-year" if issue_year else "--later-lapses", "it applies to D3", "Add --experience FILE."
        )
    return durations_of(
        as_specs(specs),
        known,
        known.resolve(year),
        None if experience is None else _experience(experience, reading),
        None if issue_year is None else parse_year(issue_year, "--issue-year"),
        parse_later_lapses(later_lapses),
    )


def review_lapses(
    experience: str | Path,
    products: Specs = (),
    *,
    editions: Iterable[str | Path] = (),
    later_lapses: LaterLapses = None,
    reading: ReadOptions = DEFAULT_OPTIONS,
) -> LapseReview:
    """DV and the 14% and 70% tests for every cohort. A breach of one of `products` also gets D3."""
    found, specs = _experience(experience, reading), as_specs(products)
    later = parse_later_lapses(later_lapses)
    if later and not specs:
        raise no_effect("--later-lapses", "it is for D3, which needs the product's spec", "Add --product SPEC.")
    return review_of(found, specs, load_editions(editions), later)


def check_specs(
    specs: Specs, year: int | str | None = None, *, editions: Iterable[str | Path] = (), new_product: bool = False
) -> "SpecChecks":
    """Run each spec at every age, sex and payment period. A fault is reported in the result, not raised.

    The result has `failed` where a spec fails a filing rule, and a `verdict`.
    `new_product` adds the rules for a new product.
    """
    from rate_cli.filing.checking import SpecCheck, SpecChecks, check_spec

    known = load_editions(editions)
    chosen = known.resolve(year)
    checks, used = [], []
    for given in _listed(specs):
        try:
            sources = _unfolded(given)
        except InputError as error:
            checks.append(SpecCheck(Path(str(given)), error=error))
            continue
        for source in sources:
            try:
                spec = as_spec(source)
                used.append(edition := known.require(chosen, spec.currency, str(spec.path)))
                checks.append(check_spec(spec, edition, new_product=new_product))
            except InputError as error:
                checks.append(SpecCheck(source.path if isinstance(source, Spec) else Path(source), error=error))
    if not any(check.error for check in checks):
        known.refuse_unused(used)
    return SpecChecks(tuple(checks), new_product)
