from dataclasses import replace

from rate_cli.cli.output import Format, Output
from rate_cli.errors import InputError
from rate_cli.reporting.printing.view import View


def command(output: Output) -> None:
    """The JSON Schema of a spec, for editors.

    ratecli schema --output spec.schema.json
    """
    from rate_cli.products.schema import spec_schema

    if output.format is Format.csv:
        raise InputError("--format", "a JSON Schema has no CSV form", "Leave --format out.")
    replace(output, format=Format.json).show(View(spec_schema, list, lambda _: None))
