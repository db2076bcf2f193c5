from typing import Annotated

from rate_cli.api.templates import list_templates, template_path, template_text
from rate_cli.cli.output import (
    Ending,
    Format,
    OwnOutput,
)
from rate_cli.cli.parameters import ARGUMENT, Option
from rate_cli.errors import InputError
from rate_cli.reporting.description import Records, Table, View, text
from rate_cli.reporting.drawing.suffixes import require_suffix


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
    if output.format is not Format.table:
        if output.suffix == ".xlsx":
            raise InputError(str(output.file), "a template is text, not a workbook", "End the name in .yaml or .csv.")
        output.checked().show(View("", list, lambda: record, Records(lambda: [record])))
        return Ending()
    if output.file:
        suffix = template_path(template).suffix
        require_suffix(output.file, (".yaml", ".yml") if suffix == ".yaml" else (suffix,), "this template")
    with output.stream(as_data=True) as stream:
        stream.write(record["text"])
    return Ending(wrote=output.file)
