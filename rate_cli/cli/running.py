"""What happens around every command: options in, files checked and put in place, errors and exit codes out."""

import inspect
import os
from collections.abc import Callable
from typing import Any

import typer

from rate_cli.cli.option_effects import refuse_idle_options
from rate_cli.cli.output import BAD_INPUT, CHECK_FAILED, Ending, complain
from rate_cli.cli.parameters import Made, Option, Writes, call, options_of
from rate_cli.cli.percent_signs import lost_sign
from rate_cli.errors import InputError, no_effect
from rate_cli.run_files import note_warning, writing
from rate_cli.verdicts import Verdict


def runnable(name: str, command: Callable[..., Ending | None]) -> Callable[..., None]:
    """The command as typer wants it: a function with one parameter for each option."""
    declared = options_of(command)
    options = {f"option_{index}": option for index, option in enumerate(declared)}

    def run(**values: Any) -> None:
        try:
            typed = {option: option.typed(values[key], declared[option]) for key, option in options.items()}
            refuse_idle_options(name, typed)
            given = {option: option.default if value is None else value for option, value in typed.items()}
            ending = _run(command, given)
        except typer.Exit:
            raise
        except Exception as error:
            complain("Error", _message(error))
            raise typer.Exit(BAD_INPUT) from None
        if ending.wrote:
            complain("Wrote", str(ending.wrote))
        if ending.verdict and _is_gate(given):
            _exit_by(ending.verdict)

    parameters = [option.for_typer(key, declared[option]) for key, option in options.items()]
    run.__doc__ = command.__doc__
    run.__dict__["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def _message(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: the system cannot open it ({error.strerror}). Check the name."
    if os.environ.get("RATECLI_DEBUG"):
        raise error
    return (
        f"ratecli failed unexpectedly ({type(error).__name__}: {error})."
        " Please report it, with the output of a run with RATECLI_DEBUG=1 set."
    )


def _run(command: Callable[..., Ending | None], given: dict[Option, Any]) -> Ending:
    with writing(*(path for option, path in given.items() if isinstance(option, Writes))):
        values: dict[Option | Made, Any] = {option: option.parse(value) for option, value in given.items()}
        for option, value in given.items():
            if option.doubt and value and (warning := lost_sign(option.doubt, option.flag, value)):
                complain("Warning", warning)
                note_warning(warning)
        ending = call(command, values) or Ending()
        if _is_gate(given) and ending.verdict is None:
            raise no_effect("--check", "there is nothing to test")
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
