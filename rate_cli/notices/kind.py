"""What is declared of each kind of warning."""

from typing import NamedTuple


class Kind(NamedTuple):
    """`wording` is filled in with a warning's facts.

    A kind that `bars_pass` says that part of a test's scope was skipped, unread or undecided. The figures are right,
    but the test cannot pass. `in_files` is the wording for pages and workbooks, which are handed on. It is needed
    where `wording` quotes a policy number or the text of a user's cell.
    """

    wording: str
    bars_pass: bool = False
    in_files: str = ""
