"""What happens around every command: shared options in, errors and exit codes out."""

import inspect
import os
from collections.abc import Callable
from functools import wraps
from typing import Any

import typer

from rate_cli.cli.options import formula_options, read_options
from rate_cli.cli.output import complain, output_options
from rate_cli.cli.paths import expand_inputs, protect_inputs
from rate_cli.cli.percent_signs import lost_signs
from rate_cli.cli.profit_options import profit_options
from rate_cli.cli.project_use import project_options
from rate_cli.errors import InputError

CHECK_FAILED, BAD_INPUT = 1, 2
# A command's parameter of this name stands for a whole group of options.
_GROUPS: dict[str, Callable[..., Any]] = {
    "reading": read_options,
    "output": output_options,
    "formula": formula_options,
    "profit": profit_options,
}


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
            expand_inputs(values)
            project = project_options(**{key: values.pop(key) for key in choosing})
            project.protect(protect_inputs(values))
            for warning in lost_signs(values):
                complain("Warning", warning)
            project.fill(values)
            for name, group in groups.items():
                values[name] = _GROUPS[name](**{key: project if key == "project" else values.pop(key) for key in group})
            command(**values, **({"project": project} if "project" in own else {}))
        except typer.Exit:
            raise
        except InputError as error:
            complain("Error", str(error))
            raise typer.Exit(BAD_INPUT) from None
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


def finish(gate: bool, failed: bool, finding: str) -> None:
    """Exit 1 if `--check` was given and a regulatory test failed."""
    if gate and failed:
        complain("Check failed", finding)
        raise typer.Exit(CHECK_FAILED)


def require_for_check(gate: bool, given: object, option: str) -> None:
    """A gate with nothing to test must not pass."""
    if gate and given is None:
        raise InputError("--check", "it has nothing to test", f"Add {option}.")
