"""The examples of release 1.0.0 give, on its own inputs, what they gave then, but for the listed corrections."""

import json
import math
import zipfile
from pathlib import Path

import jsonschema
import pytest
import yaml
from release_examples import outcome, searches
from support import ROOT, run

RELEASE = ROOT / "tests" / "release_1_0_0"
SAVED = [json.loads(line) for line in (RELEASE / "results.jsonl").read_text(encoding="utf-8").splitlines()]
CORRECTIONS = yaml.safe_load((RELEASE / "corrections.yaml").read_text(encoding="utf-8"))
SEARCHES = json.loads((RELEASE / "searches.json").read_text(encoding="utf-8"))
MISSING = "<missing>"


@pytest.fixture(autouse=True)
def inputs(in_a_scratch_folder):
    with zipfile.ZipFile(RELEASE / "inputs.zip") as archive:
        archive.extractall()


def differences(old, new, path=()):
    """The path and the new value of every old value that has changed or gone. New keys are no difference."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            yield from differences(value, new.get(key, MISSING), (*path, key))
    elif not same(old, Path(new).as_posix() if path[-1] == "file" and isinstance(new, str) else new):
        yield "/".join(path), new


def same(old, new):
    if {type(old), type(new)} <= {int, float}:
        # What is left of subtracting two equal amounts differs between machines, and has no relative size.
        return math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-12)
    return type(old) is type(new) and old == new


@pytest.mark.parametrize("page", sorted({record["page"] for record in SAVED}))
def test_the_examples_give_what_they_gave(page):
    for record in (record for record in SAVED if record["page"] == page):
        command = record["command"]
        listed = {path: now for item in CORRECTIONS if item["command"] == command for path, now in item["now"].items()}
        with searches(SEARCHES, replay=True):
            found = dict(differences(record["outcome"], outcome(command)))
        assert found.keys() == listed.keys(), command
        assert not dict(differences(listed, found)), command


def test_each_correction_is_of_an_example_and_has_a_reason():
    for item in CORRECTIONS:
        assert item["command"] in [record["command"] for record in SAVED]
        assert item["reason"]


def test_a_changed_or_missing_value_is_seen_and_a_new_key_is_not():
    old = {"kept": 1.0, "moved": 1.0, "inner": {"gone": None}, "count": 1}
    new = {"kept": 1 + 1e-10, "moved": 1 + 1e-8, "inner": {"added": 2}, "count": "1"}
    assert dict(differences(old, new)) == {"moved": 1 + 1e-8, "inner/gone": MISSING, "count": "1"}


def test_the_old_specs_are_valid_and_fit_the_schema():
    schema = json.loads(run("schema").stdout)
    specs = sorted(Path("specs").glob("*.yaml"))
    assert len(specs) == 11
    run("check", *specs)
    for path in specs:
        jsonschema.validate(yaml.safe_load(path.read_text(encoding="utf-8")), schema)
