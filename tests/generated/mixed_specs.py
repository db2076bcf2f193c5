"""A seeded generator of made-up specs that mix every feature, with other ways to write each."""

import copy
import random
from dataclasses import dataclass, field
from pathlib import Path

import yaml

SIZE = 100_000
FAMILIES = (
    "savings",
    "savings",
    "savings",
    "health",
    "health",
    "parts",
    "renewable",
    "renewable",
    "account",
    "annuity",
)
METHODS = ("net_level", "fpt", "whole_life_20", "endowment_25", "endowment_20", "adjusted_premium")
DEATHS = (
    "sum_assured",
    "max(sum_assured, corridor * policy_value)",
    "max(sum_assured, 1.04 * premiums_paid, corridor * policy_value)",
    "max(sum_assured, corridor * (initial_policy_value + policy_value) / 2)",
    "max(0.5 * sum_assured * 1.02 ^ t, premiums_paid, 1.05 * opening_policy_value)",
    "max(sum_assured, initial_policy_value)",
)
REFUND = "max(0, 0.5 * premiums_paid - claims_paid) + 0.1 * sum_assured"


@dataclass
class Drawn:
    """`scales` is false where an amount was made plain. `unsupported` has words that its refusal must use."""

    spec: dict
    scales: bool = True
    plain_premium: bool = False
    unsupported: list = field(default_factory=list)

    @property
    def covers(self):
        """Each holder of benefits: the parts, or the spec itself."""
        return self.spec.get("parts", [self.spec])

    @property
    def benefits(self):
        return [benefit for cover in self.covers for benefit in cover.get("benefits", ())]

    def saved(self, name="mixed.yaml"):
        rows = [f"{age},{0.0003 * 1.08**age / 8:.7f},{0.0003 * 1.08**age / 6:.7f}" for age in range(111)]
        ultimate = [f"{min(0.0003 * 1.08 ** (age + 2) / 4, 1):.7f}" for age in range(111)]
        lines = ["[x],q[x],q[x]+1,q(x+2)", *map(",".join, zip(rows[:100], ultimate, strict=False))]
        Path("select.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
        Path(name).write_text(yaml.safe_dump(self.spec, sort_keys=False), encoding="utf-8")
        return Path(name)


class _Drawing:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice

    def chance(self, share):
        return self.random.random() < share

    def some(self, **shares_and_values):
        return {key: value for key, (share, value) in shares_and_values.items() if self.chance(share)}

    def incidence(self):
        benefit = {"event": "incidence", "amount": self.pick(["sum_assured / 10", "2% * sum_assured * (1 + t / 50)"])}
        if self.chance(0.4):
            benefit |= {"rate": "0.0006 * 1.06 ^ (age - 20)", "terminates": True}
        else:
            benefit |= {"rate": self.pick(["2% + 0.1% * age", "0.3"])} | self.some(
                lifetime_limit=(0.3, "0.3 * sum_assured")
            )
        if self.chance(0.3):
            benefit |= {"instalments": 6} | self.some(per_year=(0.5, 2), claim_ends=(0.5, ["30%", "10%"]))
        benefit |= self.some(years=(0.15, {"to": 9}))
        return benefit | self.some(waiting_days=(0.5, self.pick([30, 90, 365])), timing=(0.2, "end_of_year"))

    def life_cover(self):
        death = {"event": "death", "amount": self.pick(DEATHS)}
        death |= self.some(timing=(0.2, "end_of_year"))
        maturity = self.pick(["sum_assured", "max(sum_assured, 0.9 * premiums_paid)"])
        benefits = [death, {"event": "maturity", "amount": maturity} | self.some(instalments=(0.1, 2))]
        if self.chance(0.3):
            coupon = self.pick(["2% * sum_assured", "1% * sum_assured + 3% * premium"])
            benefits.append({"event": "survival", "years": {"from": 2, "every": self.pick([1, 3])}, "amount": coupon})
        for event in ("death", "surrender", "maturity", "survival"):
            if self.chance(0.12):
                benefits.append({"event": event, "guaranteed": False, "amount": "1% * policy_value"})
        charged = self.pick(["policy_value * min(1, 0.75 + 0.04 * t)", "max(0, policy_value - 1% * sum_assured)", 0])
        return {"benefits": benefits} | self.some(policy_value=(0.5, self.pick(METHODS)), cash_value=(0.7, charged))

    def health_cover(self):
        benefits = [self.incidence() for _ in range(self.pick([1, 2]))]
        if self.chance(0.5):
            benefits.append({"event": "death", "amount": self.pick([REFUND, "sum_assured / 10 + 0.5 * premium"])})
        return {"benefits": benefits}

    def bonus(self):
        option = self.pick(["additions", "cash", "accumulate", ["additions", "additions", "accumulate", "cash"], None])
        bonus = {"option": option} if option else {}
        if self.chance(0.5):
            return bonus | {"declared_rate": self.pick(["4.2%", ["4%", "1%", "5%"]])}
        bonus |= {"amount": self.pick(["0.7% * policy_value", "0.2% * sum_assured"])}
        bonus |= {"declared_rate": "3%"} if "accumulate" in (option or ()) else {}
        return bonus | self.some(on_additions=(0.7, self.chance(0.5)))

    def expenses(self):
        listed = [
            {"name": "commission", "per": "premium", "amount": ["30%", "4%"]}
            | self.some(belongs_to=(0.5, "collection")),
            {"name": "maintenance", "per": "sum_assured", "amount": "0.02%"},
            {"name": "upkeep", "per": "policy", "amount": [60, 9]},
            {"name": "underwriting", "per": "sum_assured", "amount": "0.1%", "at_issue": True},
            {"name": "assessment", "per": "claim", "amount": 25},
        ]
        return [expense for expense in listed if self.chance(0.5)]

    def discount(self):
        return self.pick(
            ["2%", ["5%", "1%"], {"by": "sum_assured", "0-49999": 0, "50000-499999": "1%", "500000+": "3%"}]
        )

    def frame(self):
        age = self.pick([0, 14, 30, 39, 48])
        select = {"file": "select.csv"}
        tables = [
            {"table": "TSO2011"},
            {"table": "TSO2002", "scale": "90%"},
            {"table": "TSO2011", "scale": [0.5, 0.8, 1]},
        ]
        decrements = {"mortality": self.pick([*tables, select]), "lapse": self.pick(["3%", ["8%", "5%", "2%"], 0])}
        decrements |= self.some(lapse_basis=(0.2, "independent"))
        terms = [
            12,
            25,
            {"to_age": 70},
            [15, {"to_age": 65}],
            *[["whole_life"]] * (decrements["mortality"] is not select),
        ]
        return {
            "format": 1,
            "name": "Mixed",
            "currency": self.pick(["TWD", "USD"]),
            "issue_ages": {"from": age, "to": age + 1},
            "term": self.pick(terms),
            "ppp": self.pick([1, 2, 6, [3, 10], 10]),
            "sum_assured": SIZE,
            "pricing_rate": self.pick(["1%", "1.5%", "2.5%", "4%"]),
            "decrements": decrements,
        } | self.some(sexes=(0.5, ["female"]))

    def cover(self, family):
        if family == "savings":
            cover = {"kind": "life", **self.life_cover()} | self.some(bonus=(0.6, self.bonus()))
            cover["benefits"] += [self.incidence()] * self.chance(0.2)
            return cover
        if family == "parts" or (family == "renewable" and self.chance(0.25)):
            life = (
                self.life_cover() if family == "parts" else {"benefits": [{"event": "death", "amount": "sum_assured"}]}
            )
            health = {"kind": "health", **self.health_cover()}
            health |= self.some(lapse_in_pricing=(0.5 * (family == "parts"), True))
            return {"kind": "life", "parts": [{"kind": "life", **life}, health]}
        if family == "account":
            account = {"declared_rate": self.pick(["3%", ["4%", "2%"]]), "annuity_from": {"year": 11}}
            account |= self.some(payout_rate=(0.5, "1%"), guaranteed_years=(0.5, 2))
            charged = self.some(cash_value=(0.6, "policy_value * min(1, 0.93 + 0.01 * t)"))
            return {
                "kind": "interest_sensitive_annuity",
                "account": account | {"payout_table": {"table": "ANNUITY2"}},
            } | charged
        if family == "annuity":
            annuity = {"event": "annuity", "years": {"from": 11}, "amount": "sum_assured / 10"}
            death = {"event": "death", "years": {"to": 10}, "amount": "max(premiums_paid, policy_value)"}
            cover = {"kind": "annuity", "benefits": [annuity | self.some(guaranteed_years=(0.5, 2)), death]}
            return cover | {"cash_value": "if(t <= 10, policy_value, 0)"} | self.some(bonus=(0.3, self.bonus()))
        return {"kind": "health", **self.health_cover()}

    def premium(self, drawn, family):
        spec, way = drawn.spec, self.pick(["loading", "loading", "amount", "from_expenses", None])
        premium = {"loading": self.pick(["6%", "15%"])} if way == "loading" else {}
        if way == "loading" and self.chance(0.3):
            premium = {"loading": self.pick([["30%", "5%"], {"by": "sum_assured", "0-49999": "9%", "50000+": "7%"}])}
        if way == "amount":
            drawn.plain_premium = self.chance(0.3)
            premium = {"amount": 0.04 * SIZE if drawn.plain_premium else "4% * sum_assured"}
        elif way == "from_expenses" and family != "account":
            premium = {"from_expenses": True}
            drawn.scales = all(expense["per"] in ("premium", "sum_assured") for expense in spec.get("expenses", ()))
        if way != "amount" and family != "renewable":
            premium |= self.some(pattern=(0.15, [1, 1.1, 1.2]))
        if way != "amount" and "parts" in spec and self.chance(0.5):
            spec["parts"][1]["premium"] = {"loading": "20%"} | self.some(discount=(0.3, "4%"))
        return premium | self.some(discount=(0.5, self.discount()))

    def spoil(self, drawn):
        """Adds what the family may not be able to have."""
        spec, renewed = drawn.spec, "renewable" in drawn.spec
        if self.chance(0.5):
            spec["bonus"] = {"declared_rate": "4%"}
            drawn.unsupported += ["bonus"] * (renewed or "parts" in spec or "account" in spec)
        elif "account" not in spec:
            drawn.covers[0]["benefits"].append({"event": "waiver", "rate": "1%"})
            drawn.unsupported += ["waiver"] * renewed

    def whole(self):
        family = self.pick(FAMILIES)
        drawn = Drawn(self.frame() | self.cover(family))
        spec = drawn.spec
        if family == "renewable":
            spec |= {"term": 1, "ppp": 1, "renewable": {"to_age": spec["issue_ages"]["to"] + self.pick([1, 5, 25])}}
            for benefit in drawn.benefits:
                benefit |= {"waiting_days": 60} if benefit.get("waiting_days") == 365 else {}
        elif family != "account":
            if family == "health" and self.chance(0.5):
                spec["decrements"]["lapse_in_pricing"] = True
            if self.chance(0.3):
                waiver = {"event": "waiver", "rate": "0.8%"} | self.some(waiting_days=(0.3, 90))
                drawn.covers[0]["benefits"].append(waiver)
            spec["decrements"] |= self.some(reserve_mortality=(0.15, {"table": "TSO2011", "scale": "110%"}))
        spec |= {"expenses": listed} if (listed := self.expenses()) else {}
        spec |= {"premium": premium} if (premium := self.premium(drawn, family)) else {}
        if family != "account" and self.chance(0.12):
            drawn.covers[0]["benefits"].append({"event": "death", "amount": 5000})
            drawn.scales = False
        drawn.scales &= not drawn.plain_premium
        if self.chance(0.15):
            self.spoil(drawn)
        return drawn


def draw(seed):
    return _Drawing(seed).whole()


def _defaults_spelt_out(drawn):
    spec = drawn.spec
    spec.setdefault("sexes", ["male", "female"])
    spec["decrements"].setdefault("lapse_basis", "dependent")
    premium = spec.setdefault("premium", {})
    premium.setdefault("discount", 0)
    premium["modal_factors"] = {"semiannual": 0.52, "monthly": 0.088}
    if bonus := spec.get("bonus"):
        bonus.setdefault("option", "additions")
        bonus.setdefault("on_additions", True)
    for cover in drawn.covers:
        with_lapses = cover.get("lapse_in_pricing") or spec["decrements"].get("lapse_in_pricing")
        cover.setdefault("cash_value", 0 if with_lapses else "policy_value")
        if "account" not in spec:
            cover.setdefault("policy_value", {"life": "whole_life_20", "health": "fpt"}.get(cover["kind"], "net_level"))
    for benefit in drawn.benefits:
        usual = {"guaranteed": True}
        usual |= {"amount": "premium", "waiting_days": 0} if benefit["event"] == "waiver" else {}
        usual |= {"timing": "mid_year", "instalments": 1} if benefit["event"] in ("death", "incidence") else {}
        benefit |= usual | benefit


def _amounts_for_rates(drawn):
    """The premium, and what a waiver pays, as plain amounts."""
    premium = drawn.spec.get("premium", {})
    if "amount" in premium:
        premium["amount"] = "4% * sum_assured" if drawn.plain_premium else 0.04 * SIZE
        for benefit in drawn.benefits:
            benefit |= {"amount": 0.04 * SIZE} if benefit["event"] == "waiver" else {}


def _a_file_for_the_rate(drawn):
    if drawn.spec.get("premium", {}).pop("amount", None):
        Path("rates.csv").write_text("age,premium\n" + "".join(f"{age},400\n" for age in range(99)), encoding="utf-8")
        drawn.spec["premium"] |= {"file": "rates.csv", "per": 10_000}


def _formulas_for_keys(drawn):
    for benefit in drawn.benefits:
        if days := benefit.pop("waiting_days", 0):
            benefit["rate"] = f"({benefit['rate']}) * if(t = 1, 1 - {days} / 365, 1)"
    if isinstance(drawn.spec.get("premium", {}).get("discount"), dict):
        drawn.spec["premium"]["discount"] = "if(sum_assured >= 500000, 3%, if(sum_assured >= 50000, 1%, 0))"


def _named_and_reversed(drawn):
    for number, benefit in enumerate(drawn.benefits):
        if "amount" in benefit:
            drawn.spec.setdefault("define", {})[f"amount_{number}"] = benefit["amount"]
            benefit["amount"] = f"amount_{number}"
    for cover in drawn.covers:
        cover.get("benefits", []).reverse()


def rewritten(drawn):
    """The same contract in other words, each by the name of its change."""
    for change in (
        _defaults_spelt_out,
        _amounts_for_rates,
        _a_file_for_the_rate,
        _formulas_for_keys,
        _named_and_reversed,
    ):
        other = copy.deepcopy(drawn)
        change(other)
        if other.spec != drawn.spec:
            yield change.__name__, other
