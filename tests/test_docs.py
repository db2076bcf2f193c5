"""The commands shown in the docs run, in order, in a copy of the examples."""

import re
import shlex
import shutil

import pytest
from support import ROOT, run

PAGES = [*ROOT.glob("README*.md"), *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def commands(page):
    return [line for block in blocks(page, "sh") for line in block.splitlines() if line.startswith("ratecli ")]


@pytest.fixture(autouse=True)
def examples(in_a_scratch_folder):
    for folder in ("specs", "sample_data"):
        shutil.copytree(ROOT / folder, folder)


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_the_commands_run_and_print_what_is_shown(page):
    printed = ""
    for line in commands(page):
        printed += run(*shlex.split(line, comments=True)[1:], code=int(line.endswith("# exits 1"))).stdout
    for shown in blocks(page, "text"):
        assert shown in printed


def test_the_python_example_runs(capsys):
    exec(blocks(ROOT / "docs" / "commands.md", "python")[0], {})
    assert "'rate': 0.0175" in capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
