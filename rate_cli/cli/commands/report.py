from rate_cli.cli import options as o
from rate_cli.cli.output import (
    Ending,
    Format,
    OwnOutput,
)
from rate_cli.cli.project_use import UsedProject
from rate_cli.cli.reading_options import MarketReading
from rate_cli.errors import InputError


def command(
    output: OwnOutput,
    project: UsedProject,
    specs: o.Specs,
    lang: o.Lang,
    basis: o.DurationBasis,
    new_product: o.NewProduct,
    deposit_rate: o.DepositRate,
    profit: o.ProfitTest,
    scenarios: o.ScenarioChoice,
    reading: MarketReading,
) -> Ending:
    """The filing pack, as a workbook or a page.

    ratecli report product.yaml --output filing.xlsx

    --output is required, and ends in .xlsx or .html. With --format json or csv the figures go to the screen too.
    --earned-rate or --actual adds a profit test, and --scenarios or --vasicek a cash-flow test.
    """
    from rate_cli.api.report import write_report
    from rate_cli.reporting.views.durations import view

    if output.file is None:
        raise InputError("--output", "the report needs a file", "Give --output FILE.xlsx or --output FILE.html.")
    basis["reading"] = reading  # With --where, for a curve.
    cash_flow = dict(scenarios) if any(scenarios.values()) else {}
    cash_flow |= {"mix": profit.get("mix")} if cash_flow else {}
    results = write_report(
        project.specs(specs),
        output.file,
        lang=lang,
        profit=None if cash_flow and profit.keys() == {"mix"} else profit,
        cash_flow=cash_flow,
        new_product=new_product,
        deposit_rate=deposit_rate,
        **basis,
    )
    if output.format is Format.table:
        output.remark(results.warnings)
    else:
        output.on_screen.show(view(results))
    return Ending(wrote=output.file)
