"""What happens around every command: options in, files checked and put in place, errors and exit codes out."""

import inspect
import os
from collections.abc import Callable
from typing import Any

import typer

from rate_cli.cli.output import BAD_INPUT, CHECK_FAILED, Ending, complain
from rate_cli.cli.parameters import Made, Option, Writes, call, options_of
from rate_cli.cli.percent_signs import lost_sign
from rate_cli.errors import InputError
from rate_cli.run_files import writing
from rate_cli.verdicts import Verdict


def runnable(command: Callable[..., Ending | None]) -> Callable[..., None]:
    """The command as typer wants it: a function with one parameter for each option."""
    declared = options_of(command)
    options = {f"option_{index}": option for index, option in enumerate(declared)}

    def run(**values: Any) -> None:
        given = {option: values[name] for name, option in options.items()}
        try:
            ending = _run(command, given)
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
        if ending.wrote:
            complain("Wrote", str(ending.wrote))
        if ending.verdict and _is_gate(given):
            _exit_by(ending.verdict)

    parameters = [option.for_typer(name, declared[option]) for name, option in options.items()]
    run.__doc__ = command.__doc__
    run.__dict__["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def _run(command: Callable[..., Ending | None], given: dict[Option, Any]) -> Ending:
    with writing(*(path for option, path in given.items() if isinstance(option, Writes))):
        values: dict[Option | Made, Any] = {option: option.parse(value) for option, value in given.items()}
        for option, value in given.items():
            if option.doubt and value and (warning := lost_sign(option.doubt, option.flag, value)):
                complain("Warning", warning)
        ending = call(command, values) or Ending()
        if _is_gate(given) and ending.verdict is None:
            raise InputError("--check", "this run has nothing to test", "Leave it out.")
        return ending


def _is_gate(given: dict[Option, Any]) -> bool:
    return any(option.flag == "--check" and value for option, value in given.items())


def _exit_by(verdict: Verdict) -> None:
    """Every gate ends here: exit 1 on a failure, and 2 where the test cannot tell."""
    if verdict.failure:
        complain("Check failed", verdict.failure)
        raise typer.Exit(CHECK_FAILED)
    if verdict.reasons:
        complain("Check undecided", " ".join(verdict.reasons))
        raise typer.Exit(BAD_INPUT)
