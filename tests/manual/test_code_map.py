"""What docs/evidence/rule.md and docs/architecture.md say of the code is true."""

import ast
import re
from fnmatch import fnmatch

import pytest
from support import ROOT

CODE = ROOT / "rate_cli"
CLAUSES = [
    [cell.strip() for cell in line.strip("|").split("|")]
    for line in (ROOT / "docs" / "evidence" / "rule.md").read_text(encoding="utf-8").splitlines()
    if line.startswith("| ")
][1:]
CALCULATING = (
    "rates",
    "products",
    "valuation",
    "filing",
    "experience",
    "portfolio",
    "surplus",
    "profit",
    "scenarios",
    "pension",
)
READERS = ("*_file.py", "*loading*")
OTHER_READERS = {"products/mortality/project_tables.py", "products/schedule_entries.py"}
BUNDLED_DATA_READERS = {"portfolio/doubts.py", "products/filing_rules.py", "products/mortality/life_tables.py"}
OPENS_A_FILE = re.compile(r"open|RecordFile|Content|read|(read|load)_\w+")


def parsed(path):
    return ast.parse(path.read_text(encoding="utf-8"))


def defines(node, dotted):
    name, _, inner = dotted.partition(".")
    for child in node.body:
        if name in (getattr(child, "name", None), *map(ast.unparse, getattr(child, "targets", ()))):
            return not inner or defines(child, inner)
    return False


@pytest.mark.parametrize("clause", CLAUSES, ids=lambda clause: clause[0])
def test_each_clause_names_code_and_tests_that_exist(clause):
    _, _, code, tests, _ = clause
    for folder, cell in ((CODE, code), (ROOT / "tests", tests)):
        for entry in cell.split(", "):
            file, name = entry.strip("`").split("::")
            assert defines(parsed(folder / file), name), entry


def test_the_table_of_clauses_is_found():
    assert len(CLAUSES) > 30


def opens_files(path):
    called = (ast.unparse(node.func) for node in ast.walk(parsed(path)) if isinstance(node, ast.Call))
    return any(OPENS_A_FILE.fullmatch(name.rpartition(".")[2]) for name in called)


def test_only_readers_open_files():
    opening = {
        path.relative_to(CODE).as_posix()
        for package in CALCULATING
        for path in (CODE / package).rglob("*.py")
        if opens_files(path) and not any(fnmatch(path.relative_to(CODE).as_posix(), pattern) for pattern in READERS)
    }
    assert opening == OTHER_READERS | BUNDLED_DATA_READERS


def test_the_tests_have_the_folders_of_the_code():
    packages = {path.parent.name for path in CODE.glob("*/__init__.py")}
    assert {path.parent.name for path in (ROOT / "tests").glob("*/test_*.py")} == packages | {
        "generated",
        "manual",
        "releases",
    }
