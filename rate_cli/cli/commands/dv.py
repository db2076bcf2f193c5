from pathlib import Path
from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import (
    Ending,
    Output,
)
from rate_cli.cli.parameters import ARGUMENT, REQUIRED, Reads
from rate_cli.cli.project_use import UsedProject
from rate_cli.cli.reading_options import Reading

_Experience = Annotated[
    Path, Reads(ARGUMENT, "EXPERIENCE", "Actual lapses or persistency, by policy year.", default=REQUIRED)
]


def command(
    output: Output,
    project: UsedProject,
    experience: _Experience,
    more: o.MoreProducts,
    products: o.Products,
    editions: o.Editions,
    later_lapses: o.LaterLapses,
    reading: Reading,
    check: o.Check,
) -> Ending:
    """Whether actual lapses have drifted too far.

    ratecli dv experience.csv --check

    It runs the 14% and 70% tests. With --product, a breach also shows D3 and whether the rate falls.

    \b
    The smallest experience file has three columns:
    policy_year,expected_lapse,actual_lapse
    1,5%,8%
    2,4%,10%

    In place of actual_lapse, give count_persistency or premium_persistency, or the counts issued and in_force.
    --product supplies expected_lapse. Add product and issue_year for several cohorts.

    The headers may be Chinese: 保單年度, 預期脫退率, 實際脫退率, 繼續率, 發單件數, 有效件數.
    """
    from rate_cli.api.products import review_lapses
    from rate_cli.reporting.views.lapse_review import view

    specs = project.specs_for(experience, reading, o.all_products(products, more))
    review = review_lapses(experience, specs, editions=editions, later_lapses=later_lapses, reading=reading)
    return output.show(view(review))
