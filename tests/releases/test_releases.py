"""The last release's examples give what they gave then, but for the listed corrections. Every release's files open."""

import json
import math
import os
import zipfile
from pathlib import Path

import pytest
import yaml
from release_examples import outcome, searches
from schema_support import validate
from support import run

from rate_cli import load_project

MISSING = "<missing>"
HERE = Path(__file__).parent
LAST = HERE / "1.2.0"
SAVED = [json.loads(line) for line in (LAST / "results.jsonl").read_text(encoding="utf-8").splitlines()]
CORRECTIONS = yaml.safe_load((LAST / "corrections.yaml").read_text(encoding="utf-8")) or []
SEARCHES = json.loads((LAST / "searches.json").read_text(encoding="utf-8"))


def unpack_inputs(release):
    with zipfile.ZipFile(release / "inputs.zip") as archive:
        archive.extractall()


def corrected(command):
    return {path: now for item in CORRECTIONS if item["command"] == command for path, now in item["now"].items()}


def differences(old, new, path=()):
    """The path and the new value of every old value that has changed or gone. New keys are no difference."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            yield from differences(value, new.get(key, MISSING), (*path, key))
    elif not same(old, new.replace(os.sep, "/") if isinstance(new, str) else new):
        yield "/".join(path), new


def same(old, new):
    if {type(old), type(new)} <= {int, float}:
        # What is left of subtracting two equal amounts differs between machines, and has no relative size.
        return math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-12)
    return type(old) is type(new) and old == new


@pytest.mark.parametrize("page", sorted({record["page"] for record in SAVED}))
def test_the_examples_give_what_they_gave(page):
    unpack_inputs(LAST)
    for record in (record for record in SAVED if record["page"] == page):
        command, listed = record["command"], corrected(record["command"])
        with searches(SEARCHES, replay=True):
            found = dict(differences(record["outcome"], outcome(command)))
        assert found.keys() == listed.keys(), command
        assert not dict(differences(listed, found)), command


def test_each_correction_is_of_an_example_and_has_a_reason():
    commands = {record["command"] for record in SAVED}
    assert all(item["command"] in commands and item["reason"] for item in CORRECTIONS)


def test_a_changed_or_missing_value_is_seen_and_a_new_key_is_not():
    old = {"kept": 1.0, "moved": 1.0, "inner": {"gone": None}, "count": 1}
    new = {"kept": 1 + 1e-10, "moved": 1 + 1e-8, "inner": {"added": 2}, "count": "1"}
    assert dict(differences(old, new)) == {"moved": 1 + 1e-8, "inner/gone": MISSING, "count": "1"}


@pytest.mark.parametrize(("version", "count"), [("1.0.0", 11), ("1.1.0", 16), ("1.2.0", 17)])
def test_the_old_specs_are_valid_and_fit_the_schema(version, count):
    unpack_inputs(HERE / version)
    schema = json.loads(run("schema").stdout)
    specs = sorted(Path("specs").glob("*.yaml"))
    assert len(specs) == count
    run("check", *specs)
    for path in specs:
        validate(path, schema)


@pytest.mark.parametrize("version", ["1.1.0", "1.2.0"])
def test_the_old_project_files_open_with_their_products(version):
    unpack_inputs(HERE / version)
    projects = list(Path("sample_data").rglob("ratecli.yaml"))
    assert projects
    for path in projects:
        project = load_project(path)
        assert len(project.specs()) == len(project.products) > 0
