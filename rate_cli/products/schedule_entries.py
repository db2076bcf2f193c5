"""Reading schedules from YAML: those of a spec, and those of the filing rules."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from rate_cli.errors import InputError, quoted
from rate_cli.products.file_entries import READING_KEYS, file_path, reading_options
from rate_cli.products.formulas import FIXED_NAMES, parse_formula
from rate_cli.products.keys import COUNT_FROM_ONE, KEY_RADIX, KEYS, ppp_code
from rate_cli.products.schedules import (
    Banded,
    ByYear,
    Definitions,
    Formula,
    FromFile,
    Schedule,
    as_constant,
    constant,
    encode_keys,
)
from rate_cli.reading.formats.yaml_tree import Fields, Node
from rate_cli.reading.tables.quantities import (
    FIGURE,
    LAPSE_RATE,
    Quantity,
)
from rate_cli.reading.tables.vocabulary import ppp_label
from rate_cli.units import MAX_AGE, SEXES, parse_number, parse_ratio, parse_sex, plain, try_number

BAND_KEYS = ("t", "age", "issue_age", "ppp", "term", "sex", "sum_assured")
_LENGTHS = ("ppp", "term")
_BAND = re.compile(r"(\d{1,3})(?: ?(?:[-–~]|to) ?(\d{1,3})| ?(\+|以上))?")
_AMOUNT = r"(\d{1,15}|\d{1,3}(?:,\d{3}){1,4}) ?(萬?)"
_SIZE_BAND = re.compile(rf"{_AMOUNT}(?: ?(?:[-–~]|to) ?{_AMOUNT}| ?(\+|以上))?")


@dataclass(frozen=True)
class ScheduleReader:
    """What one field accepts.

    `number` checks a value written plainly, and `quantity` is what a file's column holds. With `words`,
    each value is one of those, and the schedule gives its index.
    """

    names: Collection[str]
    defined: Definitions = field(default_factory=dict)
    number: Callable[[str, str], float] = parse_number
    quantity: Quantity = FIGURE
    words: tuple[str, ...] = ()

    def __call__(self, node: Node) -> Schedule:
        if node.is_list:
            return self._by_year(node)
        if not node.is_mapping:
            return self._scalar(node)
        if "by" in node.entries() or self.words:
            return self._banded(node)
        if any(_SIZE_BAND.fullmatch(plain(key)) for key in node.entries()) and "file" not in node.entries():
            raise node.error("it is not said what these bands are of", f"Add `by:` with one of {', '.join(BAND_KEYS)}.")
        scalable = ("per",) if self.quantity.per_cover else ()
        return schedule_file(node.fields(("file",), (*scalable, *READING_KEYS)), node.place, self.quantity)

    def or_none(self, node: Node) -> Schedule:
        """Read a field in which the word `none` means zero."""
        return constant(0, node.place) if says_none(node) else self(node)

    def _scalar(self, node: Node) -> Formula:
        if self.words:
            word = node.choice(self.words)
            return Formula(word, node.place, (float(self.words.index(word)),), frozenset())
        if try_number(node.text()) is None:
            return parse_formula(node.text(), node.place, self.names, self.defined)
        return Formula(node.text(), node.place, (node.parse(self.number),), frozenset())

    def _by_year(self, node: Node) -> ByYear:
        if len(node.items()) > MAX_AGE:
            raise node.error(f"the list has more than {MAX_AGE} policy years", "Shorten it; its last value continues.")
        _refuse_thousands(node)
        items = tuple(map(self._scalar, node.items()))
        return ByYear(f"[{', '.join(item.text for item in items)}]", node.place, items)

    def _banded(self, node: Node) -> Banded:
        bands = dict(node.entries())
        if "by" not in bands or len(bands) == 1:
            raise node.error("bands need `by` and at least one band", "Write them like {by: age, 0-30: 2, 31+: 1}.")
        by = bands.pop("by").choice(BAND_KEYS)
        for label, band in bands.items():
            if band.content == "":
                fix = "Inside { } a comma ends a value: leave out thousands separators, and put a formula in quotes."
                raise band.error(f"the band {quoted(label)} has no value", fix)
        labels, spans = list(bands), [_band(by, label, band) for label, band in bands.items()]
        for before, after in pairwise(sorted(range(len(spans)), key=lambda item: spans[item].start)):
            end, start = spans[before].stop, spans[after].start
            if start < end:
                first, second = (labels[item] for item in sorted((before, after)))
                raise bands[second].error(
                    f"the bands {first} and {second} overlap", "Both ends count; move one of them."
                )
            # A product offers only some lengths and sizes, so there a gap matters only once it is met.
            if start > end and by not in (*_LENGTHS, "sum_assured"):
                missing = f"{end}" + (f" to {start - 1}" if start > end + 1 else "")
                raise node.error(f"the bands leave a gap at {by} {missing}", "Widen a band, or add one.")
        edges = sorted({end for span in spans for end in (span.start, span.stop)}) if by == "sum_assured" else []
        item_at = np.full(KEY_RADIX + len(edges), -1)
        for item, span in enumerate(spans):
            item_at[edges.index(span.start) + 1 if edges else span] = item
        items = tuple(map(self, bands.values()))
        if by == "t" and len(items) > 1 and (at := int(item_at[0])) >= 0 and as_constant(items[at]) != 0:
            raise bands[labels[at]].error(f"the band {labels[at]} has a value for year 0", COUNT_FROM_ONE)
        text = ", ".join(f"{label}: {item.text}" for label, item in zip(labels, items, strict=True))
        return Banded(f"{{by: {by}, {text}}}", node.place, items, by, tuple(labels), item_at, tuple(edges))


def share_schedule(fields: Fields, key: str, defined: Definitions, place: str) -> Schedule:
    """A field of shares, such as lapse rates. It is zero if it is left out."""
    read = ScheduleReader(FIXED_NAMES, defined, parse_ratio, LAPSE_RATE)
    if key in fields and str(fields[key].content).strip() in ("1", "1.0"):
        fields.node.document.report(InputError(fields[key].place, "1 could mean 1% or 100%", "Write 1% or 100%."))
    return fields.take(key, read.or_none, constant(0, place))


def says_none(node: Node) -> bool:
    return isinstance(node.content, str) and node.content.strip().casefold() in ("none", "無")


def _band(by: str, label: str, node: Node) -> range:
    """The values of the key that a band's label covers."""
    if by == "sex":
        first = last = SEXES.index(parse_sex(label, node.place))
    elif by == "sum_assured":
        if not (match := _SIZE_BAND.fullmatch(plain(label))):
            raise node.error(f"{quoted(label)} is not a band", "Write an amount, a range like 0-99999, or 100000+.")
        if match[3] and match[4] and not match[2] and int(match[1].replace(",", "")):
            raise node.error(
                f"in {quoted(label)}, 萬 may be meant for both ends", "Write both in full, like 1000000-1999999."
            )
        first, last = (
            int(digits.replace(",", "")) * (10_000 if unit else 1)
            for digits, unit in (match.group(1, 2), match.group(3, 4) if match[3] else match.group(1, 2))
        )
        last = 10**16 if match[5] else last
    elif match := _BAND.fullmatch(plain(label)):
        first = int(match[1])
        last = 2 * MAX_AGE if match[3] else int(match[2] or match[1])
    elif by in _LENGTHS and (length := ppp_label(label)):
        first = last = ppp_code(length)
    else:
        raise node.error(f"{quoted(label)} is not a band", "Write a value, a range like 31-40, or 91+.")
    if last < first:
        raise node.error(f"the band {label} runs backwards", "Put the lower end first.")
    return range(first, last + 1)


def _refuse_thousands(node: Node) -> None:
    """Refuse a list such as `[1,500]`, which may be one number or two."""
    items = node.items()
    for item in items:
        if re.fullmatch(r"0\d\d(\.\d*)?", item.text()):
            raise item.error("in a list a comma ends a value", "Leave out thousands separators.")
    doubtful = [
        f"{before.text()},{after.text()}"
        for before, after in pairwise(items)
        if after.unspaced
        and re.search(r"(?<![\w.])[1-9]\d{0,2}$", before.text())
        and re.match(r"\d{3}(?![\d%‰])", after.text())
    ]
    if doubtful:
        fix = "Leave out thousands separators, and put a space after each comma between values."
        raise node.error(f"{doubtful[0]} looks like one number, but in a list a comma ends a value", fix)


def schedule_file(fields: Fields, place: str, quantity: Quantity, age_is: str | None = None) -> FromFile:
    """`age_is` says which age a premium file's ages are, however they are headed."""
    from rate_cli.products.keyed_values_file import read_keyed_values  # Most specs name no file.

    path = file_path(fields["file"])
    per = fields["per"].parse(parse_number) if "per" in fields and not says_none(fields["per"]) else None
    if per is not None and per <= 0:
        raise fields["per"].error("it must be above zero", "Give the sum assured that the file's values are for.")
    options = reading_options(fields)
    fields.stop_if_faulty()
    found = read_keyed_values(path, (), KEYS, quantity, options, at_issue=age_is == "issue_age")
    if per and found.per and per != found.per:
        cause = f"{path} says that its values are for {found.per:,} assured, not {per:,.10g}"
        raise fields["per"].error(cause, f"Write `per: {found.per}` beside `file:`, or correct the file's heading.")
    per = per if "per" in fields else found.per
    keys = found.keys
    if age_is == "issue_age" or (age_is == "age" and not {"age", "t"}.intersection(keys)):
        keys = tuple(age_is if key in ("age", "issue_age") else key for key in keys)
    codes = encode_keys(list(np.array(list(found.values)).T))
    order = np.argsort(codes)
    values = np.array(list(found.values.values()))[order]
    text = f"file {fields['file'].text()}" + (f" per {per:,g}" if per else "")
    terms = {key[keys.index("term")] for key in found.values} if "term" in keys else set()
    only_term = terms.pop() if len(terms) == 1 else None
    return FromFile(
        text,
        place,
        path,
        keys,
        codes[order],
        values,
        per,
        tuple(found.notices),
        only_term,
        "per" in fields,
        found.states_age,
    )
