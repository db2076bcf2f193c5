"""Where a company's files are: the project file, and a folder that stands for the specs in it."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from rate_cli.errors import InputError, read_all
from rate_cli.products.file_entries import READING_KEYS, reading_options
from rate_cli.products.mortality.project_tables import ProjectTable, ProjectTables, read_project_tables
from rate_cli.rates.edition_loading import ProjectEdition
from rate_cli.reading.formats.yaml_file import checked_yaml, load_yaml
from rate_cli.reading.formats.yaml_guide import KeyGuide
from rate_cli.reading.formats.yaml_tree import Fields, Node
from rate_cli.reading.options import DATE_ORIGINS, DEFAULT_OPTIONS, NONE, UNITS, ReadOptions
from rate_cli.reading.patterns import files_matching, matches, one_file_or_folder, some_files
from rate_cli.reading.tables.vocabulary import CODE_MEANINGS, HEADERS
from rate_cli.run_files import protect
from rate_cli.units import parse_currency, parse_number

if TYPE_CHECKING:
    from rate_cli.products.spec import Spec

PROJECT_FILE = "ratecli.yaml"
PROJECT_FORMAT = 1
SPEC_SUFFIXES = (".yaml", ".yml")
PROJECT_KEYS = ("products", "editions", "tables", "fx", "policies")
_GUIDE = KeyGuide(
    {
        "format": "1",
        "products": "[specs/*.yaml]",
        "editions": "[editions/*.yaml]",
        "tables": "{TSO2021: tables/tso2021.csv}",
        "fx": "{USD: 32.1}",
        "policies": "{file: extract.csv}",
        "policies.file": "extract.csv",
        "policies.encoding": "cp950",
        "policies.columns": "{policy_id: POLNO}",
        "policies.codes": "{lapse: [L, S]}",
        "policies.units": "{sum_assured: thousands}",
        "policies.date_order": "ymd",
        "policies.complete": "true",
    },
    {"products": "specs", "fx": "exchange_rates", "policies": "extract policy_file", "tables": "mortality"},
    "To start from a project file that works, run `ratecli new project`.",
)


class ProjectCurrency(str):
    """The code of an exchange rate in a project file. A run that has no use for it does not refuse it."""


@dataclass(frozen=True)
class Project:
    """`fx` is TWD per unit. `reading` is for policy files. Each of `tables` can be given as a function's `table`.

    `complete` says that the policy file has lost no ended policy.
    """

    path: Path
    products: tuple[Path, ...] = ()
    editions: tuple[Path, ...] = ()
    fx: dict[str, float] = field(default_factory=dict)
    reading: ReadOptions = DEFAULT_OPTIONS
    tables: ProjectTables = field(default_factory=dict)
    policy_entry: Node | None = field(default=None, repr=False)
    complete: bool = False

    @property
    def policies(self) -> Path | None:
        """Looked for only when asked for: an extract is often kept out of the checkout that CI runs in."""
        return one_file_or_folder(self.policy_entry) if self.policy_entry else None

    @property
    def files(self) -> list[Path]:
        """The project file, and every file that it names and that exists."""
        entries = [self.policy_entry, *(file.path for table in self.tables.values() for file in table.files)]
        return [self.path, *self.products, *self.editions, *(p for entry in entries if entry for p in matches(entry))]

    def specs(self, paths: Iterable[str | Path] = ()) -> "list[Spec]":
        """Those specs or folders of specs, or else the project's products, loaded with its tables."""
        from rate_cli.products.loading.spec_file import load_spec

        files = [path for given in list(paths) or self.products for path in spec_paths(given)]
        return read_all(lambda path: load_spec(path, self.tables), files)

    def editions_under(self, given: Iterable[str | Path] = ()) -> list[str | Path]:
        """The project's editions and then `given`, which replace them for the same year and currency."""
        return [*map(ProjectEdition, self.editions), *given]


def load_project(path: str | Path = PROJECT_FILE) -> Project:
    """Read a project file. Its specs and mortality tables are read only when they are used."""
    with checked_yaml(Path(path), "project file", PROJECT_FORMAT, _GUIDE) as root:
        top = root.fields(("format",), PROJECT_KEYS)
        policies = top.take("policies", _policy_fields, Fields(root, {}))
        return Project(
            path=Path(path),
            products=top.take("products", _files, ()),
            editions=top.take("editions", _files, ()),
            fx=top.take("fx", _exchange_rates, dict[str, float]()),
            reading=_policy_reading(policies),
            tables=top.take("tables", read_project_tables, dict[str, ProjectTable]()),
            policy_entry=policies.get("file"),
            complete=policies.flag("complete", False),
        )


def _files(node: Node) -> tuple[Path, ...]:
    """Return the files that the patterns match. A file that two patterns match counts once."""
    found = [path for matched in read_all(some_files, node.items()) for path in matched]
    return tuple({path.resolve(): path for path in found}.values())


def _exchange_rates(node: Node) -> dict[str, float]:
    rates: dict[str, float] = {}

    def add(code: str) -> None:
        entry = node.entries()[code]
        if (currency := ProjectCurrency(parse_currency(code, entry.place))) in rates:
            raise entry.error(f"{currency} is given twice", "Keep one.")
        rates[currency] = entry.parse(parse_number)
        if rates[currency] <= 0:
            raise entry.error("the rate is not above zero", "Give TWD per unit, like USD: 32.1.")

    read_all(add, node.entries())
    return rates


def _policy_fields(node: Node) -> Fields:
    keys = ("file", "complete", "date_order", "date_origin", "time_zone", *READING_KEYS)
    fields = node.fields((), keys) if node.is_mapping else Fields(node, {"file": node})
    for key, known in (
        ("columns", (*HEADERS, NONE)),
        ("units", HEADERS),
        ("codes", CODE_MEANINGS),
    ):
        if key in fields and fields[key].is_mapping:
            fields[key].fields((), known)
    return fields


def _policy_reading(fields: Fields) -> ReadOptions:
    """Return how to read the policy file. Unlike a spec's file, it may have a unit for each column."""
    by_column = fields.pop("units").entries() if "units" in fields and fields["units"].is_mapping else {}
    options = reading_options(fields)
    units = Fields(fields.node, by_column)
    return replace(
        options,
        units=options.units or {name: units.choice(name, UNITS, UNITS[0]) for name in units},
        date_origin=fields.choice("date_origin", DATE_ORIGINS, None),
        time_zone=fields.text("time_zone", None),
        in_spec=False,
        beside=DEFAULT_OPTIONS,
    )


def spec_paths(given: str | Path) -> list[Path]:
    """A folder's specs in name order, or else the one path."""
    if not (given and os.path.isdir(given)):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        return [Path(given)]
    if not (found := specs_in(Path(given))):
        raise InputError(
            str(given), "this folder holds no spec", "Name a spec, or the folder that has the .yaml files."
        )
    return found


def specs_in(folder: Path) -> list[Path]:
    files = [path for path in files_matching("*", folder) if path.suffix.lower() in SPEC_SUFFIXES]
    protect(*files)
    return [path for path in files if not _is_project_or_edition(path)]


def _is_project_or_edition(path: Path) -> bool:
    """A file in doubt counts as a spec, so that its fault is reported and no product is left out unseen."""
    if path.name == PROJECT_FILE:
        return True
    try:
        keys = load_yaml(path).entries().keys()
    except InputError:
        return False
    return keys.isdisjoint(("name", "benefits")) and not keys.isdisjoint(("currencies", *PROJECT_KEYS))
