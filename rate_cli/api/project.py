"""Where a company's files are: the project file, and a folder that stands for the specs in it."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from rate_cli.errors import InputError
from rate_cli.products.file_entries import READING_KEYS, reading_options
from rate_cli.products.mortality.project_tables import ProjectTables, read_project_tables
from rate_cli.rates.edition_loading import ProjectEdition
from rate_cli.reading.formats.yaml_tree import Node, load_yaml, require_format
from rate_cli.reading.options import DATE_ORIGINS, DEFAULT_OPTIONS, UNITS, ReadOptions
from rate_cli.reading.patterns import files_matching, matches, one_file_or_folder, some_files
from rate_cli.reading.tables.vocabulary import HEADERS, SEX_CODES, STATUS_CODES, YES_NO_CODES
from rate_cli.run_files import protect
from rate_cli.units import parse_currency, parse_number

if TYPE_CHECKING:
    from rate_cli.products.spec import Spec

PROJECT_FILE = "ratecli.yaml"
PROJECT_FORMAT = 1
SPEC_SUFFIXES = (".yaml", ".yml")
PROJECT_KEYS = ("products", "editions", "tables", "fx", "policies")


@dataclass(frozen=True)
class Project:
    """`fx` is TWD per unit. `reading` is for policy files. Each of `tables` can be given as a function's `table`."""

    path: Path
    products: tuple[Path, ...] = ()
    editions: tuple[Path, ...] = ()
    fx: dict[str, float] = field(default_factory=dict)
    reading: ReadOptions = DEFAULT_OPTIONS
    tables: ProjectTables = field(default_factory=dict)
    policy_entry: Node | None = field(default=None, repr=False)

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

        return [load_spec(path, self.tables) for given in list(paths) or self.products for path in spec_paths(given)]

    def editions_under(self, given: Iterable[str | Path] = ()) -> list[str | Path]:
        """The project's editions and then `given`, which replace them for the same year and currency."""
        return [*map(ProjectEdition, self.editions), *given]


def load_project(path: str | Path = PROJECT_FILE) -> Project:
    """Read a project file. Its specs and mortality tables are read only when they are used."""
    root = load_yaml(Path(path))
    require_format(root, PROJECT_FORMAT, "project file")
    top = root.fields(("format",), PROJECT_KEYS)
    policies = _policy_fields(top["policies"]) if "policies" in top else {}
    return Project(
        path=Path(path),
        products=_files(top.get("products")),
        editions=_files(top.get("editions")),
        fx=_exchange_rates(top["fx"]) if "fx" in top else {},
        reading=_policy_reading(policies),
        tables=read_project_tables(top["tables"]) if "tables" in top else {},
        policy_entry=policies.get("file"),
    )


def _files(node: Node | None) -> tuple[Path, ...]:
    """A file that two patterns match counts once."""
    found = [path for item in node.items() for path in some_files(item)] if node else []
    return tuple({path.resolve(): path for path in found}.values())


def _exchange_rates(node: Node) -> dict[str, float]:
    rates: dict[str, float] = {}
    for code, entry in node.entries().items():
        if (currency := parse_currency(code, entry.place)) in rates:
            raise entry.error(f"{currency} is given twice", "Keep one.")
        rates[currency] = entry.parse(parse_number)
        if rates[currency] <= 0:
            raise entry.error("the rate is not above zero", "Give TWD per unit, like USD: 32.1.")
    return rates


def _policy_fields(node: Node) -> dict[str, Node]:
    keys = ("file", "date_order", "date_origin", "time_zone", *READING_KEYS)
    fields = node.fields((), keys) if node.is_mapping else {"file": node}
    for key, known in (("columns", HEADERS), ("units", HEADERS), ("codes", STATUS_CODES | SEX_CODES | YES_NO_CODES)):
        if key in fields and fields[key].is_mapping:
            fields[key].fields((), known)
    return fields


def _policy_reading(fields: dict[str, Node]) -> ReadOptions:
    """Unlike a spec's file, a policy file may have a unit for each column, and an option can amend how it is read."""
    by_column = fields["units"].entries() if "units" in fields and fields["units"].is_mapping else {}
    options = reading_options({key: node for key, node in fields.items() if not (key == "units" and by_column)})
    units = options.units or {name: node.choice(UNITS) for name, node in by_column.items()}
    origin = fields["date_origin"].choice(DATE_ORIGINS) if "date_origin" in fields else None
    options = replace(
        options, date_origin=origin, time_zone=fields["time_zone"].text() if "time_zone" in fields else None
    )
    return replace(options, units=units, in_spec=False, beside=DEFAULT_OPTIONS)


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
