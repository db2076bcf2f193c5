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
    pool_ppp: o.PoolPpp = False,
    rejects: o.Rejects = None,
    fx: o.Fx = None,
) -> None:
    """Persistency from policy records, as a file for dv.

    ratecli persistency policies.csv --as-of 2025-12-31

    It marks the cohorts under review. With --product it also fills in the filed lapse rates.
    """
    from rate_cli.api.portfolio import compute_persistency
    from rate_cli.reporting.views.persistency import view

    specs = project.specs(o.all_products(products, more), required=False)
    policies, reading = project.policy_file(policies, reading)
    with progress_bar("Reading policies") as progress:
        result = compute_persistency(
            policies,
            as_of,
            specs,
            pool_ppp=pool_ppp,
            fx=project.fx(o.settings(fx, "--fx", "USD=32")),
            rejects=rejects,
            reading=reading,
            progress=progress,
        )
    output.show(view(result))
