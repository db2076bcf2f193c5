"""From a YAML file to a checked Spec."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from rate_cli.errors import InputError, quoted
from rate_cli.notices import Notice
from rate_cli.products import schema
from rate_cli.products.clauses import KINDS, LAPSE_BASES, USUAL_MODAL_FACTORS
from rate_cli.products.filing_rules import filing_rules
from rate_cli.products.formulas import ALL_NAMES, INITIAL_VALUE, NAME, used_as
from rate_cli.products.loading.amounts import files_scaled_twice, shares_as_amounts
from rate_cli.products.loading.benefits import read_bonus
from rate_cli.products.loading.cash_flow import read_cash_flow
from rate_cli.products.loading.cover import Cover, account_cover, read_account, read_cover
from rate_cli.products.loading.expenses import read_expenses
from rate_cli.products.loading.mortality_entry import read_mortality
from rate_cli.products.loading.offered_options import check_forms, check_lengths, read_options
from rate_cli.products.loading.premium import read_modal_factors
from rate_cli.products.loading.renewal import check_renewal, read_renewal
from rate_cli.products.loading.sections import optional_section, section, span
from rate_cli.products.loading.spec_guide import SPEC_GUIDE
from rate_cli.products.mortality.life_tables import LifeTable, Mortality
from rate_cli.products.mortality.project_tables import ProjectTables
from rate_cli.products.operations import FUNCTIONS
from rate_cli.products.schedule_entries import ScheduleReader, share_schedule
from rate_cli.products.schedules import Definitions, Formula, FromFile, constant, parts_of
from rate_cli.products.spec import SPEC_FORMAT, Spec
from rate_cli.reading.formats.yaml_file import checked_yaml
from rate_cli.reading.formats.yaml_tree import Fields, Node
from rate_cli.run_files import pinned
from rate_cli.units import (
    CURRENCIES,
    MAX_AGE,
    SEXES,
    parse_currency,
    parse_number,
    parse_rate,
    parse_sex,
    parse_year,
    plain,
)

MAX_DEFINITIONS = 100
CORRIDOR = "corridor"
_ALL_AGES = range(MAX_AGE + 1)
# This stands in for a faulty table, so that the terms and payment periods can still be checked.
_ANY_AGE = Mortality(dict.fromkeys(SEXES, LifeTable("", 0, np.full(MAX_AGE + 1, 0.5))), 1.0, "")
_RESERVED = {*ALL_NAMES, *FUNCTIONS, CORRIDOR, "sex", "ppp_code", "term_code", "has_one_term"} - {INITIAL_VALUE}


def load_spec(path: str | Path, tables: ProjectTables | None = None) -> Spec:
    """Read and check a product spec, with the files that it names. `tables` are a project's mortality tables.

    The error for a faulty spec lists every fault that can be found without pricing it.
    """
    with checked_yaml(Path(path), "spec", SPEC_FORMAT, SPEC_GUIDE) as root:
        spec = _read_spec(Path(path), section(root, schema.SPEC), tables or {})
    return _with_sources(spec)


def _read_spec(path: Path, top: Fields, tables: ProjectTables) -> Spec:
    """Read every key. A default stands in for a faulty value, until a check across keys needs the true one."""
    decrements = optional_section(top.get("decrements"), schema.DECREMENTS, top.node)
    fields = Fields(top.node, top | decrements)
    fields.faulty |= top.faulty | decrements.faulty
    kind = fields.choice("kind", KINDS, "interest_sensitive_annuity" if "account" in fields else "life")
    sexes = fields.take("sexes", _sexes, SEXES)
    currency = fields.parse("currency", parse_currency, CURRENCIES[0])
    issue_ages = fields.take("issue_ages", lambda ages: span(ages, schema.ISSUE_AGES, _ALL_AGES), _ALL_AGES)
    sum_assured = fields.parse("sum_assured", parse_sum_assured, 1.0)
    pricing_rate = fields.parse("pricing_rate", parse_rate, 0.0)
    defined = _definitions(fields.take("define", Node.entries, dict[str, Node]()))
    read_table = partial(read_mortality, sexes=sexes, named=tables, defined=defined)
    mortality = fields.take("mortality", read_table, None)
    account = fields.take("account", lambda at: read_account(at, pricing_rate, mortality, read_table, defined), None)
    read_benefits = account_cover if "account" in fields else read_cover
    cover = top.node.attempt(lambda _: read_benefits(fields, kind, defined), Cover((), ()))
    check_forms(fields)
    spec = Spec(
        path=path,
        name=fields.text("name", ""),
        currency=currency,
        kind=kind,
        designed=fields.parse("designed", parse_year, None),
        specified_protection=fields.flag("specified_protection", None),
        uplift=fields.take("uplift", lambda uplift: _uplift(uplift, fields), None),
        government_scheme=fields.flag("government_scheme", False),
        wealth_management=fields.flag("wealth_management", False),
        issue_ages=issue_ages,
        sexes=sexes,
        options=(),
        sum_assured=sum_assured,
        pricing_rate=pricing_rate,
        mortality=mortality or _ANY_AGE,
        reserve_mortality=fields.take("reserve_mortality", read_table, None),
        lapse=share_schedule(fields, "lapse", defined, top.node.place),
        states_lapses="lapse" in fields,
        independent_lapses=fields.choice("lapse_basis", LAPSE_BASES, "dependent") != "dependent",
        parts=cover.parts,
        shares_one_premium=cover.shares_one_premium,
        account=account,
        benefits=cover.benefits,
        bonus=fields.take("bonus", lambda bonus: read_bonus(bonus, defined), None),
        definitions=defined,
        expenses=fields.take("expenses", lambda expenses: read_expenses(expenses, defined), ()),
        states_expenses="expenses" in fields,
        files=(),
        notices=(),
        written_for=sum_assured,
        modal_factors=fields.take("premium", read_modal_factors, dict(USUAL_MODAL_FACTORS)),
        renews_to=fields.take("renewable", read_renewal, None),
        cash_flow_test=fields.take("cash_flow_test", lambda test: read_cash_flow(test, defined, currency), None),
    )
    for fault in (*shares_as_amounts(spec), *files_scaled_twice(spec)):
        top.node.document.report(fault)
    if any(part.premium.from_expenses for part in spec.parts):
        top.node.attempt(lambda _: spec.require_one_expense_list(), None)
    fields.stop_if_faulty("term", "ppp", "issue_ages", "sexes", "account", "renewable")
    return _with_options(spec, fields)


def _with_options(spec: Spec, fields: Fields) -> Spec:
    table = spec.account.payout_table if spec.account else spec.mortality
    spec = replace(spec, options=read_options(fields["term"], fields["ppp"], spec.issue_ages, table))
    if spec.renews_to:
        check_renewal(spec, fields)
    check_lengths(spec, fields.get("renewable", fields["term"]).place, fields["issue_ages"].place)
    return spec


def _sexes(node: Node) -> tuple[str, ...]:
    stated = [item.parse(parse_sex) for item in node.items()]
    return tuple(sex for sex in SEXES if sex in stated)


def parse_sum_assured(value: float | str, place: str) -> float:
    amount = parse_number(value, place)
    if not 0 < amount <= 1e15:
        raise InputError(place, f"{value} is not a usable sum assured", "Give an amount above zero.")
    return amount


def _uplift(node: Node, fields: Fields) -> float:
    if not fields.flag("specified_protection", "specified_protection" in fields):
        raise node.error("only a product that claims specified protection has one", "Add `specified_protection: true`.")
    uplift = node.parse(parse_rate)
    if not 0 <= uplift <= 0.005:
        raise node.wrong_form(f"{uplift:.2%} is outside what the rule allows", "Give 0% to 0.50%.")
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
    sources = (*mortalities, *(each for each in schedules if isinstance(each, Formula | FromFile)))
    notices = [notice for source in sources for notice in source.notices]
    notices += [Notice("definition_unused", place=schedule.place, name=name) for name, schedule in idle.items()]
    if (bonus := spec.bonus) and bonus.scale and bonus.on_additions is None and bonus.offers("additions"):
        notices.append(Notice("on_additions_unsaid", place=bonus.place))
    if not spec.states_lapses and not all(benefit.event == "annuity" for benefit in spec.benefits):
        outcome = "every policy is renewed" if spec.renews_to else "no policy is taken to lapse"
        notices.append(Notice("no_lapse_rates", path=spec.path, outcome=outcome))
    has_benchmark = not spec.renews_to and any(part.method == "whole_life_20" for part in spec.parts)
    if has_benchmark or any(term.for_life for term in spec.terms):
        notices += [notice for table in tables for notice in table.closing_notices]
    return replace(spec, files=tuple(map(pinned, dict.fromkeys(files))), notices=tuple(dict.fromkeys(notices)))


def _definitions(entries: dict[str, Node]) -> Definitions:
    """Return the spec's own names for tables and formulas. `corridor` comes first, as if every spec had defined it."""
    defined = {CORRIDOR: filing_rules()[CORRIDOR].ratio}
    for key, value in entries.items():
        name = plain(key).lower()
        if len(defined) > MAX_DEFINITIONS:
            raise value.error(f"there are more than {MAX_DEFINITIONS} definitions", "Move tables to files.")
        if not re.fullmatch(NAME, name):
            fix = "Use letters, digits and _, starting with a letter. Inside { }, put a formula with a comma in quotes."
            value.report(f"{quoted(key)} cannot be a name in a formula", fix)
        elif name in _RESERVED or name in defined:
            value.report(f"the name {quoted(key)} is taken", f"Choose another, such as my_{name}.")
        else:
            # A faulty definition keeps its name, so that the formulas that use it are not blamed too.
            defined[name] = value.attempt(ScheduleReader(ALL_NAMES, defined), constant(0, value.place))
    return defined
