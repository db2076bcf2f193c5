from pathlib import Path

from rate_cli.cli import options as o
from rate_cli.cli.output import Output, complain, progress_bar
from rate_cli.cli.project_use import ProjectUse
from rate_cli.cli.running import finish
from rate_cli.reading.options import ReadOptions


def command(
    output: Output,
    project: ProjectUse,
    reading: ReadOptions,
    as_of: o.AsOf,
    policies: o.Policies = None,
    more: o.MoreProducts = None,
    products: o.Products = None,
    lang: o.Lang = "zh-TW",
    check: o.Check = False,
    editions: o.Editions = None,
    rates: o.Rates = None,
    d3_rates: o.D3Rates = None,
    later_lapses: o.LaterLapses = None,
    pool_ppp: o.PoolPpp = False,
    fx: o.Fx = None,
    skip_others: o.SkipOthers = False,
    per_policy: o.PerPolicy = None,
    rejects: o.Rejects = None,
) -> None:
    """The yearly lapse review of a whole book.

    ratecli review --as-of 2025-12-31 --output review.html

    It runs persistency, dv and value in turn, on the policies and products of ratecli.yaml or of the command line.

    --output FILE.xlsx or FILE.html writes the actuarial memorandum's section, beside what the screen shows.
    """
    from rate_cli.api.report import PACK_SUFFIXES, pack_form
    from rate_cli.api.review import review_book, write_review
    from rate_cli.reporting.views.book_review import view

    memorandum = output.file if output.file and output.file.suffix.lower() in PACK_SUFFIXES else None
    if memorandum:
        pack_form(memorandum, lang)  # A slip is better found before a long run than after it.
    specs = project.specs(o.all_products(products, more), required=False)
    policies, reading = project.policy_file(policies, reading)
    with progress_bar("Reviewing policies") as progress:
        review = review_book(
            policies,
            specs,
            as_of,
            editions=editions or (),
            rates=o.settings(rates, "--rate", "2021=2%"),
            d3_rates=o.settings(d3_rates, "--d3-rate", "2021=1.75%"),
            later_lapses=later_lapses,
            pool_ppp=pool_ppp,
            fx=project.fx(o.settings(fx, "--fx", "USD=32")),
            skip_other_products=skip_others,
            per_policy=per_policy,
            rejects=rejects,
            reading=reading,
            progress=progress,
        )
    if memorandum:
        write_review(review, memorandum, lang=lang, project=Path(project.name) if project.name else None)
    (output.on_screen if memorandum else output).show(view(review))
    if memorandum:
        complain("Wrote", str(memorandum))
    finish(
        check, review.failed, "a reviewed cohort fails the 14% or the 70% test, or has no spec to be tested against."
    )
