# Fans
fan_band: "{low}% to {high}%"
fan_mean: mean
fan_median: median

# The cash-flow test
cash_flow_test: Cash-flow test
cf_fund: PPP {ppp}
cf_passed: "PASSES, {fund}: CTE65 at year {year} is {cte65}, above zero by {margin} of the first premium."
cf_failed: "FAILS, {fund}: CTE65 at year {year} is {cte65}, short of zero by {margin} of the first premium."
cf_undecided: "UNDECIDED, {fund}: CTE65 at year {year} is {cte65}, above zero by {margin} of the first premium, but the test is not complete."
cf_as_illustrated: "{verdict} That is with the dividends as illustrated. With the dividend formula, CTE65 is {cte65}."
cf_with_new_york: "{verdict} The surplus ends below zero in {count} of the 7 New York scenarios."
cf_with_others: "{verdict} The surplus ends below zero in {count} of the named scenarios."
cf_with_error: "{verdict} Its standard error is {error}."
cf_basis: In {currency} per {policy}, not discounted. CTE65 is the mean of the lowest 35% of {count} surpluses.
cf_per_policy: policy issued of {size} assured
cf_per_mix: mean policy issued
cf_not_regulators: These scenarios come from Vasicek's model, and are not the regulator's.
cf_surplus: Surplus
cf_lowest: Lowest
cf_percentile: Percentile {share}
cf_mean: Mean
cf_below_zero: Share of scenarios below zero
cf_borrowing: Scenarios that borrow
cf_at_face: CTE65 with bonds at face value
cf_movements: What each movement costs
cf_as_tested: As tested
cf_fixed_lapse: With the filed lapses
cf_fixed_declared_rate: With the spec's fixed declared rate
cf_fixed_dividend_multiple: With the dividends as illustrated
cf_fixed_all: With nothing moving
cf_cost: Cost of the movement
cf_cause_lapse: "{fund}: it would pass with the filed lapses. Look at the surrender charges, the bonds' terms and how fast the declared rate follows the market."
cf_cause_declared_rate: "{fund}: it would pass at the spec's fixed declared rate. The formula gives away more than the assets can bear."
cf_cause_dividend_multiple: "{fund}: it would pass with the dividends as illustrated. The formula raises them by more than the assets can bear."
cf_cause_illustrated: "{fund}: it fails with the dividends as illustrated, which the rule tests too. The illustrated scale is more than the assets can bear."
cf_cause_all: "{fund}: it would pass only with nothing moving, so the movements fail it together."
cf_cause_none: "{fund}: it fails with nothing moving too. In the worst scenarios the assets do not earn the guarantees, the bonus and the expenses."
cf_new_york: New York 7
cf_scenario: Scenario
cf_scenarios: Scenarios
cf_yields: Yields
cf_new_york_1: level
cf_new_york_2: up 0.5% a year for 10 years
cf_new_york_3: up 1% a year for 5, then back
cf_new_york_4: up 3% after the first premium
cf_new_york_5: down 0.5% a year for 10 years
cf_new_york_6: down 1% a year for 5, then back
cf_new_york_7: down 3% after the first premium
cf_floored: Yields fall by at most half the starting five-year yield
cf_not_floored: Yields fall with no limit
cf_others: Named scenarios, not counted in CTE65
cf_more_others: The other {count} are in the CSV and JSON of `ratecli cashflow`.
cf_asset_mix: The mean asset mix at market value, at each year's end
cf_class: Asset class
cf_share: New money
cf_earns: Earns
cf_bond: "{curve} {term}-year yield + {spread}, less {default_cost} for defaults and {hedge_cost} for hedging"
cf_volatility: volatility {rate}
cf_hedged: less {rate} for hedging
cf_drawn: returns drawn with seed {seed}
cf_from_file: "{count} of the {total} in {file}"
cf_from_vasicek: "{count} from Vasicek's model: a = {a}, b = {b}, sigma = {sigma}, starting at {start_rate}, seed {seed}"
cf_cells: Cells
book_yield: Book yield
cf_fixed: fixed
cf_own_rate: The spec's fixed declared rate
cf_dividend_multiple: Dividend multiple
cf_lapse_rate: Lapse rate
cf_base_lapse: Filed lapse rates
cf_claims: Mortality and morbidity
cf_reserve: The policy value, with any additions and deposits, or the total cash value if that is more
cf_reading: The rule does not name the quantity that is tested. It is read as cash and assets at market value, less the reserve.
cf_left_out: Bond calls, unhedged currency, rebalancing, tax and capital are left out.
cf_tail: lowest 35%
cf_rest: the rest, with the top 1% in one bar
cf_chart_surplus: Surplus at year {year}, {fund}
cf_fitted_to: fitted to {file}
cf_warn_formula_left_out: There is no `{name}` formula. The rule asks for one that moves.
cf_warn_few_scenarios: CTE65 rests on {count:,} scenario(s), and the rule asks for 1,000.
cf_warn_no_expenses: No expenses are counted.
cf_warn_verdict_differs_at_face: "{product}: bonds at face value give the other verdict."
cf_warn_verdict_within_error: "{product}: CTE65 is within two standard errors of zero."
cf_warn_failure_within_error: "{product}: CTE65 fails by less than two standard errors."
cf_warn_formula_unused: "{product}: the `{name}` formula has nothing to act on, and is not used."
cf_warn_hedge_cost_low: "{product}: hedging {name} costs {cost:.2%}, and the gap between the one-year yields is {gap:.2%}."
cf_warn_return_riskless: "{product}: {name} earns more than any starting yield, with no volatility."
cf_warn_fund_borrows: "{product}: the fund borrows in {count:,} scenario(s), where the formulas follow the loan's rate."
cf_warn_formula_never_moves: "{product}: `{name}` is the same in every scenario."
cf_warn_return_unlikely: "{product}: {name} returns {rate:.0%} a year on average."
cf_warn_declared_rate_negative: "{product}: the declared rate falls to {rate:.2%}."
cf_warn_no_lapse_shock: "{product}: the test's lapses do not rise in the first year with no surrender charge, as the rule asks."
cf_warn_file: Reading the scenarios raised warnings, which `ratecli cashflow` shows.
cf_one_year: one-year cover
