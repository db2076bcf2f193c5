"""The statutory reserve of a product, at the rates of an edition."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from rate_cli.errors import InputError
from rate_cli.filing.product_filing import file_product, lapse_pricing_warnings
from rate_cli.filing.product_rate import ProductRate
from rate_cli.notices import Notice
from rate_cli.products.spec import Spec
from rate_cli.rates.edition_loading import load_editions
from rate_cli.rates.editions import Edition, caveats
from rate_cli.valuation.cells import Cells


class ReserveBasis(NamedTuple):
    """`rates` are by each option's key. A product that is renewed yearly, or has rules of its own, has none.

    `unknown` says why some options have no rate, if any has none.
    """

    rates: dict[str, ProductRate]
    edition: Edition | None
    warnings: list[Notice]
    unknown: InputError | None = None


def reserve_basis(filed: Spec, cells: Cells, year: int | str | None, editions: Iterable[str | Path]) -> ReserveBasis:
    """Return the rates of the spec as it is filed, whatever sum assured the cells have."""
    known = load_editions(editions)
    dates = known.resolve(year)
    if filed.renews_to:
        return ReserveBasis({}, None, [])
    if filed.has_own_reserve_rules:
        cause = "this kind of product has reserve rules of its own, which the tool does not apply"
        fix = "State the basis yourself, with --rate RATE in `reserve`, or with --reserve policy_value in `profit`."
        return ReserveBasis({}, None, [], InputError(str(filed.path), cause, fix))
    edition, filing = known.require(dates, filed.currency, str(filed.path)), file_product(filed)
    known.refuse_unused([edition])
    rates = filing.rates(edition, cells, only_known=True)
    is_complete = all(cell.option.key in rates for cell in cells.each)
    unknown = None if is_complete else filing.missing_lapses("the reserve rate")
    warnings = [*filing.warnings, *lapse_pricing_warnings(filing, edition), *caveats(edition)]
    return ReserveBasis(rates, edition, warnings, unknown)
