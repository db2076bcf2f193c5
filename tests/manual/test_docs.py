"""The commands shown in the docs run, in order, in a copy of the examples."""

import re
import runpy
import shlex
import shutil

import pytest
import yaml
from support import ROOT, SAMPLES, as_json, run

PAGES = [*ROOT.glob("README*.md"), *sorted((ROOT / "docs").rglob("*.md"))]
WALK_THROUGHS = [page for page in PAGES if page.name.startswith(("new-product", "first-review"))]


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
        code = int(line.partition("# exits ")[2] or 0)
        result = run(*shlex.split(line, comments=True)[1:], code=code)
        printed += result.stderr if code == 2 else result.stdout
    for shown in blocks(page, "text"):
        # Windows prints paths with backslashes. Three dots end a line that is cut short.
        assert shown.removesuffix(" ...\n") in printed.replace("\\", "/")


@pytest.mark.parametrize("page", WALK_THROUGHS, ids=lambda page: page.name)
def test_a_file_shown_in_a_walk_through_is_the_one_that_its_commands_use(page):
    """A comment above each block of YAML or CSV names the file that its lines come from."""
    text = page.read_text(encoding="utf-8")
    shown = re.findall(r"<!-- (\S+) -->\n```(?:yaml|csv)\n(.*?)```", text, re.DOTALL)
    assert len(shown) == len(blocks(page, "yaml") + blocks(page, "csv")) > 0
    for name, lines in shown:
        content = (ROOT / name).read_text(encoding="cp950" if name.endswith("extract.csv") else "utf-8")
        assert f"\n{lines}" in f"\n{content}"
        assert any(name in line.split() for line in commands(page))


@pytest.mark.parametrize("name", ["new-product", "first-review"])
def test_a_walk_through_shows_the_same_in_both_languages(name):
    english, chinese = (ROOT / "docs" / "start" / f"{name}{ending}" for ending in (".md", ".zh-TW.md"))
    for language in ("sh", "text", "yaml", "csv"):
        assert blocks(english, language) == blocks(chinese, language)


def test_the_corrected_spec_differs_from_the_first_try_only_as_the_walk_through_says():
    first, corrected = (
        yaml.safe_load((SAMPLES / "new_product" / name).read_text(encoding="utf-8"))
        for name in ("first_try.yaml", "product.yaml")
    )
    assert {key for key in first | corrected if first.get(key) != corrected.get(key)} == {"term", "expenses"}


@pytest.mark.parametrize(
    ("script", "file", "encoding"),
    [
        ("make_rate_book.py", "new_product/company_table.csv", "utf-8"),
        ("make_extract.py", "extract/extract.csv", "cp950"),
    ],
)
def test_the_walk_throughs_data_is_what_its_script_writes(script, file, encoding):
    written = runpy.run_path(str(SAMPLES / script))["text"]()
    assert written.splitlines() == (SAMPLES / file).read_text(encoding=encoding).splitlines()


def test_the_big5_extract_gives_the_review_of_the_clean_file():
    extract, clean = (
        as_json("review", "--project", SAMPLES / folder / "ratecli.yaml", "--as-of", "2026-11-30")
        for folder in ("extract", "company")
    )
    assert extract["cohorts"] == clean["cohorts"] != []


def test_the_python_example_runs(capsys):
    exec(blocks(ROOT / "docs" / "usage" / "commands.md", "python")[0], {})
    assert "'rate': 0.025" in capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize(("readme", "ending"), [("README.md", ".md"), ("README.zh-TW.md", ".zh-TW.md")])
def test_each_readme_links_to_every_page_in_its_own_language_if_there_is_one(readme, ending):
    text = (ROOT / readme).read_text(encoding="utf-8")
    for page in (ROOT / "docs").rglob("*.md"):
        translation = page.with_name(page.name.partition(".")[0] + ending)
        assert f"({(translation if translation.exists() else page).relative_to(ROOT).as_posix()})" in text


def test_no_two_pages_share_a_name():
    """A release's examples are saved under the name of their page, without its folder."""
    assert len({page.name for page in PAGES}) == len(PAGES)
