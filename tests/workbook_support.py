"""Writing a filing workbook, and having LibreOffice work it out again."""

import atexit
import functools
import io
import os
import re
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path

import openpyxl
import pytest
from support import CASES, run

EXPERIENCE = ["--experience", CASES / "experience.csv"]


def figures(path):
    """The stored results. Not through calamine, which is quicker but reads an error as an empty cell."""
    return openpyxl.load_workbook(io.BytesIO(Path(path).read_bytes()), read_only=True, data_only=True)


def copy_without_results(path, target):
    """What loading and saving with openpyxl does to the formulas, in a small part of the time."""
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(target, "w") as copy:
        for name in source.namelist():
            part = source.read(name)
            if name.startswith("xl/worksheets/"):
                part, stripped = re.subn(rb"</f><v>[^<]*</v></c>", b"</f></c>", part)
                assert stripped == len(re.findall(rb"<f[ />]", part)), f"a formula in {name} may keep its result"
                part = re.sub(rb' t="\w+"><f>', b"><f>", part)  # The type of the result goes too.
            copy.writestr(name, part)


@functools.cache
def _profile():
    """One for each process: it is slow to make, and two LibreOffices cannot share one."""
    folder = tempfile.mkdtemp(prefix="libreoffice-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder).resolve().as_uri()


def convert(files, form, folder):
    office = shutil.which("soffice") or shutil.which("libreoffice")
    if office is None and not os.environ.get("RATECLI_REQUIRE_LIBREOFFICE"):
        pytest.skip("LibreOffice is not installed")
    command = [office, f"-env:UserInstallation={_profile()}", "--headless", "--convert-to", form, "--outdir", folder]
    subprocess.run([*command, *files], check=True, capture_output=True, timeout=600)


def recalculated(book):
    """A file, or a book changed in openpyxl, is saved without results, so LibreOffice has to work out every one."""
    if isinstance(book, openpyxl.Workbook):
        book.save("bare.xlsx")
    else:
        copy_without_results(book, "bare.xlsx")
    convert(["bare.xlsx"], "xlsx", "done")
    return figures("done/bare.xlsx")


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
