"""Commented files to start from."""

from pathlib import Path

from rate_cli.errors import InputError, quoted, suggest
from rate_cli.reading.formats.text import PACKAGE_DATA


def _templates() -> dict[str, Path]:
    # A wheel carries the specs as package data; a checkout has them at its top level.
    specs = PACKAGE_DATA / "specs" if (PACKAGE_DATA / "specs").is_dir() else PACKAGE_DATA.parent.parent / "specs"
    return {path.stem: path for folder in (specs, PACKAGE_DATA / "templates") for path in sorted(folder.glob("*.*"))}


def list_templates() -> dict[str, str]:
    """Each template's name, and its opening comment."""
    return {name: path.read_text(encoding="utf-8").split("\n")[0].lstrip("# ") for name, path in _templates().items()}


def template_text(name: str) -> str:
    """A commented product spec, edition, project or experience file. A spec's currency suffix may be left out."""
    return template_path(name).read_text(encoding="utf-8")


def template_path(name: str) -> Path:
    templates = _templates()
    wanted = name.casefold().removesuffix(".yaml").replace("-", "_")
    matches = [key for key in templates if wanted in (key, key.rsplit("_", 1)[0])]
    if len(matches) != 1:
        raise InputError("TEMPLATE", f"{quoted(name)} is not a template", suggest(wanted, templates))
    return templates[matches[0]]
