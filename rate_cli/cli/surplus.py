from functools import partial
from pathlib import Path
from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import Output, complain, progress_bar
from rate_cli.cli.project_use import ProjectUse
from rate_cli.errors import InputError
from rate_cli.reading.options import ReadOptions

_ACTUAL, _DIVIDENDS = "Actual experience (as priced where not given)", "Dividends"


def command(
    output: Output,
    project: ProjectUse,
    reading: ReadOptions,
    specs: o.Specs = None,
    age: o.Age = None,
    sex: o.Sex = None,
    ppp: o.Ppp = None,
    term: o.Term = None,
    earned_rate: Annotated[str | None, o.option("--earned-rate", "RATE", "Interest earned.", _ACTUAL)] = None,
    mortality_ratio: Annotated[
        str | None, o.option("--mortality-ratio", "RATIO", "Actual over priced deaths.", _ACTUAL)
    ] = None,
    morbidity_ratio: Annotated[
        str | None, o.option("--morbidity-ratio", "RATIO", "Actual over priced claims.", _ACTUAL)
    ] = None,
    lapse: Annotated[str | None, o.option("--lapse", "RATE", "The lapse rate.", _ACTUAL)] = None,
    expense_ratio: Annotated[
        str | None, o.option("--expense-ratio", "RATIO", "Actual over assumed expenses.", _ACTUAL)
    ] = None,
    acquisition: Annotated[
        str | None, o.option("--acquisition", "RATIO", "Of the new sum assured, or premium as in the spec.", _ACTUAL)
    ] = None,
    maintenance: Annotated[
        str | None,
        o.option("--maintenance", "RATIO", "Of the sum assured in force, or premium as in the spec.", _ACTUAL),
    ] = None,
    collection: Annotated[str | None, o.option("--collection", "RATIO", "Of the gross premium.", _ACTUAL)] = None,
    actual_file: Annotated[Path | None, o.option("--actual", "FILE", "Any of these by policy year.", _ACTUAL)] = None,
    expense_timing: Annotated[
        str,
        o.option("--expense-timing", "WHEN", "start (the default), or through the year: compound or simple.", _ACTUAL),
    ] = "start",
    shares: Annotated[
        list[str] | None, o.option("--share", "RATIO", "The share paid out; SOURCE=RATIO for one source.", _DIVIDENDS)
    ] = None,
    offset: Annotated[
        bool, o.option("--offset", None, "Let a loss in one source offset the others.", _DIVIDENDS)
    ] = False,
    base: Annotated[
        str, o.option("--base", "BASE", "sum_assured (the default), premium or maintenance.", _DIVIDENDS)
    ] = "sum_assured",
    expense_cap: Annotated[
        str | None, o.option("--expense-cap", "AMOUNT", "The most expense dividend a policy gets.", _DIVIDENDS)
    ] = None,
    dividend_scale: Annotated[
        Path | None, o.option("--dividend-scale", "FILE", "Write every cell's dividends as a schedule.", _DIVIDENDS)
    ] = None,
    policies: Annotated[Path | None, o.option("--policies", "FILE", "Policy records, in place of one cell.")] = None,
    as_of: o.AnyAsOf = None,
    skip_others: o.SkipOthers = False,
    per_policy: o.PerPolicy = None,
    rejects: o.Rejects = None,
) -> None:
    """Gains by source, and the dividends that they pay.

    ratecli surplus a.yaml --age 35 --sex male --earned-rate 4%

    With --policies it gives the year's gains by product, and each policy's dividend.
    --as-of alone does so for the project's policy file.
    """
    from rate_cli.api.surplus import allocate_dividends, analyse_surplus, write_dividend_scale
    from rate_cli.reporting.views.surplus import view
    from rate_cli.surplus.dividend_rules import DividendRules

    whole_file = bool(policies or (as_of and project.file.policies))
    if not (specs or whole_file):
        raise InputError("SPEC", "no spec is given", "Name one, or give --policies and --as-of for a policy file.")
    products = project.specs(specs)
    share = o.settings(shares, "--share", "mortality=70%", bare=True)
    actual = {
        "earned_rate": earned_rate,
        "mortality_ratio": mortality_ratio,
        "morbidity_ratio": morbidity_ratio,
        "lapse": lapse,
        "expense_ratio": expense_ratio,
        "acquisition": acquisition,
        "maintenance": maintenance,
        "collection": collection,
    }
    if whole_file:
        from rate_cli.reporting.views import dividends

        _refuse(
            {"--age": age, "--sex": sex, "--ppp": ppp, "--term": term, "--dividend-scale": dividend_scale},
            "it is for one spec, not a policy file",
            "Remove it.",
        )
        if as_of is None:
            raise InputError("--as-of", "a policy file needs the day that the year ends", "Give it like 2025-12-31.")
        policies, reading = project.policy_file(policies, reading)
        with progress_bar("Reading policies") as progress:
            result = allocate_dividends(
                policies,
                products,
                as_of,
                share,
                base=base,
                expense_cap=expense_cap,
                offset=offset,
                actual=actual,
                actual_file=actual_file,
                expense_timing=expense_timing,
                skip_other_products=skip_others,
                per_policy=per_policy,
                rejects=rejects,
                reading=reading,
                progress=progress,
            )
        output.show(dividends.view(result))
        return
    _refuse(
        {"--as-of": as_of, "--per-policy": per_policy, "--rejects": rejects, "a second spec": products[1:] or None},
        "it is for a policy file",
        "Add --policies FILE.",
    )
    analyse = partial(
        analyse_surplus,
        products[0],
        actual=actual,
        actual_file=actual_file,
        expense_timing=expense_timing,
        reading=reading,
    )
    surplus = analyse(age, sex, ppp, term=term)
    scale = DividendRules.parse(share, base, expense_cap, offset).scale(surplus) if share or dividend_scale else None
    if dividend_scale:
        # A spec needs the scale at every age, whichever cell is on the screen.
        whole = surplus if (age, sex, ppp, term) == (None,) * 4 else analyse()
        write_dividend_scale(whole, dividend_scale, share, expense_cap=expense_cap, offset=offset)
        amount = f"{{file: {dividend_scale.name}, per: {products[0].sum_assured:.15g}}}"
        complain(
            "Wrote", f"{dividend_scale}. Use it as the benefit {{event: survival, guaranteed: false, amount: {amount}}}"
        )
        if age is None and output.file is None:
            output.remark((), name_project=True)
            return
    output.show(view(surplus, scale))


def _refuse(given: dict[str, object], cause: str, fix: str) -> None:
    for name, value in given.items():
        if value is not None:
            raise InputError(name, cause, fix)
