"""Filling in a page's template. Everything is escaped unless it is marked as markup."""

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from rate_cli.experience.deviation import LOW_PERSISTENCY_YEARS
from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.reporting.wording.words import Words
from rate_cli.units import figure, percent


def render(template: str, words: Words, **values: object) -> str:
    environment = Environment(
        loader=FileSystemLoader(PACKAGE_DATA / "pack"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(figure=figure, percent=percent)
    return environment.get_template(template).render(words=words, low_years=LOW_PERSISTENCY_YEARS, **values)
