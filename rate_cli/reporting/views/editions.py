"""How a result names the edition that it rests on."""

from rate_cli.rates.editions import Edition
from rate_cli.reporting.printing.view import Record


def edition_keys(edition: Edition | None) -> Record:
    return {"status": edition.status if edition else None, "from": str(edition.start) if edition else None}
