"""The project file in one run: what it fills in under the options, and whether it was used."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from rate_cli.api.project import PROJECT_FILE, Project, load_project
from rate_cli.cli.options import option
from rate_cli.errors import InputError, first_few
from rate_cli.products.mortality.project_tables import find_table
from rate_cli.reading.formats.text import read_bytes
from rate_cli.reading.options import ReadOptions
from rate_cli.reporting.printing.files import refuse_overwriting
from rate_cli.units import parse_currency

if TYPE_CHECKING:
    from rate_cli.products.spec import Spec

_PANEL = "Project file"


class ProjectUse:
    """With no project file it stands for an empty one, so that commands need not ask."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._outputs: list[Path] = []
        self._editions: list[Path] = []
        self._products: list[str] = []
        self._notices: list[str] = []
        self._used = False

    @cached_property
    def file(self) -> Project:
        return load_project(self._path) if self._path else Project(Path(PROJECT_FILE))

    @property
    def name(self) -> str | None:
        """The file's name, once it has supplied something."""
        return str(self._path) if self._used else None

    def protect(self, outputs: list[Path]) -> None:
        self._outputs = [output for output in outputs if output.is_file()]
        if self._path and self._outputs:
            self.refuse_overwriting([self._path])
            self.refuse_overwriting(self.file.files)

    def refuse_overwriting(self, inputs: Sequence[Path]) -> None:
        for output in self._outputs:
            refuse_overwriting(output, inputs)

    def fill(self, values: dict[str, Any]) -> None:
        """Put the project under a command's `editions` and `table`, whichever it has."""
        if "editions" in values and self.file.editions:
            given = values["editions"] or []
            values["editions"] = self.file.editions_under(given)
            self._editions = [path for path in map(Path, values["editions"]) if path not in given]
            self._used |= bool(self._editions)
        if values.get("table") and (table := find_table(values["table"], self.file.tables)):
            values["table"], self._used = table, True

    def fx(self, given: dict[str, str]) -> dict[str, float | str]:
        replaced = {parse_currency(code, "--fx") for code in given}
        kept = {code: rate for code, rate in self.file.fx.items() if code not in replaced}
        self._used |= bool(kept)
        return {**kept, **given}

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
        """Those specs, or else the project's, having made sure that no output is a file that they name."""
        specs = [self.load(path) for path in self.spec_paths(given, required=required)]
        self.refuse_overwriting([file for spec in specs for file in spec.files])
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
            self._notices.append(f"{experience} names none of the project's products. For D3, give --product.")
        return chosen

    def warnings(self, warnings: Iterable[str]) -> list[str]:
        """A project lists more than any one run needs, so what is idle is no news."""
        idle = tuple(f"{path} is for " for path in self._editions)
        endings = {f" has no rows for {name}, so it is not reviewed.": name for name in self._products}
        kept, absent = list(self._notices), []
        for warning in warnings:
            if names := [name for ending, name in endings.items() if warning.endswith(ending)]:
                absent += names
            elif not (warning.startswith(idle) and "is not used" in warning):
                kept.append(warning)
        if absent:
            kept.append(f"Not reviewed, for want of rows in the experience file: {first_few(absent, 3)}.")
        return kept


def project_options(
    project_file: Annotated[
        Path | None, option("--project", "FILE", f"In place of the working folder's {PROJECT_FILE}.", _PANEL)
    ] = None,
    no_project: Annotated[bool, option("--no-project", None, f"Ignore {PROJECT_FILE}.", _PANEL)] = False,
) -> ProjectUse:
    if project_file and no_project:
        raise InputError("--no-project", "--project is given too", "Keep one of the two.")
    if project_file:
        read_bytes(project_file, 0, head_only=True)  # A wrong name is an error even where nothing is needed from it.
    found = Path(PROJECT_FILE) if not no_project and Path(PROJECT_FILE).exists() else None
    return ProjectUse(project_file or found)
