"""`simulate` and `fit` ask for what they would otherwise have to guess. All data is made up."""

import pytest
from support import SAMPLES, advised, as_json, edition_file, refusal, run, spec_file, write

POLICY = ["--age=30", "--sex=male"]
VASICEK = "--vasicek=0.15,3%,0.8%"


def simulate(**changes):
    return ["simulate", spec_file(term=20, **changes), *POLICY, "--paths=50"]


def test_a_usd_product_is_not_priced_on_taiwans_interest_unasked():
    message = refusal(*simulate())
    assert "--model" in message
    assert as_json(*simulate(), *advised(message))["interest"][-1]["mean"] == pytest.approx(0.03, abs=0.005)
    assert "that of TWD" in run(*simulate(), "--model=whole_life_2015").stderr
    assert as_json(*simulate(currency="TWD")) == as_json(*simulate(currency="TWD"), "--model=whole_life_2015")


def test_options_that_change_nothing_are_refused():
    assert "does not use" in refusal(*simulate(), VASICEK, "--edition", edition_file(2022, "USD", "1%, 1%, 1%, 1%"))
    pytest.importorskip("statsmodels")
    run("fit", SAMPLES / "economy.csv", "--output=model.yaml")
    assert "it has no effect" in refusal(*simulate(), "--model=model.yaml", "--centre")


def test_interest_is_not_fitted_to_a_few_years():
    rows = [f"{2020 + n // 12}-{n % 12 + 1:02d},{(3, 3.5, 4, 4, 3.5, 3)[n % 6]}" for n in range(24)]
    assert "only 24 months" in refusal(*simulate(), "--vasicek", write("s.csv", ["month,short", *rows]))


def test_a_zero_for_no_value_is_not_fitted():
    pytest.importorskip("statsmodels")
    lines = (SAMPLES / "economy.csv").read_text(encoding="utf-8").splitlines()
    year, _, *rest = lines[-1].split(",")
    file = write("e.csv", [*lines[:-1], ",".join([year, "0", *rest])])
    assert "unemployment is zero" in refusal("fit", file)
    run("fit", file, "--fit-to", int(year) - 1)


@pytest.mark.parametrize("option", ["--lapse", "--later-lapses"])
def test_a_bare_one_is_no_lapse_rate(option):
    experience = write("e.csv", ["policy_year,count_persistency", "1,60%"])
    command = {
        "--lapse": ["profit", spec_file(), *POLICY, "--earned-rate=4%"],
        "--later-lapses": ["dv", experience, "--product", spec_file()],
    }[option]
    assert "Write 1% or 100%" in refusal(*command, option, "1")
    assert as_json(*command, option, "1%") == as_json(*command, option, "0.01") != as_json(*command, option, "100%")


def test_nor_is_it_in_a_file():
    command = ["profit", spec_file(), *POLICY, "--earned-rate=4%", "--actual"]
    file = write("a.csv", ["t,lapse", "1,1", "2,0.4"])
    meant = as_json(*command, write("b.csv", ["t,lapse", "1,1%", "2,0.4%"]))
    assert as_json(*command, file, *advised(refusal(*command, file)))["cells"] == meant["cells"]
