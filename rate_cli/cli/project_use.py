"""The project file in one run: what it fills in under the options, and whether it was used."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from rate_cli.api.project import PROJECT_FILE, Project, load_project
from rate_cli.cli.parameters import Made, Option, Reads
from rate_cli.errors import InputError, first_few, read_all
from rate_cli.notices import Notice
from rate_cli.products.loading.named_files import files_named_by
from rate_cli.products.mortality.project_tables import find_table
from rate_cli.reading.formats.text import read_bytes
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.patterns import folder_named
from rate_cli.run_files import protect, protect_table_folder, replaces_a_file
from rate_cli.units import parse_currency

if TYPE_CHECKING:
    from rate_cli.products.spec import Spec

_PANEL = "Project file"


class ProjectUse:
    """With no project file it stands for an empty one, so that commands need not ask."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._products: list[str] = []
        self._notices: list[Notice] = []
        self._used = False
        if path and replaces_a_file():
            protect(path)
            protect(*self.file.files, *(file for spec in self.file.products for file in files_named_by(spec)))
            if self.file.policy_entry and (folder := folder_named(self.file.policy_entry)):
                protect_table_folder(folder)

    @cached_property
    def file(self) -> Project:
        return load_project(self._path) if self._path else Project(Path(PROJECT_FILE))

    @property
    def name(self) -> str | None:
        """The file's name, once it has supplied something."""
        return str(self._path) if self._used else None

    def editions(self, given: list[Path]) -> list[str | Path]:
        self._used |= any(path not in given for path in self.file.editions)
        return self.file.editions_under(given)

    def table(self, name: str) -> str:
        """The project's table of that name, if it has one."""
        table = find_table(name, self.file.tables)
        self._used |= table is not None
        return table or name

    def fx(self, given: dict[str, str]) -> dict[str, float | str]:
        replaced = {parse_currency(code, "--fx") for code in given}
        kept = {code: rate for code, rate in self.file.fx.items() if code not in replaced}
        self._used |= bool(kept)
        return {**kept, **given}

    def is_complete(self, given: bool) -> bool:
        """Return whether the user has said, here or in the project, that the policy file has lost no ended policy."""
        self._used |= self.file.complete and not given
        return given or self.file.complete

    def policy_file(self, given: Path | None, reading: ReadOptions) -> tuple[Path, ReadOptions]:
        """The policy file, and how to read it."""
        if (path := given or self.file.policies) is None:
            raise InputError(
                "POLICIES", "no policy file is given", f"Name it, here or as `policies` in {PROJECT_FILE}."
            )
        merged = reading.over(self.file.reading)
        self._used |= given is None or merged != reading
        return path, merged

    def spec_paths(self, given: Sequence[Path] | None, *, required: bool = True) -> list[Path]:
        paths = list(given or self.file.products)
        if required and not paths:
            raise InputError("SPEC", "no spec is given", f"Name one, here or under `products` in {PROJECT_FILE}.")
        self._used |= bool(paths and not given)
        return paths

    def load(self, path: Path) -> "Spec":
        (spec,) = self.file.specs([path])
        self._used |= self._path in spec.files
        return spec

    def specs(self, given: Sequence[Path] | None, *, required: bool = True) -> "list[Spec]":
        """Those specs, or else the project's."""
        specs = read_all(self.load, self.spec_paths(given, required=required))
        self._products += [] if given else [spec.name for spec in specs]
        return specs

    def specs_for(self, experience: Path, reading: ReadOptions, given: Sequence[Path]) -> "list[Spec]":
        """Of the project's products, only those that the experience file is about."""
        from rate_cli.experience.experience_file import read_experience

        specs = self.specs(given, required=False)
        if given or not specs:
            return specs
        names = {cohort.product for cohort in read_experience(experience, reading).cohorts}
        chosen = [spec for spec in specs if spec.name in names or (len(specs) == 1 and None in names)]
        if not chosen:
            self._notices.append(Notice("no_project_product", path=experience))
        return chosen

    def warnings(self, warnings: Iterable[Notice]) -> list[Notice]:
        """A project lists more than any one run needs, so what is idle is no news."""
        kept, absent = list(self._notices), []
        for warning in warnings:
            if warning.kind == "product_has_no_rows" and warning.facts["product"] in self._products:
                absent.append(warning.facts["product"])
            else:
                kept.append(warning)
        if absent:
            kept.append(Notice("products_have_no_rows", products=absent, listed=first_few(absent, 3)))
        return kept


def _project(
    named: Annotated[
        Path | None, Reads("--project", "FILE", f"In place of the working folder's {PROJECT_FILE}.", _PANEL)
    ],
    no_project: Annotated[bool, Option("--no-project", None, f"Ignore {PROJECT_FILE}.", _PANEL)],
) -> ProjectUse:
    if named and no_project:
        raise InputError("--no-project", "--project is given too", "Keep one of the two.")
    if named:
        read_bytes(named, 0, head_only=True)  # A wrong name is an error even where nothing is needed from it.
    found = Path(PROJECT_FILE) if not no_project and Path(PROJECT_FILE).exists() else None
    return ProjectUse(named or found)


UsedProject = Annotated[ProjectUse, Made(_project)]


def _complete(
    given: Annotated[bool, Option("--complete", None, "The policy file has lost no ended policy.")],
    project: UsedProject,
) -> bool:
    return project.is_complete(given)


Complete = Annotated[bool, Made(_complete)]
