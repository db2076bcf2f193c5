from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import Output, progress_bar
from rate_cli.cli.project_use import ProjectUse
from rate_cli.reading.options import ReadOptions


def command(
    output: Output,
    project: ProjectUse,
    reading: ReadOptions,
    as_of: o.AsOf,
    policies: o.Policies = None,
    more: o.MoreProducts = None,
    products: o.Products = None,
    editions: o.Editions = None,
    rates: Annotated[
        list[str] | None,
        o.option("--rate", "YEAR=RATE", "The reserve rate, in place of an edition's; NAME:YEAR/PPP=RATE narrows it."),
    ] = None,
    experience: o.Experience = None,
    d3_rates: Annotated[
        list[str] | None, o.option("--d3-rate", "YEAR=RATE", "Like --rate, for the bucket that D3 picks.")
    ] = None,
    later_lapses: o.LaterLapses = None,
    skip_others: o.SkipOthers = False,
    per_policy: o.PerPolicy = None,
) -> None:
    """Reserves in force, and the top-up that D3 calls for.

    ratecli value policies.csv --product a.yaml --as-of 2025-12-31

    Each policy is valued at the rate of its issue year, which needs that year's edition or --rate.
    """
    from rate_cli.api.portfolio import value_policies
    from rate_cli.reporting.portfolio_value import view

    specs = project.specs(o.all_products(products, more), required=False)
    policies, reading = project.policy_file(policies, reading)
    with progress_bar("Valuing policies") as progress:
        result = value_policies(
            policies,
            specs,
            as_of,
            editions=editions or (),
            rates=o.settings(rates, "--rate", "2021=2%"),
            experience=experience,
            d3_rates=o.settings(d3_rates, "--d3-rate", "2021=1.75%"),
            later_lapses=later_lapses,
            skip_other_products=skip_others,
            per_policy=per_policy,
            reading=reading,
            progress=progress,
        )
    output.show(view(result))
