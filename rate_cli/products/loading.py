"""From a YAML file to a checked Spec."""

from dataclasses import replace
from pathlib import Path

from rate_cli.errors import InputError
from rate_cli.products import schema
from rate_cli.products.formulas import ALL_NAMES, FIXED_NAMES, Definitions, parse_formula
from rate_cli.products.keyed_values import MAX_AGE
from rate_cli.products.loading_benefits import read_benefits, read_bonus
from rate_cli.products.loading_definitions import CORRIDOR, read_definitions
from rate_cli.products.loading_mortality import read_mortality
from rate_cli.products.loading_schedules import ScheduleReader, schedule_file
from rate_cli.products.mortality import Mortality
from rate_cli.products.project_tables import ProjectTables
from rate_cli.products.schedules import FromFile, Schedule, as_constant, constant, parts_of
from rate_cli.products.sections import Fields, flag, section, span
from rate_cli.products.spec import (
    KINDS,
    LAPSE_BASES,
    METHODS,
    SPEC_FORMAT,
    Expenses,
    Length,
    PppOption,
    Premium,
    Spec,
)
from rate_cli.reading.tables.numbers import shares_unit
from rate_cli.reading.tables.vocabulary import FOR_LIFE, ppp_label
from rate_cli.reading.yaml.tree import Node, load_yaml, require_format
from rate_cli.units import SEXES, parse_currency, parse_number, parse_rate, parse_ratio, parse_sex

MAX_PPP_OPTIONS = 40
_DEFAULT_METHODS = {"life": "whole_life_20", "health": "fpt"}


def load_spec(path: str | Path, tables: ProjectTables | None = None) -> Spec:
    """Read and check a product spec, with the files that it names. `tables` are a project's mortality tables."""
    root = load_yaml(Path(path))
    require_format(root, SPEC_FORMAT, "spec")
    top = section(root, schema.SPEC)
    decrements = section(top["decrements"], schema.DECREMENTS)
    kind = top["kind"].choice(KINDS)
    sexes = tuple(node.parse(parse_sex) for node in top["sexes"].items()) if "sexes" in top else SEXES
    sexes = tuple(sex for sex in SEXES if sex in sexes)
    top["issue_ages"].fields(("from", "to"))
    issue_ages = span(top["issue_ages"], schema.AGES, range(MAX_AGE + 1))
    mortality = read_mortality(decrements["mortality"], sexes, tables or {})
    reserve_table = decrements.get("reserve_mortality")
    lapse_in_pricing = flag(decrements, "lapse_in_pricing")
    defined = read_definitions(top.get("define"))
    spec = Spec(
        path=Path(path),
        name=top["name"].text(),
        currency=top["currency"].parse(parse_currency),
        kind=kind,
        specified_protection=flag(top, "specified_protection"),
        uplift=_uplift(top),
        government_scheme=flag(top, "government_scheme"),
        issue_ages=issue_ages,
        sexes=sexes,
        term=_length(top["term"], schema.TERM),
        options=_options(top["ppp"], issue_ages, mortality),
        sum_assured=top["sum_assured"].parse(parse_sum_assured),
        pricing_rate=top["pricing_rate"].parse(parse_rate),
        mortality=mortality,
        reserve_mortality=read_mortality(reserve_table, sexes, tables or {}) if reserve_table else None,
        lapse=_share_schedule(decrements, "lapse", defined, root.place),
        independent_lapses="lapse_basis" in decrements and decrements["lapse_basis"].choice(LAPSE_BASES) != "dependent",
        lapse_in_pricing=lapse_in_pricing,
        premium=_premium(top.get("premium"), defined, root.place),
        benefits=read_benefits(top["benefits"], defined),
        bonus=read_bonus(top["bonus"], defined) if "bonus" in top else None,
        definitions=defined,
        method=top["policy_value"].choice(METHODS)
        if "policy_value" in top
        else _DEFAULT_METHODS.get(kind, "net_level"),
        cash_value=_cash_value(top, lapse_in_pricing, defined, root.place),
        expenses=_expenses(top.get("expenses"), defined, root.place),
        files=(),
        notices=(),
    )
    _check_lengths(spec, top["term"].place, top["issue_ages"].place)
    spec = _with_sources(spec)
    if "lapse" not in decrements and not all(benefit.event == "annuity" for benefit in spec.benefits):
        spec = replace(spec, notices=(*spec.notices, f"{path} gives no lapse rates, so D2 equals D1."))
    return spec


def _share(fields: Fields, key: str) -> float:
    return fields[key].parse(parse_ratio) if key in fields else 0.0


def _share_schedule(fields: Fields, key: str, defined: Definitions, place: str) -> Schedule:
    read = ScheduleReader(FIXED_NAMES, defined, parse_ratio, shares_unit)
    return read(fields[key]) if key in fields else constant(0, place)


def parse_sum_assured(value: float | str, place: str) -> float:
    if not 0 < (amount := parse_number(value, place)) <= 1e15:
        raise InputError(place, f"{value} is not a usable sum assured", "Give an amount above zero.")
    return amount


def _uplift(top: Fields) -> float | None:
    if "uplift" not in top:
        return None
    if not flag(top, "specified_protection"):
        raise top["uplift"].error("only a specified protection product has one", "Add `specified_protection: true`.")
    uplift = top["uplift"].parse(parse_rate)
    if not 0 <= uplift <= 0.005:
        raise top["uplift"].error(f"{uplift:.2%} is outside what the rule allows", "Give 0% to 0.50%.")
    return uplift


def _length(node: Node, shape: schema.Json) -> Length:
    if node.is_mapping:
        fields = section(node, shape)
        if ("years" in fields) == ("to_age" in fields):
            raise node.error("one of `years` and `to_age` is needed", "Give exactly one.")
        key = "years" if "years" in fields else "to_age"
        return Length(**{key: fields[key].whole(1, MAX_AGE)})
    if (label := ppp_label(node.text())) == FOR_LIFE:
        return Length()
    if label is None or int(label.removeprefix("to_")) not in range(1, MAX_AGE + 1):
        raise node.error(f"'{node.text()[:40]}' is not a length", "Write 20, {to_age: 65} or whole_life.")
    return Length(to_age=int(label[3:])) if label.startswith("to_") else Length(years=int(label))


def _options(node: Node, issue_ages: range, mortality: Mortality) -> tuple[PppOption, ...]:
    if len(node.items()) > MAX_PPP_OPTIONS:
        raise node.error(f"there are more than {MAX_PPP_OPTIONS} options", "Split the product into several specs.")
    options: dict[str, PppOption] = {}
    for item in node.items():
        length = _length(item, schema.PPP)
        if length.for_life:
            length = Length(to_age=min(table.last_age for table in mortality.tables.values()) + 1)
        ages = item.entries().get("issue_ages") if item.is_mapping else None
        if length.label in options:
            raise item.error(f"the option {length.label} is given twice", "Keep one.")
        options[length.label] = PppOption(
            length, span(ages, schema.AGES, issue_ages) if ages else issue_ages, item.place
        )
    return tuple(options.values())


def _premium(node: Node | None, defined: Definitions, place: str) -> Premium:
    fields = section(node, schema.PREMIUM) if node else {}
    pattern = ScheduleReader(FIXED_NAMES, defined)(fields["pattern"]) if "pattern" in fields else constant(1, place)
    loading = _share_schedule(fields, "loading", defined, place)
    if node is None or "file" not in fields:
        if stray := fields.keys() - {"loading", "pattern"}:
            raise fields[min(stray)].error("this belongs with a premium file", "Add `file:`, or remove it.")
        return Premium(loading, pattern, None)
    if "loading" in fields:
        raise node.error("a file gives gross premiums, so a loading has no place", "Keep one of the two.")
    if "per" not in fields:
        raise node.error("the sum assured that the premiums are for is not given", "Add it, like `per: 10000`.")
    gross = schedule_file(fields, node.place, None, age_at_issue=True)
    if "t" in gross.keys and "pattern" in fields:
        raise node.error("the file has premiums by policy year, and so does `pattern`", "Keep one of the two.")
    return Premium(loading, gross if "t" in gross.keys else pattern, gross)


def _cash_value(top: Fields, lapse_in_pricing: bool, defined: Definitions, place: str) -> Schedule:
    if "cash_value" not in top:
        return constant(0, place) if lapse_in_pricing else parse_formula("policy_value", place)
    schedule = ScheduleReader(ALL_NAMES, defined)(top["cash_value"])
    if lapse_in_pricing and as_constant(schedule) != 0:
        raise top["cash_value"].error("with lapse_in_pricing a lapse pays nothing", "Write `cash_value: 0`.")
    return schedule


def _expenses(node: Node | None, defined: Definitions, place: str) -> Expenses:
    fields = section(node, schema.EXPENSES) if node else {}
    return Expenses(
        commission=_share_schedule(fields, "commission", defined, place),
        levy=_share(fields, "levy"),
        fixed=ScheduleReader(FIXED_NAMES, defined)(fields["fixed"]) if "fixed" in fields else constant(0, place),
        acquisition=_share(fields, "acquisition"),
        maintenance=_share(fields, "maintenance"),
        collection=_share(fields, "collection"),
    )


def _check_lengths(spec: Spec, term_place: str, ages_place: str) -> None:
    """Terms and payment periods are linear in age, so the two ends speak for all."""
    for option in spec.options:
        for sex, age in ((sex, age) for sex in spec.sexes for age in (option.issue_ages[0], option.issue_ages[-1])):
            spec.mortality.table(sex).require_ages(age, age, ages_place)
            term = spec.term_at(sex, age)
            if term < 1:
                raise InputError(term_place, f"cover ends before it starts at issue age {age}", "Lower the issue ages.")
            for mortality in filter(None, (spec.mortality, spec.reserve_mortality)):
                mortality.table(sex).require_ages(
                    age, age + term - 1, term_place if mortality is spec.mortality else mortality.place
                )
            years = option.length.years_at(age, 0)
            if not 1 <= years <= term:
                cause = "no premium is due" if years < 1 else f"{years} premiums outlast the term of {term} years"
                fix = "Narrow this option's ages, like {years: 20, issue_ages: {to: 55}}."
                raise InputError(option.place, f"at issue age {age}, {cause}", fix)


def _with_sources(spec: Spec) -> Spec:
    """Collect the files that the spec draws on, and what their readers had to say."""
    used = {name for schedule in spec.schedules for name, _ in schedule.uses}
    idle = {name: schedule for name, schedule in spec.definitions.items() if name not in (*used, CORRIDOR)}
    schedules = [part for schedule in (*spec.schedules, *idle.values()) for part in parts_of(schedule)]
    mortalities = [mortality for mortality in (spec.mortality, spec.reserve_mortality) if mortality]
    tables = [mortality.table(sex) for mortality in mortalities for sex in spec.sexes]
    files = [spec.path, *(t.path for t in tables if t.path), *(s.path for s in schedules if isinstance(s, FromFile))]
    files += [mortality.project for mortality in mortalities if mortality.project]
    notices = [notice for source in (*mortalities, *schedules) for notice in source.notices]
    notices += [f"{schedule.place}: {name} is defined but never used." for name, schedule in idle.items()]
    if spec.term.for_life or spec.method == "whole_life_20":
        notices += [
            f"{table.name} ends at age {table.last_age} with a rate below 1; for whole life it is taken as 1 there."
            for table in tables
            if table.rates[-1] < 1
        ]
    return replace(spec, files=tuple(dict.fromkeys(files)), notices=tuple(dict.fromkeys(notices)))
