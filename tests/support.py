"""Running the command, and writing small inputs, for the tests."""

import csv
import io
import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import yaml
from typer.testing import CliRunner

from rate_cli import load_spec
from rate_cli.cli.app import build_app

ROOT = Path(__file__).parent.parent
SPECS = sorted((ROOT / "specs").glob("*.yaml"))
SAMPLES = ROOT / "sample_data"
CASES = ROOT / "tests" / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))
WHOLE_LIFE = ROOT / "specs" / "whole_life_usd.yaml"
POLICY_HEADER = "policy_id,product,issue_date,status,termination_date,annual_premium,sex,issue_age,ppp,sum_assured"
TRICKY = "=1+1 <b>A&B</b> [red]"
DEATH = {"event": "death", "amount": "sum_assured"}
MATURITY = {"event": "maturity", "amount": "sum_assured"}


def run(*arguments, code=0):
    words = [str(argument) for argument in arguments]
    result = CliRunner().invoke(build_app(words[:1]), words, catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def command_id(arguments):
    """A test's id from the first two words of its command, the same wherever the checkout is."""
    return " ".join(word.name if isinstance(word, Path) else str(word) for word in arguments[:2])


def run_process(*arguments, **environment):
    command = [sys.executable, "-m", "rate_cli", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=False)


def as_json(*arguments, code=0):
    return json.loads(run(*arguments, "--format", "json", code=code).stdout)


def as_csv(*arguments):
    return list(csv.DictReader(io.StringIO(run(*arguments, "--format", "csv").stdout)))


def screen(*arguments):
    """The screen's text with its line breaks and padding taken out."""
    return " ".join(run(*arguments).stdout.split())


def refusal(*arguments):
    result = run(*arguments, code=2)
    assert result.stdout == ""
    return result.stderr


def advised(message):
    """The first option that an error offers, as the words that a shell would make of it."""
    option = re.search(r'(?:[Gg]ive|with|Add) (--[\w-]+ (?:"[^"]*"|\S*[^\s.,]))', message)
    assert option, message
    return shlex.split(option[1].replace("\\", "\\\\"))


def write(name, content, encoding="utf-8"):
    text = content if isinstance(content, str) else "\n".join(content) + "\n"
    Path(name).write_bytes(text.encode(encoding))
    return Path(name)


def read_csv(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def spec_file(file="spec.yaml", *, mortality=None, lapse="3%", decrements=None, **changes):
    """A level whole life under the ordinary rules, with whatever is changed. None removes a key."""
    spec = {
        "format": 1,
        "name": "P",
        "currency": "USD",
        "kind": "life",
        "issue_ages": {"from": 20, "to": 60},
        "term": "whole_life",
        "ppp": 20,
        "sum_assured": 1000,
        "pricing_rate": "3%",
        "decrements": {"mortality": mortality or {"table": "TSO2011"}, "lapse": lapse, **(decrements or {})},
        "benefits": [DEATH],
        "specified_protection": False,
    } | changes
    if lapse is None:
        del spec["decrements"]["lapse"]
    kept = {key: value for key, value in spec.items() if value is not None}
    return write(file, yaml.safe_dump(kept, allow_unicode=True, sort_keys=False))


def reviewed_whole_life():
    """The level whole life template, under the ordinary rules."""
    return write("reviewed.yaml", WHOLE_LIFE.read_text(encoding="utf-8") + "specified_protection: false\n")


def spec(**changes):
    return load_spec(spec_file(**changes))


def cell(path, age=35, sex="male", *more):
    return as_json("reserve", path, "--age", age, "--sex", sex, *more)["cells"][0]


def column(records, key):
    return [record[key] for record in records]


def edition_file(year, currency, rates, file="edition.yaml"):
    body = f"format: 1\nyear: {year}\nsource: made up\ncurrencies:\n  {currency}:\n"
    return write(file, f"{body}    published: {{ppp_6_plus: [{rates}]}}\n")
