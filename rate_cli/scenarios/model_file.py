"""A model as versioned YAML."""

from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from rate_cli.arrays import Floats
from rate_cli.errors import InputError, suggest
from rate_cli.products.clauses import KINDS
from rate_cli.reading.formats.text import PACKAGE_DATA
from rate_cli.reading.formats.yaml_file import load_yaml, require_format
from rate_cli.reading.formats.yaml_tree import Node
from rate_cli.scenarios.model import (
    ECONOMY_FORMS,
    LARGEST_STABLE_ROOT,
    VARIABLES,
    Component,
    Economy,
    LapseModel,
    Model,
    largest_root,
)
from rate_cli.units import parse_currency, parse_number, parse_whole

MODEL_FORMAT = 1
BUNDLED_MODELS = ("whole_life_2015", "endowment_2015")
MAX_LAG = 12
_SIZE = len(VARIABLES)
_HEADER = f"""# A ratecli model. Rates are in percent, and columns are in the order {", ".join(VARIABLES)}.
# Economy: dy = constant + adjustment z + short_run[k] dy(k years before) + shock, z = relations [y, 1] a year before.
# Lapses: rate = centre + scale x sum of loading x score, each score an ARMA process keyed by lag.
"""


def load_model(source: str | Path) -> Model:
    """A bundled model by name, or a model file."""
    path = PACKAGE_DATA / "models" / f"{source}.yaml" if source in BUNDLED_MODELS else Path(source)
    if not path.suffix and not path.exists():
        raise InputError(
            "--model", f"'{source}' is not a bundled model or a file", suggest(str(source), BUNDLED_MODELS)
        )
    root = load_yaml(path)
    require_format(root, MODEL_FORMAT, "model")
    top = root.fields(("format", "name", "economy"), ("notes", "lapses", "currency", "kind"))
    notes = tuple(note.text() for note in top["notes"].items()) if "notes" in top else ()
    return Model(
        top["name"].text(),
        notes,
        _economy(top["economy"]),
        _lapses(top["lapses"]) if "lapses" in top else None,
        currency=top["currency"].parse(parse_currency) if "currency" in top else None,
        kind=top["kind"].choice(KINDS) if "kind" in top else None,
    )


def _number(node: Node) -> float:
    if node.text().endswith("%"):
        raise node.error("a model's figures are already in percent", "Remove the % sign.")
    return node.parse(parse_number)


def _array(node: Node | None, *shape: int | None) -> Floats:
    """None in `shape` allows any length. An absent node is an array with none of those."""
    if node is None or (node.content == [] and not shape[0]):
        return np.zeros([length or 0 for length in shape])
    if not node.is_list or shape[0] not in (None, len(node.items())):
        raise node.error(
            f"a list of {shape[0] or 'some'} {'rows' if shape[1:] else 'numbers'} is expected", "Correct it."
        )
    return np.array([_array(item, *shape[1:]) if shape[1:] else _number(item) for item in node.items()])


def _economy(node: Node) -> Economy:
    given = node.fields(("form", "covariance", "start"), ("constant", "relations", "adjustment", "short_run"))
    relations = _array(given.get("relations"), None, _SIZE + 1)
    if bool(len(relations)) != ("adjustment" in given):
        raise node.error("`relations` and `adjustment` go together", "Give both, or neither.")
    economy = Economy(
        form=given["form"].choice(ECONOMY_FORMS),
        constant=_array(given["constant"], _SIZE) if "constant" in given else np.zeros(_SIZE),
        relations=relations,
        adjustment=_array(given.get("adjustment"), _SIZE, len(relations)),
        short_run=_array(given.get("short_run"), None, _SIZE, _SIZE),
        covariance=_array(given["covariance"], _SIZE, _SIZE),
        start=_array(given["start"], None, _SIZE),
    )
    if len(economy.start) <= len(economy.short_run):
        raise given["start"].error(
            f"{len(economy.short_run) + 1} years of levels are needed", "Add earlier ones first."
        )
    covariance = economy.covariance
    if not np.allclose(covariance, covariance.T) or np.linalg.eigvalsh(covariance).min() < -1e-9:
        raise given["covariance"].error(
            "no shocks can have this covariance", "Make it symmetric, with correlations within 1."
        )
    if economy.largest_root > LARGEST_STABLE_ROOT:
        raise node.error(f"the economy explodes (a root of {economy.largest_root:.3f})", "Correct the coefficients.")
    return economy


def _lapses(node: Node) -> LapseModel:
    given = node.fields(("centre", "scale", "components"), ("centred",))
    centre = _array(given["centre"], None)
    if not 1 <= len(centre) <= 120:
        raise given["centre"].error(f"it has {len(centre)} policy years", "Give 1 to 120.")
    components = tuple(_component(item, len(centre)) for item in given["components"].items())
    return LapseModel(
        centre, _array(given["scale"], len(centre)), components, "centred" in given and given["centred"].flag()
    )


def _component(node: Node, years: int) -> Component:
    given = node.fields(("loadings", "sigma"), [field.name for field in fields(Component)])

    def by_lag(key: str) -> dict[int, float]:
        entries = given[key].entries() if key in given else {}
        return {parse_whole(lag, item.place, 1, MAX_LAG): _number(item) for lag, item in entries.items()}

    def by_variable(key: str) -> dict[str, float]:
        entries = given[key].fields((), VARIABLES) if key in given else {}
        return {name: _number(item) for name, item in entries.items()}

    component = Component(
        loadings=_array(given["loadings"], years),
        sigma=_number(given["sigma"]),
        constant=_number(given["constant"]) if "constant" in given else 0.0,
        ar=by_lag("ar"),
        ma=by_lag("ma"),
        economy=by_variable("economy"),
        economy_levels=by_variable("economy_levels"),
        differenced="differenced" in given and given["differenced"].flag(),
        differenced_shocks="differenced_shocks" in given and given["differenced_shocks"].flag(),
        last_score=_number(given["last_score"]) if "last_score" in given else 0.0,
        recent=tuple(_array(given.get("recent"), None).tolist()),
        recent_shocks=tuple(_array(given.get("recent_shocks"), None).tolist()),
    )
    if largest_root(np.array([[component.ar.get(lag + 1, 0.0) for lag in range(MAX_LAG)]])) > LARGEST_STABLE_ROOT:
        raise given["ar"].error("the score explodes", "Correct the coefficients, or mark it `differenced`.")
    return component


def _plain(record: object) -> dict[str, Any]:
    entries = {}
    for key, value in vars(record).items():
        if isinstance(value, np.ndarray):
            value = value.tolist() if value.size else []
        elif isinstance(value, tuple):
            value = list(value)
        if value or key == "sigma":
            entries[key] = value
    return entries


def model_document(model: Model) -> dict[str, Any]:
    """Plain data, without the entries that are at their defaults."""
    document = {"format": MODEL_FORMAT, **_plain(model), "economy": _plain(model.economy)}
    if model.lapses:
        document["lapses"] = _plain(model.lapses) | {"components": [_plain(each) for each in model.lapses.components]}
    return document


def model_text(model: Model) -> str:
    return _HEADER + yaml.safe_dump(
        model_document(model), default_flow_style=None, sort_keys=False, allow_unicode=True, width=100
    )
