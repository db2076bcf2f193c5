from rate_cli.cli import options as o
from rate_cli.cli.output import (
    Output,
    progress_bar,
)
from rate_cli.cli.project_use import Complete


def command(
    output: Output, book: o.Book, as_of: o.AsOf, pool_ppp: o.PoolPpp, rejects: o.Rejects, fx: o.Fx, complete: Complete
) -> None:
    """Persistency from policy records, as a file for dv.

    ratecli persistency policies.csv --as-of 2025-12-31

    It marks the cohorts under review. With --product it also fills in the filed lapse rates.
    """
    from rate_cli.api.portfolio import compute_persistency
    from rate_cli.reporting.views.persistency import view

    with progress_bar("Reading policies") as progress:
        result = compute_persistency(
            as_of=as_of, pool_ppp=pool_ppp, fx=fx, complete=complete, rejects=rejects, progress=progress, **book
        )
    output.show(view(result))
