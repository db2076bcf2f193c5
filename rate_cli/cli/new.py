import sys
from typing import Annotated

from rate_cli.api.templates import list_templates, template_text
from rate_cli.cli import options as o
from rate_cli.cli.output import Format, Output, complain
from rate_cli.cli.streams import keep_every_character, until_closed
from rate_cli.errors import InputError
from rate_cli.reporting.printing.files import replacing
from rate_cli.reporting.printing.view import View


def command(
    output: Output,
    template: Annotated[str | None, o.argument("TEMPLATE", "Leave it out to list the templates.")] = None,
    force: Annotated[bool, o.option("--force", None, "Replace the output file if it exists.")] = False,
) -> None:
    """Write a commented spec, edition or project file to start from.

    ratecli new whole_life --output product.yaml
    """
    if template is None:
        listed = list_templates()
        rows = [{"template": name, "description": text} for name, text in listed.items()]
        headers = ["Template", "What it is"]
        output.show(
            View(lambda: {"templates": rows}, lambda: rows, lambda s: s.table(headers, listed.items(), text=(0, 1)))
        )
        return
    text = template_text(template)
    if output.file and output.file.is_file() and not force:
        raise InputError(str(output.file), "the file exists", "Choose another name, or add --force to replace it.")
    if output.file and output.file.suffix.lower() in (".xlsx", ".xls"):
        raise InputError(str(output.file), "a template is text, not a workbook", "End the name in .yaml or .csv.")
    if output.format is not Format.table:
        record = {"template": template, "text": text}
        output.show(View(lambda: record, lambda: [record], lambda _: None))
    elif output.file:
        with replacing(output.file) as scratch:
            scratch.write_text(text, encoding="utf-8")
        complain("Wrote", str(output.file))
    else:
        with until_closed(sys.stdout):
            keep_every_character(sys.stdout)
            sys.stdout.write(text)
