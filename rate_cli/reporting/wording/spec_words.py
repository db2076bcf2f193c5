"""A spec's terms and a cell's name in words, in either language."""

from rate_cli.experience.results import OptionResult
from rate_cli.products.clauses import (
    ACCOUNT,
    ANNUITY_BOUGHT,
    BONUS_OPTIONS,
    USUAL_MODAL_FACTORS,
    Benefit,
    Part,
    PppOption,
)
from rate_cli.products.formulas import ALL_NAMES, used_as
from rate_cli.products.schedules import Banded, ByYear, FromFile, Schedule, as_constant
from rate_cli.products.spec import Spec
from rate_cli.reading.tables.vocabulary import FOR_LIFE
from rate_cli.reporting.wording.words import Words
from rate_cli.units import MAX_AGE, percent
from rate_cli.valuation.cells import Cell


def length_text(label: str, words: Words) -> str:
    if label == FOR_LIFE:
        return words("for_life")
    return words("n_years", years=label) if label.isdigit() else words("to_age", age=label.removeprefix("to_"))


def option_text(ppp: str | None, term: str | None, words: Words) -> str:
    period = words("all_periods") if ppp is None else words("single_premium") if ppp == "1" else length_text(ppp, words)
    return words("with_term", ppp=period, term=length_text(term, words)) if term else period


def fund_label(option: PppOption | None, words: Words) -> str:
    """None stands for a mix of several."""
    if option and option.term.label == "1" and not option.term_label:
        return words("cf_one_year")
    return words("cf_fund", ppp=option_text(option.label, option.term_label, words)) if option else words("sales_mix")


def ppp_text(result: OptionResult, words: Words) -> str:
    return option_text(result.durations.option.label, result.durations.option.term_label, words)


def cell_text(result: OptionResult, row: int, words: Words) -> str:
    cell = result.filing.priced.cells.each[row]
    return words("aged", sex=words(cell.sex), age=cell.age)


def cell_label(cell: Cell, words: Words, to_age: int | None = None) -> str:
    """Return a cell's name. With `to_age`, it names the cells from this one's age up to that."""
    life = words("aged", sex=words(cell.sex), age=cell.age if to_age is None else f"{cell.age}-{to_age}")
    if cell.option.term.label == "1" and not cell.option.term_label:
        return life  # Its one premium is no single premium in the usual sense.
    return words("cell_with_ppp", cell=life, ppp=option_text(cell.option.label, cell.option.term_label, words))


def schedule_text(schedule: Schedule, words: Words) -> str:
    """A formula stays as written. Lists, bands and files are put in words."""
    if isinstance(schedule, FromFile):
        name = schedule.path.name
        return (
            words("file_per", file=name, per=f"{schedule.per:,.15g}") if schedule.per else words("from_file", file=name)
        )
    if not isinstance(schedule, ByYear | Banded):
        return (
            words(schedule.text)
            if schedule.text in (*BONUS_OPTIONS, ACCOUNT, ANNUITY_BOUGHT) and not schedule.uses
            else schedule.text
        )
    texts = ((schedule_text(item, words), isinstance(item, ByYear | Banded)) for item in schedule.items)
    items = [words("inner_schedule", schedule=text) if is_nested else text for text, is_nested in texts]
    comma = words("bands_comma")
    if isinstance(schedule, ByYear):
        return words("by_year", items=comma.join([*items[:-1], words("by_year_on", item=items[-1])]))
    bands = comma.join(f"{label} = {item}" for label, item in zip(schedule.labels, items, strict=True))
    return words("bands_by", what=words(f"key_{schedule.by}"), bands=bands)


def schedule_rows(label: str, schedule: str | Schedule, words: Words) -> list[tuple[str, str]]:
    """Return one labelled row, or a row for each band where the bands hold lists or bands of their own."""
    if isinstance(schedule, str):
        return [(label, schedule)]
    if not (isinstance(schedule, Banded) and any(isinstance(item, ByYear | Banded) for item in schedule.items)):
        return [(label, schedule_text(schedule, words))]
    what = words(f"key_{schedule.by}")
    return [
        row
        for band, item in zip(schedule.labels, schedule.items, strict=True)
        for row in schedule_rows(words("row_of_band", label=label, what=what, band=band), item, words)
    ]


def bonus_terms(spec: Spec, words: Words) -> dict[str, str | Schedule | None]:
    """Return the terms of the spec's bonus, by the phrase that labels each."""
    if (bonus := spec.bonus) is None:
        return {}
    terms = {"declared_rate": bonus.declared_rate, "bonus_scale": bonus.scale, "bonus_option": bonus.option}
    is_open = bonus.scale and bonus.offers("additions") and bonus.on_additions is not None
    return {**terms, "scale_on_additions": words("no" if bonus.on_additions is False else "yes") if is_open else None}


def definitions(spec: Spec, words: Words) -> list[tuple[str, str]]:
    """The names that the spec's formulas use."""
    used = {name for schedule in spec.schedules for name, _ in schedule.uses}
    own = [
        row
        for name, schedule in spec.definitions.items()
        if used_as(name) in used
        for row in schedule_rows(name, schedule, words)
    ]
    return own + [(name, words(f"name_{name}")) for name in ALL_NAMES if name in spec.names_used]


def assumptions(spec: Spec, words: Words) -> list[tuple[str, str]]:
    basis = words("independent" if spec.independent_lapses else "dependent")
    rows: dict[str, str | Schedule | None] = {
        "currency": spec.currency,
        "kind": words(f"kind_{spec.kind}"),
        "issue_ages": f"{spec.issue_ages[0]}-{spec.issue_ages[-1]}",
        "term": words.listed(length_text(term.label, words) for term in spec.terms),
        "renewal": words("to_age", age=spec.renews_to) if spec.renews_to else None,
        "sum_assured": f"{spec.sum_assured:,.15g}",
        "pricing_rate": exact_rate(spec.pricing_rate),
        "mortality": spec.mortality.name,
        "lapse": spec.lapse,
        "lapse_basis": words("in_pricing", basis=basis) if spec.lapse_in_pricing and not spec.has_parts else basis,
    }
    rows |= bonus_terms(spec, words)
    if spec.modal_factors != USUAL_MODAL_FACTORS:
        rows["modal_factors"] = words.listed(f"{words(mode)} {factor:g}" for mode, factor in spec.modal_factors.items())
    if account := spec.account:
        start = (
            words("from_year", year=account.start.years)
            if account.start.years
            else words("from_age", age=account.start.to_age)
        )
        rows |= {"account_rate": account.declared_rate, "annuity_from": start}
        rows |= {"payout_rate": exact_rate(account.payout_rate), "payout_table": account.payout_table.name}
    listed = [(words(key), it) for key, it in rows.items()]
    for part in spec.parts:
        own = _part_rows(spec, part, words).items()
        listed += [
            (words("of_part", what=words(key), part=part.name) if spec.has_parts else words(key), it) for key, it in own
        ]
    if any(part.premium.from_expenses for part in spec.parts):
        listed += expense_rows(spec, words)
    return [row for label, it in listed if it for row in schedule_rows(label, it, words)]


def discounts_text(spec: Spec, words: Words) -> str:
    return words.listed(dict.fromkeys(schedule_text(each, words) for each in spec.discounts))


def expense_rows(spec: Spec, words: Words) -> list[tuple[str, str]]:
    rows = []
    for each in spec.expenses:
        phrase = f"{'at_issue' if each.at_issue else 'per'}_{each.per}"
        amounts = schedule_rows(words("expense_named", name=each.name), each.amount, words)
        rows += [(label, words(phrase, amount=amount)) for label, amount in amounts]
    return rows


def exact_rate(rate: float) -> str:
    return percent(rate, 2 if round(rate, 4) == rate else 4)


def _part_rows(spec: Spec, part: Part, words: Words) -> dict[str, str | Schedule | None]:
    premium = part.premium
    flat = as_constant(premium.loading)
    loading = schedule_text(premium.loading, words) if flat is None else f"{flat * 100:g}%"
    return {
        "kind": words(f"kind_{part.kind}") if spec.has_parts else None,
        "priced_with_lapses": words("yes" if part.lapse_in_pricing else "no") if spec.has_parts else None,
        "premium": premium.gross or words("from_expenses" if premium.from_expenses else "loaded", loading=loading),
        "loading": loading if spec.account else None,
        "pattern": None if as_constant(premium.pattern) == 1 or premium.pattern is premium.gross else premium.pattern,
        "premium_discount": premium.discount,
        "method": words(ACCOUNT if spec.account else "method_renewed" if spec.renews_to else f"method_{part.method}"),
        "cash_value": None if spec.renews_to else part.cash_value,
    }


def benefit_name(benefit: Benefit, words: Words) -> str:
    """A benefit with no name of its own is called after its event, in the pack's language."""
    number = benefit.name.removeprefix(benefit.event)
    return (
        words(benefit.event) + number
        if number != benefit.name and (not number or number.strip().isdigit())
        else benefit.name
    )


def benefit_row(spec: Spec, benefit: Benefit, words: Words) -> list[str]:
    def ends(span: range) -> dict[str, object]:
        return {"low": span.start, "high": span.stop - 1 if span.stop <= MAX_AGE else ""}

    conditions = [
        spec.has_parts and words("in_part", part=spec.part_of(benefit).name),
        benefit.years and words("in_years", **ends(benefit.years)),
        benefit.years and benefit.years.step > 1 and words("every", step=benefit.years.step),
        benefit.ages and words("at_ages", **ends(benefit.ages)),
        benefit.event in ("death", "incidence") and benefit.time == 1 and words("at_year_end"),
        benefit.rate and words("at_rate", rate=schedule_text(benefit.rate, words)),
        benefit.waiting_days and words("waiting_days", count=benefit.waiting_days),
        benefit.terminates and words("terminates"),
        benefit.instalments > 1 and words("instalments", count=benefit.instalments),
        benefit.per_year > 1 and words("per_year", count=benefit.per_year),
        benefit.claim_ends and words("claim_ends", rates=" / ".join(f"{rate * 100:g}%" for rate in benefit.claim_ends)),
        benefit.lifetime_limit and words("lifetime_limit", limit=schedule_text(benefit.lifetime_limit, words)),
        benefit.guaranteed_years and words("guaranteed_years", count=benefit.guaranteed_years),
        not benefit.guaranteed and words("not_guaranteed"),
    ]
    listed = words.listed(text for text in conditions if isinstance(text, str))
    return [benefit_name(benefit, words), words(benefit.event), schedule_text(benefit.amount, words), listed]
