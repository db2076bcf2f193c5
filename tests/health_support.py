"""Small health contracts on a flat mortality table."""

from support import DEATH, spec_file, write

Q, RATE, LAPSE, TERM, PPP, ASSURED = 0.02, 0.03, 0.05, 15, 6, 1000
CARE = {"event": "incidence", "rate": "1%", "amount": 10, "instalments": 50, "per_year": 12}
DAYS = {"event": "incidence", "rate": "0.5 + 0.1 * t", "amount": 10}
WAIVER = {"event": "waiver", "rate": "2% + 0.5% * t"}
ILLNESS = {"event": "incidence", "rate": "1.5%", "terminates": True, "amount": "sum_assured"}
REFUND = {"event": "death", "amount": "max(0, 1.05 * premiums_paid - claims_paid)"}
LIFE_PART = {"kind": "life", "policy_value": "net_level", "benefits": [DEATH | {"amount": "500 + premiums_paid"}]}
HEALTH_PART = {"policy_value": "net_level", "lapse_in_pricing": True, "benefits": [ILLNESS | {"amount": "100 * t"}]}


def product(benefits=None, q=Q, **changes):
    write("q.csv", ["age,male,female", *(f"{age},{q},{q}" for age in range(100)), "100,1,1"])
    terms = {"term": TERM, "ppp": PPP, "kind": "health", "policy_value": "net_level", "lapse": LAPSE}
    return spec_file(mortality={"file": "q.csv"}, benefits=benefits, **terms | changes)


def in_parts(*parts, **changes):
    return product(parts=list(parts), policy_value=None, **changes)
