"""Runs a release's example commands, and keeps what a script could rely on: exit codes, JSON and CSV.

A release's results are saved once, with that release unpacked in the folder OLD:

    PYTHONPATH=OLD python tests/releases/release_examples.py OLD tests/releases/VERSION
"""

import contextlib
import csv
import io
import json
import math
import shlex
import sys
import tempfile
import zipfile
from pathlib import Path
from unittest import mock

import yaml
from typer.testing import CliRunner

import rate_cli
from rate_cli.cli.app import build_app

WITHOUT_FORMATS = ("new", "schema", "report")
FILE_OPTIONS = ("--output", "--plot", "--per-policy", "--rejects", "--dividend-scale")
LONGEST_KEPT_WHOLE = 12


def trimmed(value):
    """A list becomes its length and its items by position. A long one keeps five, and the total of each figure."""
    if isinstance(value, dict):
        return {str(key): trimmed(item) for key, item in value.items()}
    if not isinstance(value, list):
        return value
    count = len(value)
    if count <= LONGEST_KEPT_WHOLE:
        return {"length": count} | {str(at): trimmed(item) for at, item in enumerate(value)}
    kept = {str(at): trimmed(value[at]) for at in (0, 1, count // 3, 2 * count // 3, count - 1)}
    return {"length": count, "total": totals(value)} | kept


def totals(value):
    sizes = {}

    def gather(item, key):
        if isinstance(item, dict):
            for name, inner in item.items():
                gather(inner, f"{key} {name}".strip())
        elif isinstance(item, list):
            for inner in item:
                gather(inner, key)
        elif isinstance(item, int | float):
            sizes.setdefault(key, []).append(abs(item))

    gather(value, "")
    return {key: math.fsum(figures) for key, figures in sizes.items()}


def figure(text):
    try:
        return float(text)
    except ValueError:
        return text


def table(text):
    header, *rows = csv.reader(io.StringIO(text.removeprefix("\ufeff")))
    records = [dict(zip(header, map(figure, row), strict=True)) for row in rows]
    # Columns go by position and without a count, since a later release may add some at the end.
    rows = by_figure(records) if header[:4] == ["section", "key", "figure", "value"] else records
    return {"columns": dict(enumerate(header)), "rows": rows}


def by_figure(records):
    """In a CSV with a row for each figure, a new figure adds rows, so those are found by name and not by position."""
    groups = {}
    for record in records:
        groups.setdefault(f"{record['section']} {record['figure']}", []).append(
            {"key": record["key"], "value": record["value"]}
        )
    return groups


def content(path):
    if path.suffix == ".csv":
        return table(path.read_text(encoding="utf-8"))
    if path.name == "model.yaml":
        return yaml.safe_load(path.read_text(encoding="utf-8"))
    return path.stat().st_size > 0


def invoke(words):
    return CliRunner().invoke(build_app(words[:1]), words, catch_exceptions=False)


def without(words, options):
    return [word for before, word in zip(["", *words], words, strict=False) if not {before, word} & set(options)]


def outcome(line):
    """The line is run as written, and then once more for each format that programs read."""
    words = shlex.split(line, comments=True)[1:]
    found = {"exit": invoke(words).exit_code}
    written = [Path(words[at + 1]) for at, word in enumerate(words) if word in FILE_OPTIONS]
    found["files"] = {path.name: content(path) for path in written if path.exists()}
    if words[0] not in WITHOUT_FORMATS:
        for form, parse in (("json", json.loads), ("csv", table)):
            result = invoke([*without(words, ("--format", "--output", "--plot")), "--format", form])
            found[form] = {"exit": result.exit_code, "result": parse(result.stdout) if result.stdout else None}
    return trimmed(found)


@contextlib.contextmanager
def searches(found, *, replay):
    """Records or replays where statsmodels' likelihood searches end.

    That differs between processors by far more than 1e-9. With it replayed, all that `fit` makes of it must agree.
    """
    from statsmodels.tsa.statespace.mlemodel import MLEModel

    search = MLEModel.fit

    def fit(model, *arguments, **options):
        key = f"{' '.join(model.param_names)} on {abs(model.endog).sum():.4f}"
        if replay:
            result = model.smooth(found[key], cov_type=options["cov_type"])
            result.mlefit = None
        else:
            result = search(model, *arguments, **options)
            assert found.setdefault(key, list(result.params)) == list(result.params)
        return result

    with mock.patch.object(MLEModel, "fit", fit):
        yield


def examples_by_page(release):
    """A translation that repeats a page's commands is left out."""
    pages = {}
    for page in sorted([*release.glob("README*.md"), *release.glob("docs/**/*.md")]):
        lines = [line for line in page.read_text(encoding="utf-8").splitlines() if line.startswith("ratecli ")]
        if lines not in pages.values():
            pages[page.name] = lines
    return pages


def save(release, target):
    assert Path(rate_cli.__file__).is_relative_to(release), "Put the release on PYTHONPATH."
    target.mkdir(exist_ok=True)
    with zipfile.ZipFile(target / "inputs.zip", "w") as archive:
        for path in sorted([*release.glob("specs/*.yaml"), *release.glob("sample_data/**/*")]):
            if path.suffix in (".yaml", ".csv"):
                entry = zipfile.ZipInfo(path.relative_to(release).as_posix())
                archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
    found = {}
    with (target / "results.jsonl").open("w", encoding="utf-8", newline="\n") as saved, searches(found, replay=False):
        for page, lines in examples_by_page(release).items():
            with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
                with zipfile.ZipFile(target / "inputs.zip") as archive:
                    archive.extractall()
                for line in lines:
                    record = {"page": page, "command": line, "outcome": outcome(line)}
                    print(json.dumps(record, ensure_ascii=False, separators=(",", ":")), file=saved)
    (target / "searches.json").write_text(json.dumps(found) + "\n", encoding="utf-8")


if __name__ == "__main__":
    save(*(Path(argument).resolve() for argument in sys.argv[1:]))
