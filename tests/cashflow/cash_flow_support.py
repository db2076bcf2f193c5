"""A small product with a cash-flow test, and scenarios for it."""

from support import CASES, DEATH, MATURITY, as_json, spec_file, write

CASE = CASES / "cash-flow-test"
BONDS = {"name": "bonds", "share": "100%", "term": 10}
WITH_SHARES = [BONDS | {"share": "80%"}, {"name": "shares", "share": "20%", "return": "equity"}]
MAN = ("--age=40", "--sex=male")
VASICEK = "--vasicek=0.15,3%,0.8%"
FIXED = {"declared_rate": "3.5%", "lapse": "base_lapse"}
CHARGED = {"term": 9, "cash_value": "policy_value * if(t < 3, 0.9, 1)"}
DIVIDENDS = {"bonus": {"amount": "30% * policy_value", "option": "cash"}, "premium": {"loading": "5%"}}


def product(assets=(BONDS,), changes=None, **formulas):
    terms = {"term": 4, "ppp": 2, "benefits": [DEATH, MATURITY], "bonus": {"declared_rate": "3.5%"}}
    return spec_file(**terms | (changes or {}), cash_flow_test={"assets": list(assets), **formulas})


def rows(count=3, years=4):
    """Scenario, year, the yields at one and ten years, and a return, all in percent."""
    return [
        (n, t, 3 + (n - 2) * t / 4, 4 + (n - 2) * t / 8, "" if t == 0 else 9 * (n - t) + 2)
        for n in range(1, count + 1)
        for t in range(years + 1)
    ]


def long_lines(count=3, years=4):
    lines = (f"{n},{t},{short}%,{long}%,{'' if r == '' else f'{r}%'}" for n, t, short, long, r in rows(count, years))
    return ["scenario,year,1Y,10Y,equity", *lines]


def scenario_file(lines=None, name="scenarios.csv"):
    return f"--scenarios={write(name, lines or long_lines())}"


def only_test(*arguments):
    (test,) = as_json("cashflow", *arguments)["tests"]
    return test
