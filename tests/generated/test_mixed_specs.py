"""Specs that mix every feature, on a few seeds. `long_run.py` tries many more."""

import pytest
from mixed_specs import draw
from properties import PROPERTIES, Trial

SEEDS = range(24)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_mixed_spec_keeps_every_property_or_is_refused_by_name(seed):
    trial = Trial(seed)
    if trial.loads():
        for holds in PROPERTIES:
            holds(trial)


def test_the_seeds_reach_every_feature():
    written = " ".join(str(draw(seed).spec) for seed in SEEDS)
    features = "bonus parts waiver select.csv to_age discount renewable expenses account waiting_days claims_paid"
    assert [feature for feature in features.split() if feature not in written] == []
