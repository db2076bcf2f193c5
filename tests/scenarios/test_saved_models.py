"""Model files of earlier releases keep their meaning.

`model_1.yaml` was written by `fit`, and `model_1_endowment.yaml` is the bundled endowment model of release 1.2.0.
Each has an economic term on a differenced score. Release 1.2.0 wrote the figures in `model_1_results.jsonl`.
"""

import json

import pytest
from support import CASES, ROOT, as_json, column, refusal, write

from rate_cli.scenarios.model_file import BUNDLED_MODELS, load_model, model_text

SAVED = ROOT / "tests" / "saved_formats"
RUNS = [json.loads(line) for line in (SAVED / "model_1_results.jsonl").read_text(encoding="utf-8").splitlines()]
SIMULATE = ["simulate", CASES / "endowment_twd.yaml", "--age", 30, "--sex", "male", "--ppp", 20]


@pytest.mark.parametrize("saved", RUNS, ids=lambda saved: f"{saved['model']} {saved['options']}")
def test_a_saved_model_gives_the_results_of_release_1_2_0(saved):
    result = as_json(*SIMULATE, "--model", SAVED / saved["model"], *saved["options"].split())
    for name, expected in saved["results"].items():
        section, key = name.split("/")
        assert column(result[section], key) == pytest.approx(expected, rel=1e-9), name


@pytest.mark.parametrize("name", BUNDLED_MODELS)
def test_a_bundled_model_gives_the_same_results_when_it_is_written_and_read_again(name):
    copy = write("copy.yaml", model_text(load_model(name)))
    assert as_json(*SIMULATE, "--paths", 50, "--model", copy) == as_json(*SIMULATE, "--paths", 50, "--model", name)


def test_a_level_term_on_an_unknown_variable_is_refused():
    text = model_text(load_model("endowment_2015")).replace("{unemployment:", "{unemployed:")
    assert "Did you mean 'unemployment'?" in refusal(*SIMULATE, "--model", write("m.yaml", text))
