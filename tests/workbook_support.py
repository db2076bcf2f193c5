"""Writing a filing workbook, and having LibreOffice work it out again."""

import os
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest
from support import CASES, run

EXPERIENCE = ["--experience", CASES / "experience.csv"]


def recalculated(book):
    """openpyxl saves formulas without their results, so LibreOffice has to work out every one."""
    office = shutil.which("soffice") or shutil.which("libreoffice")
    if office is None and not os.environ.get("RATECLI_REQUIRE_LIBREOFFICE"):
        pytest.skip("LibreOffice is not installed")
    book.save("bare.xlsx")
    profile = f"-env:UserInstallation={Path('profile').resolve().as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", "done", "bare.xlsx"]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return openpyxl.load_workbook("done/bare.xlsx", data_only=True)


def report(*arguments, output="pack.xlsx", lang="en"):
    run("report", *arguments, "--lang", lang, "--output", output)
    return Path(output)


def assert_same_figures(stored, fresh):
    for sheet in stored:
        for kept, worked in zip(
            sheet.iter_rows(values_only=True), fresh[sheet.title].iter_rows(values_only=True), strict=False
        ):
            for one, other in zip(kept, worked, strict=False):
                same = (
                    abs(one - other) <= 1e-9 * max(1, abs(one))
                    if isinstance(one, int | float)
                    else (one or None) == other
                )
                assert same, (sheet.title, kept, worked)
