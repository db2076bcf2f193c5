"""Each kind of warning is declared once."""

import copy
import pickle

from rate_cli.notices import Notice


def test_a_warning_is_its_sentence_and_survives_copying():
    notice = Notice("no_persistency_yet", place="{a}.csv")
    for each in (notice, copy.deepcopy(notice), pickle.loads(pickle.dumps(notice))):
        assert (each, each.kind) == ("{a}.csv: no persistency yet, so it is not tested.", "no_persistency_yet")
