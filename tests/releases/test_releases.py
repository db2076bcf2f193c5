"""The examples of each release give, on its own inputs, what they gave then, but for the listed corrections."""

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

MISSING = "<missing>"


class Release:
    def __init__(self, folder):
        self.folder, self.version = folder, folder.name
        self.saved = [json.loads(line) for line in self._text("results.jsonl").splitlines()]
        self.corrections = yaml.safe_load(self._text("corrections.yaml")) or []
        self.searches = json.loads(self._text("searches.json"))

    def _text(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def unpack_inputs(self):
        with zipfile.ZipFile(self.folder / "inputs.zip") as archive:
            archive.extractall()

    def corrected(self, command):
        own = [item for item in self.corrections if item["command"] == command]
        return {path: now for item in own for path, now in item["now"].items()}


RELEASES = {version: Release(Path(__file__).parent / version) for version in ("1.0.0", "1.1.0")}
PAGES = sorted({(version, record["page"]) for version, release in RELEASES.items() for record in release.saved})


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


@pytest.mark.parametrize(("version", "page"), PAGES)
def test_the_examples_give_what_they_gave(version, page):
    release = RELEASES[version]
    release.unpack_inputs()
    for record in (record for record in release.saved if record["page"] == page):
        command, listed = record["command"], release.corrected(record["command"])
        with searches(release.searches, replay=True):
            found = dict(differences(record["outcome"], outcome(command)))
        assert found.keys() == listed.keys(), command
        assert not dict(differences(listed, found)), command


@pytest.mark.parametrize("version", RELEASES)
def test_each_correction_is_of_an_example_and_has_a_reason(version):
    commands = {record["command"] for record in RELEASES[version].saved}
    assert all(item["command"] in commands and item["reason"] for item in RELEASES[version].corrections)


def test_a_changed_or_missing_value_is_seen_and_a_new_key_is_not():
    old = {"kept": 1.0, "moved": 1.0, "inner": {"gone": None}, "count": 1}
    new = {"kept": 1 + 1e-10, "moved": 1 + 1e-8, "inner": {"added": 2}, "count": "1"}
    assert dict(differences(old, new)) == {"moved": 1 + 1e-8, "inner/gone": MISSING, "count": "1"}


@pytest.mark.parametrize(("version", "count"), [("1.0.0", 11), ("1.1.0", 16)])
def test_the_old_specs_are_valid_and_fit_the_schema(version, count):
    RELEASES[version].unpack_inputs()
    schema = json.loads(run("schema").stdout)
    specs = sorted(Path("specs").glob("*.yaml"))
    assert len(specs) == count
    run("check", *specs)
    for path in specs:
        validate(path, schema)
