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
    rates: o.Rates = None,
    experience: o.Experience = None,
    d3_rates: o.D3Rates = None,
    later_lapses: o.LaterLapses = None,
    skip_others: o.SkipOthers = False,
    per_policy: o.PerPolicy = None,
    rejects: o.Rejects = None,
    fx: o.Fx = None,
) -> None:
    """Reserves and values in force, and the top-up that D3 calls for.

    ratecli value policies.csv --product a.yaml --as-of 2025-12-31

    Each policy is valued at the rate of its issue date. One issued from 2026 has a reserve only with --rate.
    """
    from rate_cli.api.portfolio import value_policies
    from rate_cli.reporting.views.portfolio_value import view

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
            rejects=rejects,
            fx=project.fx(o.settings(fx, "--fx", "USD=32")),
            reading=reading,
            progress=progress,
        )
    output.show(view(result))
