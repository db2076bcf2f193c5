from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import Output, progress_bar
from rate_cli.reading.options import ReadOptions


def command(
    output: Output,
    reading: ReadOptions,
    policies: o.Policies,
    as_of: o.AsOf,
    more: o.MoreProducts = None,
    products: o.Products = None,
    pool_ppp: Annotated[bool, o.option("--pool-ppp", None, "Do not split products by payment period.")] = False,
    fx: Annotated[
        list[str] | None, o.option("--fx", "CODE=RATE", "TWD per unit, to rank products in several currencies.")
    ] = None,
) -> None:
    """Persistency from policy records, as a file for dv.

    ratecli persistency policies.csv --as-of 2025-12-31

    It marks the cohorts under review. With --product it also fills in the filed lapse rates.
    """
    from rate_cli.api.portfolio import compute_persistency
    from rate_cli.reporting.persistency import view

    specs = output.load(o.all_products(products, more))
    with progress_bar("Reading policies") as progress:
        result = compute_persistency(
            policies,
            as_of,
            specs,
            pool_ppp=pool_ppp,
            fx=o.settings(fx, "--fx", "USD=32"),
            reading=reading,
            progress=progress,
        )
    output.show(view(result))
