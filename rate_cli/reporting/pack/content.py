"""What the workbook and the page both say."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from rate_cli.experience.review import DurationResults, OptionResult
from rate_cli.products.filing_rules import RULES_FILE
from rate_cli.products.formulas import ALL_NAMES
from rate_cli.products.keyed_values import MAX_AGE
from rate_cli.products.schedules import Banded, ByYear, FromFile, Schedule, as_constant
from rate_cli.products.spec import BONUS_OPTIONS, Benefit, Length, Spec
from rate_cli.reading.tables.folders import parquet_files
from rate_cli.reporting.findings import edition_caveats
from rate_cli.reporting.wording import Words
from rate_cli.units import percent
from rate_cli.version import __version__


@dataclass(frozen=True)
class Pack:
    """`inputs` are (file name, SHA-256). No path or time is recorded, so equal inputs give an equal pack."""

    products: list[list[OptionResult]]
    words: Words
    provenance: list[tuple[str, str]]
    inputs: list[tuple[str, str]]
    caveats: tuple[str, ...] = ()


def make_pack(results: DurationResults, words: Words) -> Pack:
    products = results.by_product
    specs = [group[0].filing.spec for group in products]
    editions = [edition for result in results.results for edition in result.editions]
    files = [
        *(file for spec in specs for file in spec.sources),
        *([results.experience.path] if results.experience else []),
        *(edition.path for edition in editions),
        RULES_FILE,
    ]
    provenance = [(words("version"), f"ratecli {__version__}")]
    provenance += dict.fromkeys((words("edition"), f"{edition.name}: {edition.source}") for edition in editions)
    return Pack(products, words, provenance, hashed(files), tuple(edition_caveats(editions, words)))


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


def length_text(length: Length, words: Words) -> str:
    if length.for_life:
        return words("for_life")
    return words("to_age", age=length.to_age) if length.to_age else words("n_years", years=length.years)


def ppp_text(result: OptionResult, words: Words) -> str:
    length = result.durations.option.length
    return words("single_premium") if length.years == 1 else length_text(length, words)


def cell_text(result: OptionResult, row: int, words: Words) -> str:
    cell = result.filing.priced.cells.each[row]
    return words("aged", sex=words(cell.sex), age=cell.age)


def schedule_text(schedule: Schedule, words: Words) -> str:
    """A formula stays as written. Lists, bands and files are put in words."""
    if isinstance(schedule, FromFile):
        name = schedule.path.name
        return (
            words("file_per", file=name, per=f"{schedule.per:,.15g}") if schedule.per else words("from_file", file=name)
        )
    if not isinstance(schedule, ByYear | Banded):
        return words(schedule.text) if schedule.text in BONUS_OPTIONS and not schedule.uses else schedule.text
    items, comma = [schedule_text(item, words) for item in schedule.items], words("bands_comma").replace(",", ", ")
    if isinstance(schedule, ByYear):
        return words("by_year", items=comma.join([*items[:-1], words("by_year_on", item=items[-1])]))
    bands = comma.join(f"{label} = {item}" for label, item in zip(schedule.labels, items, strict=True))
    return words("bands_by", what=words(f"key_{schedule.by}"), bands=bands)


def definitions(spec: Spec, words: Words) -> list[tuple[str, str]]:
    """The names that the spec's formulas use."""
    used = {name for schedule in spec.schedules for name, _ in schedule.uses}
    own = [(name, schedule_text(schedule, words)) for name, schedule in spec.definitions.items() if name in used]
    engine = {name for schedule in spec.schedules for name in schedule.names}
    return own + [(name, words(f"name_{name}")) for name in ALL_NAMES if name in engine]


def assumptions(spec: Spec, words: Words) -> list[tuple[str, str]]:
    basis = words("independent" if spec.independent_lapses else "dependent")
    premium, bonus = spec.premium, spec.bonus
    flat = as_constant(premium.loading)
    loading = schedule_text(premium.loading, words) if flat is None else f"{flat * 100:g}%"
    rows: dict[str, str | Schedule | None] = {
        "currency": spec.currency,
        "kind": words(f"kind_{spec.kind}"),
        "issue_ages": f"{spec.issue_ages[0]}-{spec.issue_ages[-1]}",
        "term": length_text(spec.term, words),
        "sum_assured": f"{spec.sum_assured:,.15g}",
        "pricing_rate": percent(spec.pricing_rate, 2 if round(spec.pricing_rate, 4) == spec.pricing_rate else 4),
        "mortality": spec.mortality.name,
        "lapse": spec.lapse,
        "lapse_basis": words("in_pricing", basis=basis) if spec.lapse_in_pricing else basis,
        "premium": premium.gross or words("loaded", loading=loading),
        "pattern": None if as_constant(premium.pattern) == 1 else premium.pattern,
        "method": words(f"method_{spec.method}"),
        "cash_value": spec.cash_value,
    }
    if bonus:
        rows |= {"declared_rate": bonus.declared_rate, "bonus_scale": bonus.scale, "bonus_option": bonus.option}
    return [(words(key), it if isinstance(it, str) else schedule_text(it, words)) for key, it in rows.items() if it]


def benefit_name(benefit: Benefit, words: Words) -> str:
    """A benefit with no name of its own is called after its event, in the pack's language."""
    number = benefit.name.removeprefix(benefit.event)
    return (
        words(benefit.event) + number
        if number != benefit.name and (not number or number.strip().isdigit())
        else benefit.name
    )


def benefit_row(benefit: Benefit, words: Words) -> list[str]:
    def ends(span: range) -> dict[str, object]:
        return {"low": span.start, "high": span.stop - 1 if span.stop <= MAX_AGE else ""}

    conditions = [
        benefit.years and words("in_years", **ends(benefit.years)),
        benefit.years and benefit.years.step > 1 and words("every", step=benefit.years.step),
        benefit.ages and words("at_ages", **ends(benefit.ages)),
        benefit.event in ("death", "incidence") and benefit.time == 1 and words("at_year_end"),
        benefit.rate and words("at_rate", rate=schedule_text(benefit.rate, words)),
        benefit.terminates and words("terminates"),
        benefit.instalments > 1 and words("instalments", count=benefit.instalments),
        benefit.guaranteed_years and words("guaranteed_years", count=benefit.guaranteed_years),
        not benefit.guaranteed and words("not_guaranteed"),
    ]
    listed = words.listed(text for text in conditions if isinstance(text, str))
    return [benefit_name(benefit, words), words(benefit.event), schedule_text(benefit.amount, words), listed]
