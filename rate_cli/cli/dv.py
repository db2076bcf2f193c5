from pathlib import Path
from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import Output
from rate_cli.cli.project_use import ProjectUse
from rate_cli.cli.running import finish
from rate_cli.reading.options import ReadOptions


def command(
    output: Output,
    project: ProjectUse,
    reading: ReadOptions,
    experience: Annotated[Path, o.argument("EXPERIENCE", "Persistency by cohort and policy year.")],
    more: o.MoreProducts = None,
    products: o.Products = None,
    editions: o.Editions = None,
    later_lapses: o.LaterLapses = None,
    check: o.Check = False,
) -> None:
    """Whether actual lapses have drifted too far.

    ratecli dv experience.csv --check

    It runs the 14% and 70% tests. With --product, a breach also shows D3 and whether the rate falls.
    """
    from rate_cli.api.products import review_lapses
    from rate_cli.reporting.views.lapse_review import view

    specs = project.specs_for(experience, reading, o.all_products(products, more))
    review = review_lapses(experience, specs, editions=editions or (), later_lapses=later_lapses, reading=reading)
    output.show(view(review))
    finish(check, review.failed, "a cohort's DV is above 14%, or its early persistency is below 70%.")
