"""Each kind of warning is declared once."""

import ast
import copy
import pickle
import re
from importlib import import_module
from string import Formatter

from support import ROOT

from rate_cli.notices import _TOPICS, Notice, kinds

CODE = [path for path in (ROOT / "rate_cli").rglob("*.py") if path.parent.name != "notices"]
NODES = [node for path in CODE for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]


def blanks(wording):
    return {re.match(r"\w+", name)[0] for _, name, _, _ in Formatter().parse(wording) if name}


def test_the_manual_lists_every_kind_and_whether_it_bars_a_pass():
    page = (ROOT / "docs" / "usage" / "warnings.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\|[^|]*\| `(\w+)` \| .{20,} \|( Yes)? \|$", page, re.MULTILINE)
    assert sorted((name, bool(bars)) for name, bars in listed) == sorted(
        (name, kind.bars_pass) for name, kind in kinds().items()
    )


def test_no_kind_is_declared_twice():
    assert sum(len(import_module(f"rate_cli.notices.{topic}").KINDS) for topic in _TOPICS) == len(kinds())


def test_every_kind_is_used():
    assert kinds().keys() - {node.value for node in NODES if isinstance(node, ast.Constant)} == set()


def test_every_warning_in_the_code_is_declared_and_has_its_facts():
    calls = [node for node in NODES if isinstance(node, ast.Call) and ast.unparse(node.func) == "Notice"]
    assert len(calls) > 100
    for call in calls:
        (name,), facts = call.args, {keyword.arg for keyword in call.keywords}
        if isinstance(name, ast.Constant):
            kind = kinds()[name.value]
            assert None in facts or blanks(kind.wording) | blanks(kind.in_files) <= facts, name.value


def test_a_warning_is_its_sentence_and_survives_copying():
    notice = Notice("no_persistency_yet", place="{a}.csv")
    for each in (notice, copy.deepcopy(notice), pickle.loads(pickle.dumps(notice))):
        assert (each, each.kind) == ("{a}.csv: no persistency yet, so it is not tested.", "no_persistency_yet")
