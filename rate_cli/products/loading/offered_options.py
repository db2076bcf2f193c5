"""A spec's terms and payment periods, and the issue ages at which each pair is offered."""

from itertools import product

from rate_cli.errors import InputError, read_all
from rate_cli.products import schema
from rate_cli.products.clauses import Account, Length, PppOption
from rate_cli.products.loading.sections import section, span
from rate_cli.products.mortality.life_tables import Mortality
from rate_cli.products.spec import Spec
from rate_cli.reading.formats.yaml_tree import Fields, Node
from rate_cli.reading.tables.vocabulary import FOR_LIFE, ppp_label
from rate_cli.units import MAX_AGE

MAX_OPTIONS = 40


def _length(node: Node, shape: schema.Json) -> Length:
    if node.is_mapping:
        fields = section(node, shape)
        if ("years" in fields) == ("to_age" in fields):
            raise node.wrong_form("one of `years` and `to_age` is needed", "Give exactly one.")
        key = "years" if "years" in fields else "to_age"
        if key == "years" and ppp_label(fields[key].text()) == FOR_LIFE:
            return Length()
        return Length(**{key: fields[key].whole(1, MAX_AGE)})
    label = ppp_label(node.text())
    if label == FOR_LIFE:
        return Length()
    if label is None or int(label.removeprefix("to_")) not in range(1, MAX_AGE + 1):
        raise node.wrong_form(f"'{node.text()[:40]}' is not a length", "Write 20, {to_age: 65} or whole_life.")
    return Length(to_age=int(label[3:])) if label.startswith("to_") else Length(years=int(label))


def _entry(node: Node, key: str) -> Node | None:
    return node.entries().get(key) if node.is_mapping else None


def _ages(node: Node, whole: range) -> range:
    return span(ages, schema.AGES, whole) if (ages := _entry(node, "issue_ages")) else whole


def _period(node: Node, term: Length) -> Length:
    return term if not node.is_mapping and node.text().casefold() == "term" else _length(node, schema.PPP)


def check_forms(top: Fields) -> None:
    """Read each term and payment period by itself, so that a fault in one does not hide a fault in another."""

    def check_period(node: Node) -> None:
        _period(node, Length())
        _ages(node, range(MAX_AGE + 1))

    def check_term(node: Node) -> None:
        _length(node, schema.TERM)
        _ages(node, range(MAX_AGE + 1))

    top.take("term", lambda terms: read_all(check_term, terms.items()), None)
    top.take("ppp", lambda periods: read_all(check_period, periods.items()), None)


def read_options(terms: Node, periods: Node, issue_ages: range, mortality: Mortality) -> tuple[PppOption, ...]:
    """Every term with every period that fits in it, unless the term lists its own."""
    table_end = min(table.last_age for table in mortality.tables.values()) + 1
    several = len(terms.items()) > 1
    seen = set()
    options: dict[str, PppOption] = {}
    unused = {id(item): item for item in periods.items()}
    for term_node in terms.items():
        term = _length(term_node, schema.TERM)
        if term in seen:
            raise term_node.error(f"the term {term.label} is given twice", "Keep one.")
        seen.add(term)
        own = _entry(term_node, "ppp")
        term_ages = _ages(term_node, issue_ages)
        count_before = len(options)
        for item in (own or periods).items():
            length = _period(item, term)
            length = Length(to_age=table_end) if length.for_life else length
            stated = _ages(item, issue_ages)
            ages = range(max(stated.start, term_ages.start), min(stated.stop, term_ages.stop))
            fits = any(length.years_at(age, 0) <= term.years_at(age, table_end - 1) for age in ages)
            if not ages or (several and own is None and not fits):
                continue
            option = PppOption(length, ages, item.place, term, term.label if several else None)
            # Among several terms, `ppp: [10, term]` rightly meets itself at the term of 10.
            if option.key in options and not (several and length == term):
                raise item.error(f"the option {length.label} is given twice", "Keep one.")
            options.setdefault(option.key, option)
            unused.pop(id(item), None)
            if len(options) > MAX_OPTIONS:
                raise item.error(f"there are more than {MAX_OPTIONS} options", "Split the product into several specs.")
        if len(options) == count_before:
            raise term_node.error(f"no payment period fits the term {term.label}", "Add one, or remove the term.")
    for item in unused.values():
        raise item.error("no term takes this payment period", "Remove it, or add a term that it fits.")
    return tuple(options.values())


def check_lengths(spec: Spec, term_place: str, ages_place: str) -> None:
    """Check that the tables cover each option, and that its premiums fit its term.

    Terms and payment periods are linear in age, so the youngest and the oldest issue age speak for all.
    """

    def check(option: PppOption) -> None:
        for sex, age in product(spec.sexes, (option.issue_ages[0], option.issue_ages[-1])):
            spec.mortality.table(sex).require_ages(age, age, ages_place)
            term = spec.term_at(sex, age, option.term)
            if option.term.for_life:
                for_life = [spec.account.payout_table if spec.account else spec.mortality, spec.reserve_mortality]
                for mortality in filter(None, for_life):
                    mortality.table(sex).require_whole_life(mortality.place, ", or a `term` that ends sooner")
            if term < 1:
                raise InputError(term_place, f"cover ends before it starts at issue age {age}", "Lower the issue ages.")
            first = _first_payment(spec.account, option, age, term) if spec.account else term + 1
            spec.mortality.table(sex).require_ages(age, age + max(first - 2, 0), term_place)
            if spec.account:
                payout = spec.account.payout_table
                payout.table(sex).require_ages(age + first - 1, age + term - 1, payout.place)
            if reserve := spec.reserve_mortality:
                reserve.table(sex).require_ages(age, age + term - 1, reserve.place)
            years = option.length.years_at(age, 0)
            if not 1 <= years <= term:
                cause = "no premium is due" if years < 1 else f"{years} premiums outlast the term of {term} years"
                fix = "Narrow this option's ages, like {years: 20, issue_ages: {to: 55}}."
                more = " A term may list its own, like {to_age: 65, ppp: [10]}." if spec.has_several_terms else ""
                raise InputError(option.place, f"at issue age {age}, {cause}", fix + more)

    read_all(check, spec.options)


def _first_payment(account: Account, option: PppOption, age: int, term: int) -> int:
    first = account.first_year(age)
    if not max(option.length.years_at(age, 0), 1) <= first <= term:
        when = "after the term" if first > term else f"before the premiums of PPP {option.key} end"
        raise InputError(
            account.place,
            f"at issue age {age}, the annuity starts {when}",
            "Move `annuity_from`, or narrow the issue ages.",
        )
    return first
