"""Timing whole processes and calls, and making large inputs. All the data are made up."""

import os
import platform
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
RATECLI = [sys.executable, "-m", "rate_cli"]
CASH_FLOW_SPEC = ROOT / "tests" / "cases" / "cash-flow-test" / "spec.yaml"
AS_OF = "2025-12-31"
PRODUCTS = {
    "Level whole life": ("whole_life_usd.yaml", [1, 6, 20]),
    "Endowment with coupons": ("endowment_twd.yaml", [4, 20]),
    "Increasing whole life": ("increasing_whole_life_usd.yaml", [6]),
}
VALUE_OPTIONS = [
    *(f"--product={ROOT / 'specs' / file}" for file, _ in PRODUCTS.values()),
    *(f"--rate={year}{ppp}={1.75 - year % 3 / 4}%" for year in range(2018, 2025) for ppp in ("", "/1", "/4")),
]


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: bytes


def run(command):
    """Colour is forced on, so that the cost of a real terminal is counted."""
    environment, start = os.environ | {"FORCE_COLOR": "1"}, time.perf_counter()
    with subprocess.Popen(
        list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment
    ) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status
    assert status == 0, command
    return Run(time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), output)


def side_by_side(*commands, rounds):
    """Each command's median run. They take turns, so that a busy moment hits all alike."""
    runs = [[run(command) for command in commands] for _ in range(rounds + 1)][1:]
    return [sorted(own, key=lambda one: one.seconds)[rounds // 2] for own in zip(*runs, strict=True)]


def calls_side_by_side(*functions, rounds):
    """Each function's median seconds."""

    def seconds(function):
        start = time.perf_counter()
        function()
        return time.perf_counter() - start

    runs = [[seconds(function) for function in functions] for _ in range(rounds + 1)][1:]
    return [sorted(own)[rounds // 2] for own in zip(*runs, strict=True)]


def hardware():
    info = Path("/proc/cpuinfo")
    names = (
        [line.split(": ")[1] for line in info.read_text().splitlines() if "model name" in line] if info.exists() else []
    )
    return f"{names[0] if names else platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"


def make_file(kind, path, count):
    """In a process of its own: a child's peak memory starts from its parent's."""
    run([sys.executable, Path(__file__).with_name("make_data.py"), kind, path, count])
    return path


def make_book(folder, count, kind="large"):
    """The options that run a command on a made-up company."""
    run([sys.executable, Path(__file__).with_name("make_book.py"), folder, count, kind])
    return ["--project", folder / "ratecli.yaml", "--as-of", AS_OF]
