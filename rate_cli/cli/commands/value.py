from rate_cli.cli import options as o
from rate_cli.cli.output import (
    Ending,
    Output,
    progress_bar,
)


def command(output: Output, book: o.Book, valuing: o.Valuing, experience: o.Experience, check: o.CheckOwn) -> Ending:
    """Reserves and values in force, and the top-up that D3 calls for.

    ratecli value policies.csv --product a.yaml --as-of 2025-12-31

    Each policy is valued at the rate of its issue date. One issued from 2026 has a reserve only with --rate.
    """
    from rate_cli.api.portfolio import value_policies
    from rate_cli.reporting.views.portfolio_value import view

    with progress_bar("Valuing policies") as progress:
        result = value_policies(experience=experience, progress=progress, **book, **valuing)
    return output.show(view(result))
