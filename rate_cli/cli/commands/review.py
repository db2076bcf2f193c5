from typing import Annotated

from rate_cli.cli import options as o
from rate_cli.cli.output import (
    Ending,
    OwnOutput,
    progress_bar,
)
from rate_cli.cli.parameters import Option
from rate_cli.cli.project_use import Complete

_Check = Annotated[
    bool, Option("--check", None, "Exit 1 if a test fails or --reconcile finds a gap, and 2 if undecided.")
]


def command(
    output: OwnOutput,
    book: o.Book,
    valuing: o.Valuing,
    pool_ppp: o.PoolPpp,
    complete: Complete,
    lang: o.Lang,
    check: _Check,
) -> Ending:
    """The yearly lapse review of a whole book.

    ratecli review --as-of 2025-12-31 --output review.html

    It runs persistency, dv and value in turn, on the policies and products of ratecli.yaml or of the command line.

    --output FILE.xlsx or FILE.html writes the actuarial memorandum's section, beside what the screen shows.
    """
    from rate_cli.api.portfolio import review_book
    from rate_cli.api.report import PACK_SUFFIXES, pack_form, write_review
    from rate_cli.reporting.views.book_review import view

    memorandum = output.file if output.suffix in PACK_SUFFIXES else None
    rest = output.on_screen if memorandum else output.checked()
    if memorandum:
        pack_form(memorandum, lang)  # A slip is better found before a long run than after it.
    with progress_bar("Reviewing policies") as progress:
        review = review_book(pool_ppp=pool_ppp, complete=complete, progress=progress, **book, **valuing)
    if memorandum:
        write_review(review, memorandum, lang=lang, project=output.project.name)
    return rest.show(view(review))._replace(wrote=memorandum)
