"""One cell's cash flows, with live formulas from rates and amounts to D1, D2 and D3.

In a column's formula, {name} is that column in the same row, {name_above} and {name_below} its neighbours.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from rate_cli.arrays import Flags, Floats, Ints
from rate_cli.experience.review import OptionResult
from rate_cli.reporting.durations import measures
from rate_cli.reporting.pack import content
from rate_cli.reporting.pack.assumption_sheet import AssumptionCells
from rate_cli.reporting.pack.review_sheet import ReviewCells
from rate_cli.reporting.pack.sheets import CHANCE, FINE_RATE, MONEY, WHOLE, YEARS, Sheet
from rate_cli.reporting.wording import Words
from rate_cli.valuation.durations import benefit_values
from rate_cli.valuation.payments import Payment

_FIRST_ROW = 8


@dataclass(frozen=True)
class _Column:
    title: str
    values: Floats
    shown: str
    formula: str | Callable[[int], str] | None


class FlowSheet:
    def __init__(
        self, result: OptionResult, row: int, given: AssumptionCells, review: ReviewCells | None, words: Words
    ) -> None:
        self.result, self.row, self.given, self.review, self.words = result, row, given, review, words
        self.priced = result.filing.priced
        self.spec = result.filing.spec
        self.columns: dict[str, _Column] = {}
        self._add_decrements()
        self._add_benefits()
        for name in measures(result):
            self._add_measure(name)

    def _add(
        self,
        key: str,
        title: str,
        values: Floats | Ints | Flags,
        shown: str,
        formula: str | Callable[[int], str] | None = None,
    ) -> None:
        own = np.broadcast_to(values, self.priced.gross.shape)[self.row]
        self.columns[key] = _Column(title, own.astype(float), shown, formula)

    def _name(self, key: str, position: int) -> str:
        return self.words(key, name=content.benefit_name(self.spec.benefits[position], self.words))

    def _add_decrements(self) -> None:
        projection, cells, words = self.priced.projection, self.priced.cells, self.words
        self._add("t", words("policy_year"), cells.t, WHOLE)
        self._add("age", words("age"), cells.age, WHOLE)
        self._add("q", words("death_rate"), projection.mortality, CHANCE)
        for position, rate in projection.claims.items():
            self._add(f"claim{position}", self._name("claim_rate", position), rate, CHANCE)
        endings = "".join(f"+{{claim{p}}}" for p in projection.claims if self.spec.benefits[p].terminates)
        self._add("exits", words("exits"), projection.exits, CHANCE, f"MIN(1,{{q}}{endings})")
        self._add("may", words("may_lapse"), projection.may_lapse, WHOLE)
        self._add(
            "filed",
            words("lapse"),
            projection.filed_lapse,
            FINE_RATE,
            lambda year: f"{{may}}*{self.given.lapses[self.row][year]}",
        )
        discount = (1 + self.spec.pricing_rate) ** (1.0 - cells.t)
        self._add("v", words("discount"), discount, CHANCE, f"(1+{self.given.rate})^(1-{{t}})")

    def _add_benefits(self) -> None:
        payments = self.priced.all_payments if self.review else self.priced.payments
        terms = [self._add_payment(payment) for payment in payments]
        self._add("cv", self.words("cash_value"), self.priced.cash_value, MONEY)
        for suffix, title in (("", ""), ("3", "D3 "))[: 2 if self.review else 1]:
            chosen = [i for i, payment in enumerate(payments) if suffix or payment.benefit.guaranteed]
            totals = benefit_values(self.priced, [payments[i] for i in chosen])
            for part, key in enumerate(("cost", "timed_cost")):
                self._add(
                    key + suffix, title + self.words(key), totals[part], MONEY, "+".join(terms[i][part] for i in chosen)
                )

    def _add_payment(self, payment: Payment) -> tuple[str, str]:
        """Adds a payment's columns. Returns its terms in the year's cost and timed cost."""
        p = next(i for i, benefit in enumerate(self.spec.benefits) if benefit is payment.benefit)
        cells, i, rate = self.given.benefits[p], self.given.rate, self.spec.pricing_rate
        if payment.guarantee is not None:
            self._add(f"in{p}", self._name("in_guarantee", p), payment.guarantee, WHOLE)
            rest = f"{{in{p}}}*({{in{p}_below}}*{{amount{p}_below}}+{{rest{p}_below}}/(1+{i}))"
            self._add(f"rest{p}", self._name("rest_of", p), payment.worth(rate), MONEY, rest)
            delay = f"{{in{p}}}*({{rest{p}_below}}+{{delay{p}_below}})/(1+{i})"
            self._add(f"delay{p}", self._name("delay_of", p), payment.delay_worth(rate), MONEY, delay)
            return f"{{exits}}*{{rest{p}}}/(1+{i})", f"{{exits}}*({{t}}*{{rest{p}}}+{{delay{p}}})/(1+{i})"
        chances = {"death": "{q}*", "incidence": f"{{claim{p}}}*", "annuity": ""}
        cost = f"{chances.get(payment.benefit.event, '(1-{exits})*')}{{amount{p}}}/(1+{i})^{cells.time}"
        self._add(f"amount{p}", self._name("amount_of", p), payment.amount, MONEY)
        time = f"{{t}}-1+{cells.time}"
        if cells.instalment_value:
            cost, time = (
                f"{cost}*{cells.instalment_value}",
                f"{time}+{cells.instalment_delay}/{cells.instalment_value}",
            )
        self._add(f"paid{p}", self._name("cost_of", p), payment.cost(rate), MONEY, cost)
        return f"{{paid{p}}}", f"{{paid{p}}}*({time})"

    def _d3_lapse(self, year: int) -> str:
        review, assessment = self.review, self.result.assessment
        assert review and assessment
        if year < len(review.stated) or assessment.later_rule == "given":
            return review.stated[min(year, len(review.stated) - 1)]
        letter = xl_col_to_name(list(self.columns).index("filed"))
        filed = f"SUM({letter}${_FIRST_ROW + 1}:{letter}${_FIRST_ROW + assessment.observed_years})"
        return f"IF({filed}=0,{review.stated[-1]},MIN(1,{{filed}}*SUM({review.observed_range})/{filed}))"

    def _add_measure(self, name: str) -> None:
        flows, words, label = measures(self.result)[name], self.words, name.upper()
        stated, suffix = "{filed}", ""
        if name == "d3" and self.result.assessment:
            self._add("stated", words("d3_lapse"), self.result.assessment.lapse_rates, FINE_RATE, self._d3_lapse)
            stated, suffix = "{may}*{stated}", "3"
        lapse = surrender = ""
        if name != "d1" or self.spec.lapse_in_pricing:
            chance = f"{stated}*(1-{{exits}})" if self.spec.independent_lapses else f"MIN({stated},1-{{exits}})"
            self._add(f"mu{name}", f"{label} {words('lapses')}", flows.lapses, CHANCE, chance)
            lapse, surrender = f"-{{mu{name}_above}}", f"+{{mu{name}}}*{{cv}}/(1+{self.given.rate})"
        survivors = f"{{l{name}_above}}*(1-{{exits_above}}{lapse})"
        self._add(
            f"l{name}", f"{label} {words('in_force')}", flows.in_force, CHANCE, lambda year: survivors if year else "1"
        )
        weight = f"{{l{name}}}*{{v}}"
        self._add(
            f"pv{name}",
            f"{label} {words('present_value')}",
            flows.present_value,
            MONEY,
            f"{weight}*({{cost{suffix}}}{surrender})",
        )
        timed = f"{weight}*({{timed_cost{suffix}}}{surrender and surrender + '*{t}'})"
        self._add(f"tpv{name}", f"{label} {words('timed_value')}", flows.timed_value, MONEY, timed)

    def write(self, sheet: Sheet) -> dict[str, str]:
        """Returns the address of each duration."""
        words, term = self.words, int(self.priced.cells.term[self.row, 0])
        letters = {key: xl_col_to_name(index) for index, key in enumerate(self.columns)}
        sheet.line(self.spec.name, "title")
        sheet.line(
            f"{words('ppp')}: {content.ppp_text(self.result, words)}; {content.cell_text(self.result, self.row, words)}"
        )
        sheet.line(f"{words('colour_key')} {words('as_priced')}", "note")
        sheet.line(map(str.upper, measures(self.result)), "header")
        sheet.cells.set_row(sheet.row - 1, 15)
        durations = {}
        for index, (name, flows) in enumerate(measures(self.result).items()):
            timed, value = (
                f"SUM({letters[key]}{_FIRST_ROW + 1}:{letters[key]}{_FIRST_ROW + term})"
                for key in (f"tpv{name}", f"pv{name}")
            )
            durations[name] = sheet.formula(index, f"{timed}/{value}", flows.duration[self.row], YEARS, bold=True)
        sheet.row = _FIRST_ROW - 2
        sheet.line(
            (words("formula_column" if column.formula else "value_column") for column in self.columns.values()), "mark"
        )
        sheet.line((column.title for column in self.columns.values()), "header")
        sheet.cells.set_row(sheet.row - 1, 48)
        sheet.cells.set_column(0, 1, 9)
        sheet.cells.set_column(2, len(self.columns), 14)
        sheet.cells.freeze_panes(_FIRST_ROW, 1)
        for year in range(term):
            near = (("", 1), ("_above", 0), ("_below", 2))
            cells = {
                key + where: f"{letter}{sheet.row + offset}"
                for key, letter in letters.items()
                for where, offset in near
            }
            for index, column in enumerate(self.columns.values()):
                formula = column.formula(year) if callable(column.formula) else column.formula
                if formula:
                    sheet.formula(index, formula.format_map(cells), float(column.values[year]), column.shown)
                else:
                    sheet.value(index, float(column.values[year]), column.shown)
            sheet.row += 1
        return durations
