"""The `ratecli` command. Only the command that is run is imported."""

import gc
import io
import os
import sys
from collections.abc import Collection
from importlib import import_module
from typing import Annotated

import typer

from rate_cli.cli.output import BAD_INPUT, complain, until_closed
from rate_cli.cli.running import runnable
from rate_cli.errors import InputError
from rate_cli.run_files import write_faults
from rate_cli.version import __version__

COMMANDS = {
    "Main": ("table", "benchmarks", "duration", "dv"),
    "Products and filing": ("new", "check", "schema", "reserve", "illustrate", "profit", "cashflow", "report"),
    "Policy records": ("review", "persistency", "value"),
    "Looking ahead": ("outlook", "fit", "simulate"),
    "Surplus and pensions": ("surplus", "pension"),
}
_NAMES = [name for names in COMMANDS.values() for name in names]


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"ratecli {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Reserve interest rates, durations and lapse reviews for life insurance filed in Taiwan."""


def _listing(doc: str) -> str:
    """A command's first sentence and first example, for the list of commands."""
    example = next(line.strip() for line in doc.splitlines() if line.strip().startswith("ratecli "))
    return f"{doc.splitlines()[0]}\n[dim]{example}[/dim]"


def build_app(names: Collection[str] = _NAMES) -> typer.Typer:
    settings = {"help_option_names": ["-h", "--help"]}
    app = typer.Typer(
        no_args_is_help=True, rich_markup_mode="rich", pretty_exceptions_enable=False, context_settings=settings
    )
    app.callback()(_root)
    for panel, name in ((panel, name) for panel, group in COMMANDS.items() for name in group if name in names):
        module = import_module(f"rate_cli.cli.commands.{name}")
        if hasattr(module, "SUBCOMMANDS"):
            group = typer.Typer(no_args_is_help=True)
            for label, function in module.SUBCOMMANDS.items():
                group.command(label, short_help=_listing(function.__doc__))(runnable(name, function))
            app.add_typer(
                group, name=name, help=module.__doc__, short_help=_listing(module.__doc__ or ""), rich_help_panel=panel
            )
        else:
            app.command(name, short_help=_listing(module.command.__doc__), rich_help_panel=panel)(
                runnable(name, module.command)
            )
    return app


def main() -> None:
    # A process that starts with a stream closed has None for it.
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A cp950 console lacks many characters.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # The matrices are tiny, and threads only fight over them.
    wanted = sys.argv[1:2]
    # Loading modules makes many objects and no garbage, so looking for cycles among them is wasted time.
    gc.set_threshold(200_000)
    try:
        app = build_app(wanted if wanted and wanted[0] in _NAMES else _NAMES)
        with write_faults("standard output"), until_closed(sys.stdout):
            # On Windows typer would take every argument for a pattern, even the name of an output.
            app(prog_name="ratecli", windows_expand_args=False)
    except InputError as error:
        complain("Error", str(error))
        sys.exit(BAD_INPUT)
    except SystemExit as stop:
        # Typer and rich exit 1 when the reader of the help stops early, but 1 means that a check has failed.
        if not isinstance(stop.__context__, BrokenPipeError):
            raise
    finally:
        gc.freeze()
