"""One cell's cash flows, with live formulas from rates and amounts to D1, D2 and D3."""

from dataclasses import replace

from rate_cli.arrays import Flags, Floats
from rate_cli.experience.results import OptionResult
from rate_cli.filing.durations import benefit_values, is_partly_priced_with_lapses, not_lapsed
from rate_cli.reporting.description import AMOUNT, FINE, FINE_RATE, PLAIN, Unit
from rate_cli.reporting.drawing.sheets import CHANCE, Sheet
from rate_cli.reporting.pack.assumption_sheet import AssumptionCells
from rate_cli.reporting.pack.bonus_columns import ON_SURRENDER, add_bonus_columns, cash_and_fund_terms
from rate_cli.reporting.pack.columns import Columns
from rate_cli.reporting.pack.review_sheet import ReviewCells
from rate_cli.reporting.wording import spec_words
from rate_cli.reporting.wording.words import Words
from rate_cli.valuation.payments import Payment


class FlowSheet:
    def __init__(
        self, result: OptionResult, row: int, given: AssumptionCells, review: ReviewCells | None, words: Words
    ) -> None:
        self.result, self.row, self.given, self.review, self.words = result, row, given, review, words
        self.priced = result.filing.priced
        self.spec = result.filing.spec
        self.columns = Columns(self.priced.cells, row)
        self._add = self.columns.add
        self._add_decrements()
        self._add_benefits()
        for name in result.measures:
            self._add_measure(name)

    def _name(self, key: str, position: int) -> str:
        return self.words(key, name=spec_words.benefit_name(self.spec.benefits[position], self.words))

    def _add_decrements(self) -> None:
        projection, cells, words = self.priced.projection, self.priced.cells, self.words
        self._add("t", words("policy_year"), cells.t, PLAIN)
        self._add("age", words("age"), cells.age, PLAIN)
        self._add("q", words("death_rate"), projection.mortality, CHANCE)
        for position, rate in projection.claims.items():
            self._add(f"claim{position}", self._name("claim_rate", position), rate, CHANCE)
            if self.spec.benefits[position].event == "waiver":
                waived = f"1-(1-{{waived{position}_before}})*(1-{{claim{position}_before}})"
                self._add(
                    f"waived{position}", self._name("waived", position), projection.waived(position), CHANCE, waived
                )
        endings = "".join(f"+{{claim{p}}}" for p in projection.claims if self.spec.benefits[p].terminates)
        self._add("exits", words("exits"), projection.exits, CHANCE, f"MIN(1,{{q}}{endings})")
        self._add("may", words("may_lapse"), projection.may_lapse, PLAIN)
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
        priced = self.priced
        terms = [self._add_payment(payment) for payment in priced.payments]
        self._add_totals("", terms, priced.payments)
        if is_partly_priced_with_lapses(priced):
            self._add_d1_totals(terms)
        self._add("cv", self.words("cash_value"), priced.cash_value, AMOUNT)
        if self.review and not self.spec.all_guaranteed:
            self._add_not_guaranteed()

    def _add_d1_totals(self, terms: list[tuple[str, str]]) -> None:
        """In D1, lapses thin only the parts that are priced with them."""
        lapsing = (
            "{filed_above}" if self.spec.independent_lapses else "MIN(1,{filed_above}/MAX(1E-300,1-{exits_above}))"
        )
        staying = f"{{kept_above}}*(1-{lapsing})"
        self._add(
            "kept", self.words("not_lapsed"), not_lapsed(self.priced), CHANCE, lambda year: staying if year else "1"
        )
        payments = self.result.filing.d1.payments
        shares = ["" if payment.share is None else "{kept}*" for payment in payments]
        self._add_totals("1", [(s + cost, s + timed) for s, (cost, timed) in zip(shares, terms, strict=True)], payments)

    def _add_not_guaranteed(self) -> None:
        priced, words = self.priced, self.words
        terms, on_surrender = [("{cost}", "{timed_cost}")], ["{cv}"]
        if priced.bonuses:
            add_bonus_columns(self.columns, priced, priced.bonuses, self.given, words)
            terms.append(cash_and_fund_terms(self.given.rate, self.columns.term))
            on_surrender.append(ON_SURRENDER)
        for payment in priced.all_payments:
            p = self._position(payment)
            if p is None or (payment.benefit.guaranteed and payment.share is None):
                continue
            if payment.benefit.event == "surrender":
                self._add(f"amount{p}", self._name("amount_of", p), payment.amount, AMOUNT)
                on_surrender.append(f"{{amount{p}}}")
            else:
                terms.append(self._add_payment(payment))
        self._add_totals("3", terms, priced.all_payments)
        self._add("cv3", f"D3 {words('on_surrender')}", priced.total_cash_value, AMOUNT, "+".join(on_surrender))

    def _add_totals(self, suffix: str, terms: list[tuple[str, str]], payments: list[Payment]) -> None:
        totals = benefit_values(self.priced, payments)
        for key, values, parts in zip(("cost", "timed_cost"), totals, zip(*terms, strict=True), strict=True):
            self._add(key + suffix, (suffix and f"D{suffix} ") + self.words(key), values, AMOUNT, "+".join(parts))

    def _position(self, payment: Payment) -> int | None:
        return next((p for p, benefit in enumerate(self.spec.benefits) if benefit is payment.benefit), None)

    def _add_payment(self, payment: Payment) -> tuple[str, str]:
        """Adds a payment's columns. Returns its terms in the year's cost and timed cost."""
        position, event = self._position(payment) or 0, payment.benefit.event
        cells, i, rate = self.given.benefits[position], self.given.rate, self.spec.pricing_rate
        name, p, held = spec_words.benefit_name(payment.benefit, self.words), str(position), ""
        if payment.share is not None:
            name, p = self.words("on_additions", name=name), f"{position}z"
            held = "{Z}*" if event == "maturity" else "{Z_before}*"

        def add(key: str, title: str, values: Floats | Flags, unit: Unit = AMOUNT, formula: str | None = None) -> None:
            self._add(key + p, self.words(title, name=name), values, unit, formula)

        if payment.guarantee is not None:
            whole = replace(payment, share=None)
            add("in", "in_guarantee", payment.guarantee, PLAIN)
            rest = f"{{in{p}}}*({{in{p}_below}}*{{amount{p}_below}}+{{rest{p}_below}}/(1+{i}))"
            add("rest", "rest_of", whole.worth(rate), formula=rest)
            delay = f"{{in{p}}}*({{rest{p}_below}}+{{delay{p}_below}})/(1+{i})"
            add("delay", "delay_of", whole.delay_worth(rate), formula=delay)
            chance = f"{held}{{exits}}"
            return f"{chance}*{{rest{p}}}/(1+{i})", f"{chance}*({{t}}*{{rest{p}}}+{{delay{p}}})/(1+{i})"
        chances = {
            "death": "{q}*",
            "incidence": f"{{claim{position}}}*",
            "waiver": f"{{waived{position}}}*",
            "annuity": "",
        }
        expected, time = f"{chances.get(event, '(1-{exits})*')}{{amount{p}}}", f"{{t}}-1+{cells.time}"
        add("amount", "amount_of", payment.amount)
        if payment.benefit.lifetime_limit:
            number, used = (
                cells.instalments.number if cells.instalments else "1",
                replace(payment, share=None).expected_total,
            )
            add("limit", "limit_of", self.priced.projection.limits[position])
            add(
                "used",
                "used_of",
                used.cumsum(axis=1),
                formula=f"MIN({{limit{p}}},{{used{p}_before}}+{expected}*{number})",
            )
            expected = f"({{used{p}}}-{{used{p}_before}})/{number}"
        cost = f"{held}{expected}/(1+{i})^{cells.time}"
        if cells.instalments:
            cost, time = (
                f"{cost}*{cells.instalments.value}",
                f"{time}+{cells.instalments.delay}/{cells.instalments.value}",
            )
        add("paid", "cost_of", payment.cost(rate), formula=cost)
        return f"{{paid{p}}}", f"{{paid{p}}}*({time})"

    def _d3_lapse(self, year: int) -> str:
        review, assessment = self.review, self.result.assessment
        assert review and assessment
        if year < len(review.stated) or assessment.later_rule == "given":
            return review.stated[min(year, len(review.stated) - 1)]
        return review.later_rate("{filed}", self.columns.total("filed", assessment.observed_years))

    def _add_measure(self, name: str) -> None:
        flows, words, label = self.result.measures[name], self.words, name.upper()
        stated, suffix = "{filed}", ""
        if name == "d3" and self.result.assessment:
            self._add("stated", words("d3_lapse"), self.result.assessment.lapse_rates, FINE_RATE, self._d3_lapse)
            stated, suffix = "{may}*{stated}", "" if self.spec.all_guaranteed else "3"
        lapse = surrender = ""
        if name == "d1" and is_partly_priced_with_lapses(self.priced):
            suffix = "1"
        elif name != "d1" or self.spec.lapse_in_pricing:
            chance = f"{stated}*(1-{{exits}})" if self.spec.independent_lapses else f"MIN({stated},1-{{exits}})"
            self._add(f"mu{name}", f"{label} {words('lapses')}", flows.lapses, CHANCE, chance)
            lapse, surrender = f"-{{mu{name}_above}}", f"+{{mu{name}}}*{{cv{suffix}}}/(1+{self.given.rate})"
        survivors = f"{{l{name}_above}}*(1-{{exits_above}}{lapse})"
        self._add(
            f"l{name}", f"{label} {words('in_force')}", flows.in_force, CHANCE, lambda year: survivors if year else "1"
        )
        weight = f"{{l{name}}}*{{v}}"
        self._add(
            f"pv{name}",
            f"{label} {words('present_value')}",
            flows.present_value,
            AMOUNT,
            f"{weight}*({{cost{suffix}}}{surrender})",
        )
        timed = f"{weight}*({{timed_cost{suffix}}}{surrender and surrender + '*{t}'})"
        self._add(f"tpv{name}", f"{label} {words('timed_value')}", flows.timed_value, AMOUNT, timed)

    def write(self, sheet: Sheet) -> dict[str, str]:
        """Returns the address of each duration."""
        words = self.words
        sheet.line(self.spec.name, "title")
        ppp, cell = spec_words.ppp_text(self.result, words), spec_words.cell_text(self.result, self.row, words)
        sheet.line(f"{words('ppp')}: {ppp}; {cell}")
        sheet.line(f"{words('colour_key')} {words('as_priced')}", "note")
        sheet.line(map(str.upper, self.result.measures), "header")
        sheet.cells.set_row(sheet.row - 1, 15)
        durations = {}
        for index, (name, flows) in enumerate(self.result.measures.items()):
            ratio = f"{self.columns.total(f'tpv{name}')}/{self.columns.total(f'pv{name}')}"
            durations[name] = sheet.formula(index, ratio, flows.duration[self.row], FINE, bold=True)
        self.columns.write(sheet, words)
        return durations
