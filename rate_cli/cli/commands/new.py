from typing import Annotated

from rate_cli.api.templates import list_templates, template_text
from rate_cli.cli.output import (
    WORKBOOK_SUFFIXES,
    Ending,
    Format,
    OwnOutput,
)
from rate_cli.cli.parameters import ARGUMENT, Option
from rate_cli.errors import InputError
from rate_cli.reporting.description import Records, Table, View, text


def command(
    output: OwnOutput,
    template: Annotated[str | None, Option(ARGUMENT, "TEMPLATE", "Leave it out to list the templates.")],
    force: Annotated[bool, Option("--force", None, "Replace the output file if it exists.")],
) -> Ending:
    """Write a commented spec, edition or project file to start from.

    ratecli new whole_life --output product.yaml
    """
    if template is None:
        listed = list_templates()
        rows = [{"template": name, "description": about} for name, about in listed.items()]
        table = Table([text("Template"), text("What it is")], listed.items())
        output.checked().show(View("Templates", lambda: [table], lambda: {"templates": rows}, Records(lambda: rows)))
        return Ending()
    record = {"template": template, "text": template_text(template)}
    if output.file and output.file.is_file() and not force:
        raise InputError(str(output.file), "the file exists", "Choose another name, or add --force to replace it.")
    if output.suffix in WORKBOOK_SUFFIXES:
        raise InputError(str(output.file), "a template is text, not a workbook", "End the name in .yaml or .csv.")
    if output.format is not Format.table:
        output.show(View("", list, lambda: record, Records(lambda: [record])))
        return Ending()
    with output.stream(as_data=True) as stream:
        stream.write(record["text"])
    return Ending(wrote=output.file)
