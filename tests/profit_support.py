"""Experience for tests that run one set of assumptions on many products."""

from rate_cli.surplus.idle_items import lacking_for


def with_effect(actual, spec):
    """Return the items that have something to act on in this product. The others would be refused."""
    return {item: value for item, value in actual.items() if item not in lacking_for(spec)}
