"""What happens around every command: shared options in, errors and exit codes out."""

import inspect
import os
import sys
from collections.abc import Callable, Iterator
from functools import wraps
from pathlib import Path
from typing import Any

import typer

from rate_cli.cli.options import formula_options, read_options
from rate_cli.cli.output import complain, output_options
from rate_cli.cli.project_use import project_options
from rate_cli.errors import InputError
from rate_cli.reporting.files import refuse_overwriting

CHECK_FAILED, BAD_INPUT = 1, 2
# A command's parameter of this name stands for a whole group of options.
_GROUPS: dict[str, Callable[..., Any]] = {"reading": read_options, "output": output_options, "formula": formula_options}
_WRITTEN = ("output_file", "plot", "per_policy", "rejects", "dividend_scale")


def runnable(command: Callable[..., None]) -> Callable[..., None]:
    own = inspect.signature(command).parameters
    groups = {name: inspect.signature(_GROUPS[name]).parameters for name in own if name in _GROUPS}
    parameters = [p for name, p in own.items() if name not in groups]
    parameters += [p for name in reversed(_GROUPS) if name in groups for p in groups[name].values()]
    # Every command takes the project's options. A command or a group gets the outcome by asking for `project`.
    choosing = inspect.signature(project_options).parameters
    parameters = [p for p in (*parameters, *choosing.values()) if p.name != "project"]

    @wraps(command)
    def run(**values: Any) -> None:
        try:
            project = project_options(**{key: values.pop(key) for key in choosing})
            project.protect(_protect_inputs(values))
            _sort_arguments(values)
            project.fill(values)
            for name, group in groups.items():
                values[name] = _GROUPS[name](**{key: project if key == "project" else values.pop(key) for key in group})
            command(**values, **({"project": project} if "project" in own else {}))
            sys.stdout.flush()
        except typer.Exit:
            raise
        except InputError as error:
            complain("Error", str(error))
            raise typer.Exit(BAD_INPUT) from None
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # The reader has seen enough.
        except Exception as error:
            if os.environ.get("RATECLI_DEBUG"):
                raise
            complain(
                "Error",
                f"ratecli failed unexpectedly ({type(error).__name__}: {error})."
                " Please report it, with the output of a run with RATECLI_DEBUG=1 set.",
            )
            raise typer.Exit(BAD_INPUT) from None

    keyword_only = [parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in parameters]
    run.__dict__["__signature__"] = inspect.Signature(keyword_only)
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def _sort_arguments(values: dict[str, Any]) -> None:
    """With no policy file named, `--product specs/*.yaml` leaves its second spec in that file's place."""
    first = values.get("policies")
    if first and "more" in values and first.suffix.lower() in (".yaml", ".yml"):
        given = [first, *(values["more"] or ())]
        values["policies"] = next((path for path in given if path.suffix.lower() not in (".yaml", ".yml")), None)
        values["more"] = [path for path in given if path is not values["policies"]]


def _protect_inputs(values: dict[str, Any]) -> list[Path]:
    """The files to be written, none of which is named as an input."""
    outputs = [values[name] for name in _WRITTEN if values.get(name)]
    if len({path.resolve() for path in outputs}) < len(outputs):
        raise InputError(str(outputs[0]), "two outputs would go to this one file", "Give each its own name.")
    inputs = [path for name, value in values.items() if name not in _WRITTEN for path in _paths_in(value)]
    for output in outputs:
        refuse_overwriting(output, inputs)
    return outputs


def _paths_in(value: object) -> Iterator[str | Path]:
    for item in value if isinstance(value, list) else [value]:
        if isinstance(item, Path):
            yield item
        elif isinstance(item, str):
            target = item.partition("=")[2] or item  # NAME=FILE:COLUMN
            yield from (target, target.rpartition(":")[0])


def finish(gate: bool, failed: bool, finding: str) -> None:
    """Exit 1 if `--check` was given and a regulatory test failed."""
    if gate and failed:
        complain("Check failed", finding)
        raise typer.Exit(CHECK_FAILED)


def require_for_check(gate: bool, given: object, option: str) -> None:
    """A gate with nothing to test must not pass."""
    if gate and given is None:
        raise InputError("--check", "it has nothing to test", f"Add {option}.")
