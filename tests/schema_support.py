"""Checking a spec against the JSON schema."""

import functools
import json

import jsonschema
import yaml


@functools.cache
def _validator(text):
    schema = json.loads(text)
    kind = jsonschema.validators.validator_for(schema)
    kind.check_schema(schema)
    return kind(schema)


def validate(path, schema):
    """As `jsonschema.validate`, which spends nearly all its time on checking the same schema again."""
    _validator(json.dumps(schema)).validate(yaml.safe_load(path.read_text(encoding="utf-8")))
