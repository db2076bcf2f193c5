"""From a YAML file to a checked Spec."""

import re
from dataclasses import replace
from pathlib import Path

from rate_cli.errors import InputError, quoted
from rate_cli.notices import Notice
from rate_cli.products import schema
from rate_cli.products.clauses import KINDS, LAPSE_BASES
from rate_cli.products.filing_rules import filing_rules
from rate_cli.products.formulas import ALL_NAMES, INITIAL_VALUE, NAME, used_as
from rate_cli.products.loading.benefits import read_bonus
from rate_cli.products.loading.cash_flow import read_cash_flow
from rate_cli.products.loading.cover import account_cover, read_account, read_cover
from rate_cli.products.loading.expenses import read_expenses
from rate_cli.products.loading.mortality_entry import read_mortality
from rate_cli.products.loading.offered_options import check_lengths, read_options
from rate_cli.products.loading.premium import read_modal_factors
from rate_cli.products.loading.renewal import check_renewal, read_renewal
from rate_cli.products.loading.sections import Fields, flag, section, span
from rate_cli.products.mortality.project_tables import ProjectTables
from rate_cli.products.operations import FUNCTIONS
from rate_cli.products.schedule_entries import ScheduleReader, share_schedule
from rate_cli.products.schedules import Definitions, FromFile, parts_of
from rate_cli.products.spec import SPEC_FORMAT, Spec
from rate_cli.reading.formats.yaml_tree import Node, load_yaml, require_format
from rate_cli.run_files import pinned
from rate_cli.units import MAX_AGE, SEXES, parse_currency, parse_number, parse_rate, parse_sex, plain

MAX_DEFINITIONS = 100
CORRIDOR = "corridor"
_RESERVED = {*ALL_NAMES, *FUNCTIONS, CORRIDOR, "sex", "ppp_code", "term_code", "has_one_term"} - {INITIAL_VALUE}


def load_spec(path: str | Path, tables: ProjectTables | None = None) -> Spec:
    """Read and check a product spec, with the files that it names. `tables` are a project's mortality tables."""
    tables = tables or {}
    root = load_yaml(Path(path))
    require_format(root, SPEC_FORMAT, "spec")
    top = section(root, schema.SPEC)
    decrements = section(top["decrements"], schema.DECREMENTS)
    kind = top["kind"].choice(KINDS)
    sexes = tuple(node.parse(parse_sex) for node in top["sexes"].items()) if "sexes" in top else SEXES
    sexes = tuple(sex for sex in SEXES if sex in sexes)
    top["issue_ages"].fields(("from", "to"))  # Here both ends are needed.
    issue_ages = span(top["issue_ages"], schema.AGES, range(MAX_AGE + 1))
    defined = _definitions(top.get("define"))
    mortality = read_mortality(decrements["mortality"], sexes, tables, defined)
    reserve_table = decrements.get("reserve_mortality")
    account = read_account(top, mortality, sexes, tables, defined) if "account" in top else None
    options = read_options(top["term"], top["ppp"], issue_ages, account.payout_table if account else mortality)
    fields = top | decrements
    cover = account_cover(fields, kind, defined) if account else read_cover(root, fields, kind, defined)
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
        terms=tuple(dict.fromkeys(option.term for option in options)),
        options=options,
        sum_assured=top["sum_assured"].parse(parse_sum_assured),
        pricing_rate=top["pricing_rate"].parse(parse_rate),
        mortality=mortality,
        reserve_mortality=read_mortality(reserve_table, sexes, tables, defined) if reserve_table else None,
        lapse=share_schedule(decrements, "lapse", defined, root.place),
        independent_lapses="lapse_basis" in decrements and decrements["lapse_basis"].choice(LAPSE_BASES) != "dependent",
        parts=cover.parts,
        shares_one_premium=cover.shares_one_premium,
        account=account,
        benefits=cover.benefits,
        bonus=read_bonus(top["bonus"], defined) if "bonus" in top else None,
        definitions=defined,
        expenses=read_expenses(top.get("expenses"), defined),
        files=(),
        notices=(),
        written_for=top["sum_assured"].parse(parse_sum_assured),
        modal_factors=read_modal_factors(top.get("premium")),
        renews_to=read_renewal(top.get("renewable")),
        cash_flow_test=read_cash_flow(top.get("cash_flow_test"), defined, top["currency"].parse(parse_currency)),
    )
    if spec.renews_to:
        check_renewal(spec, fields)
    check_lengths(spec, top.get("renewable", top["term"]).place, top["issue_ages"].place)
    spec = _with_sources(spec)
    if "lapse" not in decrements and not all(benefit.event == "annuity" for benefit in spec.benefits):
        outcome = "every policy is renewed" if spec.renews_to else "D2 equals D1"
        notice = Notice("no_lapse_rates", "{path} gives no lapse rates, so {outcome}.", path=path, outcome=outcome)
        spec = replace(spec, notices=(*spec.notices, notice))
    return spec


def parse_sum_assured(value: float | str, place: str) -> float:
    amount = parse_number(value, place)
    if not 0 < amount <= 1e15:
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


def _with_sources(spec: Spec) -> Spec:
    """Collect the files that the spec draws on, and what their readers had to say."""
    fields = [*spec.schedules, *(spec.cash_flow_test.schedules if spec.cash_flow_test else ())]
    used = {name for schedule in fields for name, _ in schedule.uses}
    idle = {name: schedule for name, schedule in spec.definitions.items() if used_as(name) not in (*used, CORRIDOR)}
    schedules = [part for schedule in (*fields, *idle.values()) for part in parts_of(schedule)]
    mortalities = spec.mortalities
    tables = [mortality.table(sex) for mortality in mortalities for sex in spec.sexes]
    files = [spec.path, *(t.path for t in tables if t.path), *(s.path for s in schedules if isinstance(s, FromFile))]
    files += [mortality.project for mortality in mortalities if mortality.project]
    notices = [notice for source in (*mortalities, *schedules) for notice in source.notices]
    notices += [
        Notice("definition_unused", "{place}: {name} is defined but never used.", place=schedule.place, name=name)
        for name, schedule in idle.items()
    ]
    wording = (
        "{place}: {path} says that its values are per {per:,}, and they are used as they stand for a sum assured"
        " of {sum_assured:,.10g}. To scale them, add `per: {per}` beside `file:`."
    )
    notices += [
        Notice("per_not_given", wording, place=s.place, path=s.path, per=s.stated_per, sum_assured=spec.sum_assured)
        for s in schedules
        if isinstance(s, FromFile) and not s.per and s.stated_per not in (None, spec.sum_assured)
    ]
    if any(part.premium.from_expenses for part in spec.parts):
        notices += spec.expense_doubts
    if (bonus := spec.bonus) and bonus.scale and bonus.on_additions is None and bonus.offers("additions"):
        wording = (
            "{place}: it is not said whether additions earn the dividend scale too, and they are taken to. Over a long"
            " term that can double the values. Add `on_additions: true` or `false`, as the contract has it."
        )
        notices.append(Notice("on_additions_unsaid", wording, place=bonus.place))
    has_benchmark = not spec.renews_to and any(part.method == "whole_life_20" for part in spec.parts)
    if has_benchmark or any(term.for_life for term in spec.terms):
        wording = "{table} ends at age {age} with a rate below 1; for whole life it is taken as 1 there."
        notices += [
            Notice("table_closed", wording, table=table.name, age=table.last_age)
            for table in tables
            if table.rates[-1] < 1
        ]
    return replace(spec, files=tuple(map(pinned, dict.fromkeys(files))), notices=tuple(dict.fromkeys(notices)))


def _definitions(node: Node | None) -> Definitions:
    """The spec's own names for tables and formulas. `corridor` comes first, as if every spec had defined it."""
    defined = {CORRIDOR: filing_rules()[CORRIDOR].ratio}
    entries = node.entries() if node else {}
    for key, value in entries.items():
        name = plain(key).lower()
        if len(defined) > MAX_DEFINITIONS:
            raise value.error(f"there are more than {MAX_DEFINITIONS} definitions", "Move tables to files.")
        if not re.fullmatch(NAME, name):
            fix = "Use letters, digits and _, starting with a letter. Inside { }, put a formula with a comma in quotes."
            raise value.error(f"{quoted(key)} cannot be a name in a formula", fix)
        if name in _RESERVED or name in defined:
            raise value.error(f"the name {quoted(key)} is taken", f"Choose another, such as my_{name}.")
        defined[name] = ScheduleReader(ALL_NAMES, defined)(value)
    return defined
