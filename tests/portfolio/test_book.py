"""`value` for every kind of row, against a plain loop over each policy."""

import calendar
import random
from datetime import date, timedelta
from functools import cache

import pytest
from support import (
    DEATH,
    MATURITY,
    POLICY_HEADER,
    ROOT,
    WHOLE_LIFE,
    as_json,
    cell,
    column,
    read_csv,
    refusal,
    reviewed_whole_life,
    run,
    screen,
    spec,
    spec_file,
    write,
)

import rate_cli
from rate_cli.portfolio import lookup, shelves
from rate_cli.products.mortality.life_tables import bundled_tables
from rate_cli.reading.records import text_blocks
from rate_cli.valuation.cells import select_cells
from rate_cli.valuation.proportionality import proportional_cells

Q = bundled_tables("TSO2011")["male"].rates
HEADER = POLICY_HEADER + ",payment_mode,converted_sum_assured,additions,paid_to_date,policy_loan"
AS_OF = date(2026, 9, 15)
TERM, PPP, RESERVE_RATE = 12, 8, 0.02


def months_after(day, months):
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def position(start, day):
    t = next(t for t in range(1, 99) if months_after(start, 12 * t) >= day)
    first, last = months_after(start, 12 * t - 12), months_after(start, 12 * t)
    return t, (day - first) / (last - first)


class Endowment:
    """Cover of 1,000 in four instalments of 250, a coupon of 10 a year and a maturity of 300, at net level premiums."""

    def __init__(self, age, rate):
        self.q, self.v = Q[age : age + TERM], 1 / (1 + rate)
        self.death = 250 * sum(self.v**k for k in range(4))
        self.paid_up, annuity = [0.0] * TERM + [300.0], [0.0] * (TERM + 1)
        for t in reversed(range(TERM)):
            stay = (1 - self.q[t]) * self.v
            self.paid_up[t] = self.q[t] * self.death * self.v**0.5 + stay * (10 + self.paid_up[t + 1])
            annuity[t] = (t < PPP) + stay * annuity[t + 1]
        self.premium = self.paid_up[0] / annuity[0]
        self.value = [max(whole - self.premium * due, 0) for whole, due in zip(self.paid_up, annuity, strict=True)]

    def between(self, values, t, gone, premium=0.0):
        return values[t] if gone == 1 else (1 - gone) * (values[t - 1] + premium) + gone * (values[t] + 10)

    def term_cover(self, start, expiry, endowment):
        total, alive = 0.0, 1.0
        for t in range(start, TERM):
            total += alive * self.q[t] * self.death * self.v**0.5 * min(max(expiry - t, 0), 1)
            alive *= (1 - self.q[t]) * self.v
        return total + alive * endowment

    def extended(self, start, fund):
        whole = self.term_cover(start, TERM, 0)
        if fund >= whole:
            return TERM, (fund - whole) / (self.term_cover(start, TERM, 1) - whole)
        low, high = start, TERM
        for _ in range(60):
            middle = (low + high) / 2
            low, high = (middle, high) if self.term_cover(start, middle, 0) < fund else (low, middle)
        return low, 0


endowment = cache(Endowment)


def unpaid_shares(issued, day, mode, paid_to, stopped):
    """Of each year's premium, up to that of the day's policy year."""
    years = range(1, min(position(issued, day)[0], PPP) + 1)
    if not paid_to:
        step = {"monthly": 1, "quarterly": 3, "semiannual": 6}.get(mode, 12)
        dates = [months_after(issued, months) for months in range(0, 12 * PPP + 1, step)]
        paid = [due for due in dates[:-1] if due <= day]
        paid_to = paid[-1] if stopped and (day - paid[-1]).days <= 60 else dates[len(paid)]
    ends = (months_after(issued, 12 * t) for t in years)
    return [sum(months_after(paid_to, k) <= end for k in range(1, 13)) / 12 for end in ends]


def bought(priced, status, unpaid):
    """The paid-up share, or the expiry and the pure endowment."""

    def at(year):
        fund = priced.value[year] - min(10, 0.1 * priced.value[year]) * (year < PPP)
        return [fund / priced.paid_up[year]] if status == "paid_up" else priced.extended(year, fund)

    t = next((t for t, share in enumerate(unpaid, 1) if share), len(unpaid))
    return [before + (1 - unpaid[t - 1]) * (after - before) for before, after in zip(at(t - 1), at(t), strict=True)]


def by_hand(issued, status, ended, age, assured, mode, converted, additions, paid_to):
    """Reserve, policy value, cash value and deferred premium, or None for a row that is not in force."""
    over, scale, figures = ended and ended <= AS_OF, assured / 1000, []
    day = ended if over and status == "lapse" else AS_OF
    priced, (t, gone) = endowment(age, 0.03), position(issued, day)
    if over and status == "death":
        left = [k for k in range(1, 4) if months_after(ended, 12 * k) >= AS_OF]
        since = sum(position(ended, AS_OF)) - 1
        worth = [
            (scale + additions / 1000) * 250 * sum((1 + i) ** (since - k) for k in left) for i in (RESERVE_RATE, 0.03)
        ]
        return (*worth, 0, 0) if left and position(issued, ended)[0] <= TERM else None
    if t > TERM or (over and status == "surrender"):
        return None
    unpaid = unpaid_shares(issued, ended if over else AS_OF, mode, paid_to, over)
    is_basic = not over or status == "lapse"
    if over and status == "paid_up" and unpaid == [0] * PPP:
        is_basic, scale = True, converted / 1000 or scale
    for basis in (endowment(age, RESERVE_RATE), priced):
        held = additions / 1000 * basis.between(basis.paid_up, t, gone)
        if is_basic:
            own = basis.between(basis.value, t, gone, basis.premium * (t <= PPP))
            own = scale * max(own - sum(unpaid) * basis.premium * (basis is priced), 0)
        elif status == "paid_up":
            share = converted / 1000 or scale * bought(priced, status, unpaid)[0]
            own = share * basis.between(basis.paid_up, t, gone)
        else:
            expiry, pure = bought(priced, status, unpaid)
            if t - 1 + gone > expiry:
                return None
            opening, closing = (basis.term_cover(start, expiry, pure) for start in (t - 1, t))
            own = (converted / 1000 or scale) * (opening + (closing - opening) * gone / min(expiry - t + 1, 1))
        figures.append(own + held)
    deferred = scale * endowment(age, RESERVE_RATE).premium * sum(unpaid) * is_basic
    return (*figures, own * (0.9 if is_basic else 1) + held, deferred)


def product():
    benefits = [
        DEATH | {"amount": "sum_assured / 4", "instalments": 4},
        {"event": "survival", "amount": "1% * sum_assured"},
        MATURITY | {"amount": "0.3 * sum_assured"},
    ]
    terms = {"term": TERM, "ppp": PPP, "policy_value": "net_level", "cash_value": "0.9 * policy_value"}
    return spec_file(benefits=benefits, issue_ages={"from": 20, "to": 75}, **terms)


def book():
    draw = random.Random(3)
    for _ in range(900):
        issued = draw.choice(
            [date(2016, 2, 29), date(2020, 9, 15), AS_OF, *[date(2013, 1, 1) + timedelta(draw.randrange(5000))] * 9]
        )
        status = draw.choice(["active", "active", "paid_up", "extended_term", "death", "surrender", "lapse"])
        days = draw.randrange(61, 365 * (PPP if status == "extended_term" else PPP + 2))
        ended = draw.choice([months_after(issued, 12 * (days // 366 + 1)), *[issued + timedelta(days)] * 4])
        ended = None if status == "active" else ended
        # Some are behind with their premiums and some ahead, and some dates are the last day covered.
        months = max((min(ended or AS_OF, AS_OF) - issued).days // 30 + draw.randrange(-20, 16), 1)
        paid_to = draw.choice([None, months_after(issued, months) - timedelta(draw.choice([0, issued.day > 1]))])
        converted = draw.choice([0, 0, 700]) * (status in ("paid_up", "extended_term"))
        additions = draw.choice([0, 150]) * (status != "extended_term" and months_after(issued, 12) <= AS_OF)
        mode = draw.choice(["annual", "monthly", "quarterly", "semiannual", ""])
        yield (
            issued,
            status,
            ended,
            draw.choice([20, 50, 66, 75]),
            draw.choice([1000, 4500]),
            mode,
            converted,
            additions,
            paid_to,
        )


def book_file():
    rows = [
        f"N{n},P,{issued},{status},{ended or ''},0,M,{age},{PPP},{assured},{mode},{converted or ''},{additions},"
        f"{paid_to or ''},7"
        for n, (issued, status, ended, age, assured, mode, converted, additions, paid_to) in enumerate(book())
    ]
    return write("p.csv", [HEADER, *rows])


@pytest.mark.parametrize("in_pieces", [False, True])
def test_a_plain_loop_agrees_for_every_kind_of_row(in_pieces, monkeypatch):
    if in_pieces:
        for module, name, size in (
            (text_blocks, "BLOCK_BYTES", 5000),
            (shelves, "BYTES_IN_MEMORY", 20_000),
            (rate_cli.portfolio.book, "ROWS_OF_A_LOT", 250),
            (lookup, "_UNITS_AT_ONCE", 3),
            (lookup, "_ROWS_AT_ONCE", 40),
        ):
            monkeypatch.setattr(module, name, size)
    rates = [f"--rate={year}={RESERVE_RATE}" for year in range(2013, 2027)]
    found = as_json("value", book_file(), "--product", product(), "--as-of", AS_OF, *rates, "--per-policy", "each.csv")
    names = ("reserve", "policy_value", "cash_value", "deferred_premium")
    expected = [by_hand(*policy) for policy in book()]
    lapsed = {n: policy[2] for n, policy in enumerate(book()) if policy[1] == "lapse" and policy[2] <= AS_OF}
    cash = {n: (expected[n] or [0] * 4)[2] for n, ended in lapsed.items() if months_after(ended, 24) >= AS_OF}
    expected = [None if n in lapsed else figures for n, figures in enumerate(expected)]
    listed = {n: float(text) for n, text in enumerate(column(read_csv("each.csv"), "lapsed_cash_value")) if text}
    assert listed == pytest.approx(cash, rel=1e-9)
    for row, figures in zip(read_csv("each.csv"), expected, strict=True):
        assert (row["outcome"] == "used") == (figures is not None), row
        if figures:
            assert [float(row[name]) for name in names] == pytest.approx(figures, rel=1e-9, abs=1e-9), row
    (total,) = found["totals"]
    assert [total[name] for name in names] == pytest.approx(list(map(sum, zip(*filter(None, expected), strict=True))))
    assert min(total[name] for name in ("paid_up", "extended_term", "ended_with_payments_due", "lapsed")) > 10
    assert (total["lapsed"], total["lapsed_cash_value"]) == (len(cash), pytest.approx(sum(cash.values())))
    assert found["accounting"]["left_out"]["converted cover has run out"] > 10
    assert total["policy_loan"] == 7 * total["policies"]


def test_surplus_takes_the_same_rows_and_its_gains_roll_forward():
    arguments = [
        "surplus",
        product(),
        "--policies",
        book_file(),
        "--as-of",
        AS_OF,
        "--share=50%",
        "--per-policy=each.csv",
    ]
    run(*arguments, "--earned-rate=5%", "--mortality-ratio=50%")
    found, seen = {row["policy_id"]: row for row in read_csv("each.csv")}, set()
    for number, (issued, status, ended, age, assured, mode, converted, additions, paid_to) in enumerate(book()):
        row, priced = found.get(f"N{number}"), endowment(age, 0.03)
        if row is None or status not in ("paid_up", "extended_term") or converted or additions:
            continue
        t, unpaid = int(row["policy_year"]), unpaid_shares(issued, ended, mode, paid_to, stopped=True)
        if ended < months_after(issued, 12 * t) and sum(1 - share for share in unpaid) < min(t, PPP):
            q = priced.q[t - 1] / 2
            if status == "paid_up":
                (covered,) = bought(priced, status, unpaid)
                opening, closing = covered * priced.paid_up[t - 1], covered * (priced.paid_up[t] + 10)
            else:
                expiry, pure = bought(priced, status, unpaid)
                covered = min(expiry - t + 1, 1)
                opening, closing = (priced.term_cover(start, expiry, pure) for start in (t - 1, t))
            rolled = opening * 1.05 - q * covered * priced.death * 1.05**0.5 - (1 - q) * closing
            assert float(row["mortality"]) + float(row["interest"]) == pytest.approx(rolled * assured / 1000)
            seen.add((status, float(row["dividend"]) > 0))
    assert seen >= {("paid_up", True), ("extended_term", True)}


def value(*rows, spec=WHOLE_LIFE, as_of="2026-12-31", more="", options=()):
    path = write("p.csv", [POLICY_HEADER + more, *rows])
    return ["value", path, "--product", spec, "--as-of", as_of, *options]


def whole_life(number="A", issued="2025-12-01", rest="2475,M,35,20,100000"):
    return f"{number},Level whole life,{issued},active,,{rest}"


def test_guaranteed_annuity_payments_outlast_a_death():
    rows = [
        f"{n},Immediate annuity,2025-01-15,{end},591406,M,65,1,24000"
        for n, end in enumerate(["active,", "death,2026-03-01"])
    ]
    (total,) = as_json(*value(*rows, spec=ROOT / "specs" / "immediate_annuity_cny.yaml"))["totals"]
    assert (round(total["payments_due"]), round(total["reserve"])) == (308_843, 897_877)


def test_payments_that_outlast_a_death_are_on_the_converted_sum_assured():
    row = "1,Immediate annuity,2025-01-15,death,2026-03-01,591406,M,65,1,24000,12000"
    arguments = value(row, spec=ROOT / "specs" / "immediate_annuity_cny.yaml", more=",converted_sum_assured")
    assert as_json(*arguments)["totals"][0]["payments_due"] == pytest.approx(308_843 / 2, abs=0.5)


def test_instalments_outlast_an_illness():
    rows = [
        f"{n},Critical illness to 80,2025-01-15,{end},2026-12-31,0,M,35,20,500"
        for n, end in enumerate(["disability", "death"])
    ]
    found = as_json(*value(*rows, spec=ROOT / "specs" / "critical_illness_twd.yaml"))
    rate = found["rows"][0]["lowest_rate"]
    assert found["totals"][0]["reserve"] == pytest.approx(sum(100 * (1 + rate) ** -k for k in range(1, 5)))
    assert found["accounting"]["left_out"] == {"ended by the as-of date": 1}


@pytest.mark.parametrize(("as_of", "years"), [("2025-12-31", 0), ("2026-01-31", 0), ("2027-02-01", 2)])
def test_a_top_up_uses_only_persistency_that_could_be_known(as_of, years):
    lines = ["issue_year,policy_year,count_persistency", "2025,1,82%", "2025,2,68%", "2025,3,61%"]
    arguments = value(
        whole_life(issued="2025-01-01", rest="0,M,35,6,100000"),
        spec=reviewed_whole_life(),
        as_of=as_of,
        options=["--experience", write("e.csv", lines)],
    )
    found = as_json(*arguments)
    assert f"from month {12 * years + 13} could not be known" in run(*arguments).stderr
    assert sum(rate["source"] == "observed" for each in found["top_ups"] for rate in each["lapse_rates"]) == years
    assert years or found["totals"][0]["extra_reserve"] == 0


def test_a_top_up_shows_what_it_rests_on():
    experience = ["--experience", write("e.csv", ["issue_year,policy_year,count_persistency", "2025,1,80%"])]
    row = "A,P,2025-01-01,active,,0,M,35,20,1000"
    arguments = value(row, spec=spec_file(currency="TWD", lapse="2%"), options=experience)
    (traced,) = as_json(*arguments)["top_ups"]
    (as_filed,) = as_json(*arguments, "--later-lapses", "2%")["top_ups"]
    assert traced["multiple"] == pytest.approx(10)
    assert (traced["d3_if_as_filed"], traced["extra_reserve_if_as_filed"]) == (
        as_filed["d3"],
        as_filed["extra_reserve"],
    )
    assert traced["extra_reserve"] > as_filed["extra_reserve"]
    for words in (f"D3 = {traced['d3']:.4f}", "20.0000% assumed", "If later years lapsed as filed"):
        assert words in screen(*arguments)


def test_columns_beside_the_spec_are_heeded():
    more = ",payment_mode,currency"
    rows = [
        whole_life("A") + ",annual,USD",
        whole_life("B") + ",月繳,美元",
        whole_life("C", rest="1500,M,35,20,100000") + ",,",
    ]
    arguments = value(*rows, more=more)
    premium = cell(WHOLE_LIFE, 35, "male", "--ppp", 20)["years"][1]["valuation_premium"]
    assert as_json(*arguments)["totals"][0]["deferred_premium"] == pytest.approx(premium * 11 / 12)
    assert "In 1 rows annual_premium differs" in run(*arguments).stderr
    for currency in ("TWD", "JPY"):
        assert "(line 5): the policy is in" in refusal(
            *value(*rows, whole_life("D") + f",annual,{currency}", more=more)
        )


def test_a_value_that_cannot_be_read_in_an_optional_column_is_a_fault():
    arguments = value(whole_life(rest="n/a,M,35,20,100000") + ",Z,01,lots", more=",payment_mode,currency,policy_loan")
    assert refusal(*arguments).count("1 row (line 2)") == 4


def test_each_policy_takes_the_edition_of_its_issue_date():
    rows = [whole_life(n, day) for n, day in enumerate(["2019-12-31", "2020-06-30", "2020-07-01", "2026-01-01"])]
    arguments = value(*rows, options=["--per-policy", "each.csv"])
    found = as_json(*arguments)
    assert column(read_csv("each.csv"), "rate") == ["0.025", "0.0225", "0.0175", ""]
    assert found["rows"][1]["rate_source"] == "2020H1 reported edition and 2020H2 reported edition"
    assert found["rows"][2]["reserve"] is None
    assert found["rows"][2]["policy_value"] > 0
    assert found["totals"][0]["reserve"] == sum(column(found["rows"][:2], "reserve"))
    warnings = run(*arguments).stderr
    assert "2019, 2020H1, 2020H2 are from reported editions" in warnings
    assert "1 policies issued from 2026" in warnings
    assert as_json(*arguments, "--rate", "2026=2%")["rows"][2]["lowest_rate"] == 0.02


def test_a_table_or_method_that_did_not_yet_exist_warns():
    warnings = run(*value(whole_life(issued="2005-06-01"), options=["--rate", "2005=2%"])).stderr
    assert "before the table TSO2011 came into use on 2012-07-01: Level whole life (from 2005-06-01)" in warnings
    assert "before the method whole_life_20" in warnings


def test_a_rider_shares_its_policys_number_and_currencies_add_up_in_twd():
    rider = spec_file(currency="TWD", name="Rider")
    arguments = value(whole_life(), "A,Rider,2025-12-01,active,,0,M,35,20,1000", options=["--product", rider])
    assert as_json(*arguments)["twd_total"] is None
    found = as_json(*arguments, "--fx", "USD=30")
    by_currency = {total["currency"]: total["reserve"] for total in found["totals"]}
    assert found["twd_total"]["reserve"] == pytest.approx(by_currency["TWD"] + 30 * by_currency["USD"])
    assert "no product is in AUD" in refusal(*arguments, "--fx", "AUD=20")
    write("ratecli.yaml", ["format: 1", "fx: {AUD: 20}"])
    assert "USD has no exchange rate" in run(*arguments).stderr


@pytest.mark.parametrize("command", ["value", "review", "surplus"])
def test_rejects_lets_a_run_go_on_and_keeps_the_rows(command):
    good = [whole_life(n, "2025-03-01") + ",x" for n in "AB"]
    bad = [
        whole_life("C", "2025-03-01", "1,M,99,20,1") + ',"=1+1, 台北"',
        whole_life("D", "soon") + ",x",
        *[whole_life("E", "2025-03-01") + ",x"] * 2,
        "F,Other,2025-03-01,active,,1,M,35,20,1,x",
    ]

    def arguments(*rows):
        _, path, _, spec, *rest = value(*rows, more=',"note, free"')
        return [
            command,
            *([spec, "--policies", path, "--share=50%"] if command == "surplus" else [path, "--product", spec]),
            *rest,
        ]

    key = "products" if command == "surplus" else "totals"
    clean = as_json(*arguments(*good), "--rejects", "rejects.csv")[key]
    assert read_csv("rejects.csv") == []
    assert "--rejects" in refusal(*arguments(bad[0], *good, *bad[1:]))
    found = as_json(*arguments(bad[0], *good, *bad[1:]), "--rejects", "rejects.csv")
    assert (found[key], found["accounting"]["left_out"]) == (clean, {"rejected": 5})
    rejects = read_csv("rejects.csv")
    assert column(rejects, "rejected_line") == ["2", "5", "6", "7", "8"]
    assert (rejects[0]["issue_age"], rejects[0]["note, free"]) == ("99", "'=1+1, 台北")
    for row, words in zip(rejects, ["aged 99", "not a date", "repeated", "repeated", "no spec"], strict=True):
        assert words in row["rejected_because"]


def test_one_product_needs_no_product_column():
    rows = ["1,Active,2020-03-01,", "2,Surrender,2020-04-01,2020-12-01", "3,Active,2020-05-01,", "4,Active,2020-06-01,"]
    arguments = [
        "persistency",
        write("p.csv", ["policy_id,status,issue_date,termination_date", *rows]),
        "--as-of=2021-12-31",
    ]
    (row,) = as_json(*arguments)["rows"]
    assert (row["product"], row["count_persistency"]) == (None, 0.75)
    run(*arguments, "--format=csv", "--output=e.csv")
    assert as_json("dv", "e.csv", "--product", spec_file())["rows"][0]["actual"] == 0.75
    assert as_json(*arguments, "--product", "spec.yaml")["rows"][0]["product"] == "P"
    assert "no column 'product'" in refusal(*arguments, "--product", "spec.yaml", WHOLE_LIFE)


def test_a_period_to_an_age_is_one_cohort_however_it_is_written():
    rows = [f"{n},P,2021-01-01,active,,1,M,{rest},1" for n, rest in enumerate(["35,30", "40,25", "50,to_65", "45,20"])]
    found = as_json(
        "persistency",
        write("p.csv", [POLICY_HEADER, *rows]),
        "--as-of=2022-06-30",
        "--product",
        spec_file(ppp=[20, "to_65"]),
    )
    assert [(row["ppp"], row["observed"]) for row in found["rows"]] == [("20", 1), ("to_65", 3)]


@pytest.mark.parametrize(
    "amount",
    [
        "if(age < 20, min(sum_assured, 600), sum_assured)",
        "sum_assured - (age < 20) * max(0, sum_assured - 600)",
        {"by": "age", "0-19": "min(sum_assured, 600)", "20+": "max(sum_assured, policy_value)"},
    ],
)
def test_a_cap_below_an_age_leaves_older_cells_in_proportion(amount):
    terms = {"issue_ages": {"from": 10, "to": 30}, "benefits": [DEATH | {"amount": amount}]}
    cells = select_cells(spec(**terms))
    assert (proportional_cells(cells) == (cells.issue_age[:, 0] >= 20)).all()
    held = [
        (2020 + n % 3, age, assured)
        for n, (age, assured) in enumerate((a, s) for a in (12, 19, 25) for s in (500, 9000))
    ]
    rows = [f"{n},P,{year}-12-31,active,,0,M,{age},20,{assured}" for n, (year, age, assured) in enumerate(held)]
    rates = {str(year): "2%" for year in (2020, 2021, 2022)}
    found = rate_cli.value_policies(write("p.csv", [POLICY_HEADER, *rows]), "spec.yaml", "2025-12-31", rates=rates)
    alone = [
        rate_cli.compute_reserves("spec.yaml", age, "male", sum_assured=assured, rate="2%").reserves.reserve[
            0, 2024 - year
        ]
        for year, age, assured in held
    ]
    assert found.totals("product")["P"]["reserve"] == pytest.approx(sum(alone), rel=1e-11)
