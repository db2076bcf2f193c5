"""Looking for the product among the further columns of a policy file that has no product column."""

from dataclasses import replace

from rate_cli.errors import InputError
from rate_cli.reading.formats.arrow import distinct_cells
from rate_cli.reading.formats.cell_text import holds_a_figure
from rate_cli.reading.records.batches import Batch
from rate_cli.reading.tables.further_columns import FurtherColumns

_MOST_LABELS = 300


class ProductSearch:
    """Refuses a column that holds the spec's name among others, since every row would be valued as that product.

    An extract is often sorted by product, so the search follows the whole file. It follows only the columns whose
    first rows could be products: a few labels, which are figures only if the spec's name is one.
    """

    def __init__(self, further: FurtherColumns, product: str) -> None:
        self._further, self._product = further, product
        sampled = {index: dict.fromkeys(filter(None, further.cells(index))) for index in further.titles}
        self._labels = {
            index: cells
            for index, cells in sampled.items()
            if product in cells or (0 < len(cells) <= _MOST_LABELS and self._could_be_products(list(cells)))
        }
        self.names = [f"#{index}" for index in self._labels]

    def _could_be_products(self, cells: list[str]) -> bool:
        return holds_a_figure([self._product]) or not all(holds_a_figure([cell]) for cell in cells)

    def add(self, batch: Batch) -> None:
        for index, labels in self._labels.items():
            if len(labels) <= 100 * _MOST_LABELS:
                labels.update(dict.fromkeys(distinct_cells(batch.columns[f"#{index}"])[0]))

    def refuse_other_products(self) -> None:
        for index in self._labels:
            title = self._further.titles[index]
            column = replace(self._further, titles={index: title}, cells=self._labels.__getitem__)
            try:
                column.refuse_other_subjects({"product": [self._product]})
            except InputError as error:
                fix = f"If it is the product, name it with {column.option('product', title)}. Or: {error.fix}"
                raise InputError(error.place, error.cause, fix) from None
