# Every saved value of release 1.2.0 that is now different, with its reason and its new value.

- command: ratecli dv sample_data/experience.csv --product specs/whole_life_usd.yaml
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now: &id001
    json/result/rows/4/reviewed: false
    json/result/rows/5/reviewed: false
    json/result/rows/6/reviewed: false
    json/result/rows/7/reviewed: false
    json/result/rows/8/reviewed: false
    json/result/rows/9/reviewed: false
    json/result/d3/0/exemption: specified_protection
    json/result/d3/0/d: 42.142832603169445
    json/result/d3/0/new_rates/0/rate: 0.01
    json/result/d3/0/rate_falls: false
    json/result/d3/0/editions/0/new_rates/0/rate: 0.01
    json/result/d3/0/editions/0/rate_falls: false
    json/result/d3/1/exemption: specified_protection
    json/result/d3/1/d: 42.142832603169445
    json/result/d3/1/new_rates/0/rate: 0.0175
    json/result/d3/1/rate_falls: false
    json/result/d3/1/editions/0/new_rates/0/rate: 0.0175
    json/result/d3/1/editions/0/rate_falls: false
    json/result/d3/2/exemption: specified_protection
    json/result/d3/2/d: 42.142832603169445
    json/result/d3/2/new_rates/0/rate: 0.0175
    json/result/d3/2/rate_falls: false
    json/result/d3/2/editions/0/new_rates/0/rate: 0.0175
    json/result/d3/2/editions/0/rate_falls: false
    json/result/failed: false
    csv/result/rows/4/reviewed: 'false'
    csv/result/rows/5/reviewed: 'false'
    csv/result/rows/6/reviewed: 'false'
    csv/result/rows/7/reviewed: 'false'
    csv/result/rows/8/reviewed: 'false'
    csv/result/rows/9/reviewed: 'false'
- command: ratecli review --project sample_data/company/ratecli.yaml --as-of 2026-11-30 --output review.html
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now: &id004
    json/result/cohorts/total/reviewed: 22.0
    json/result/cohorts/total/d3: 408.48661434187284
    json/result/persistency/total/reviewed: 71.0
    json/result/dv/total/reviewed: 142.0
    json/result/d3/length: 22
    json/result/d3/total/issue_year: 44490.0
    json/result/d3/total/d: 456.02101039292336
    json/result/d3/total/d3: 408.48661434187284
    json/result/d3/total/old_rates to_age: 1500.0
    json/result/d3/total/old_rates rate: 0.35500000000000004
    json/result/d3/total/new_rates to_age: 1500.0
    json/result/d3/total/new_rates rate: 0.35250000000000004
    json/result/d3/total/editions old_rates to_age: 1630.0
    json/result/d3/total/editions old_rates rate: 0.3825
    json/result/d3/total/editions new_rates to_age: 1630.0
    json/result/d3/total/editions new_rates rate: 0.38
    json/result/d3/total/multiple: 25.208668024392477
    json/result/d3/total/lapse_rates policy_year: 37692.0
    json/result/d3/total/lapse_rates rate: 33.42896005733339
    json/result/d3/9: <missing>
    json/result/d3/19: <missing>
    json/result/d3/28: <missing>
    csv/result/rows/total/d3: 408.48661434187284
- command: ratecli check product.yaml --new-product
  reason: Points 3 and 17 are tested too, so the list of rules is longer.
  now:
    json/result/specs/0/rules/length: 17
    json/result/specs/0/rules/total/passed: 17.0
    json/result/specs/0/rules/10: <missing>
    json/result/specs/0/rules/15: <missing>
    json/result/specs/0/for_actuary/length: 10
    json/result/specs/0/for_actuary/0/rule: corridor_children
    json/result/specs/0/for_actuary/0/source: 人壽保險商品死亡給付對保單價值準備金之最低比率規範
    json/result/specs/0/for_actuary/0/from: '2020-07-01'
    json/result/specs/0/for_actuary/0/applies: true
    json/result/specs/0/for_actuary/0/point: null
    json/result/specs/0/for_actuary/0/unit: amount
    json/result/specs/0/for_actuary/1/rule: short_term_loading
    json/result/specs/0/for_actuary/1/point: '3'
    json/result/specs/0/for_actuary/1/unit: rate
    json/result/specs/0/for_actuary/2/rule: early_longevity_benefit
    json/result/specs/0/for_actuary/2/point: '17'
    json/result/specs/0/for_actuary/2/unit: years
    json/result/specs/0/for_actuary/3/rule: savings_term_at_limit
    json/result/specs/0/for_actuary/3/point: '24'
    json/result/specs/0/for_actuary/4/rule: bonus_not_described
    json/result/specs/0/for_actuary/4/applies: false
    json/result/specs/0/for_actuary/4/point: 40-2
    json/result/specs/0/for_actuary/4/unit: null
    json/result/specs/0/for_actuary/5/rule: child_bonus
    json/result/specs/0/for_actuary/5/applies: false
    json/result/specs/0/for_actuary/5/point: 40-2
    json/result/new_product/note: 'Passing is not approval. The rules on wording and process are not tested. Nor are these
      points: 26 (the least death benefit); 30 (the offer of extended term cover); 32 (the loading on a target premium); 33
      (the ban on policy administration fees); 40-3 (a death benefit below the sum assured); 213-1 (the loading of mortgage
      cover). An interest-sensitive or participating product must pass the cash-flow test too.'
- command: ratecli cashflow specs/interest_sensitive_whole_life_twd.yaml --vasicek 0.15,2%,0.5%
  reason: The saved template's property earns more than bonds with no risk, so it needs a volatility.
  now: &id002
    exit: 2
    json/exit: 2
    json/result: null
    csv/exit: 2
    csv/result: null
- command: ratecli duration product.yaml
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now: &id003
    json/result/results/0/d: 42.142832603169445
    json/result/results/1/d: 42.142832603169445
    json/result/results/2/d: 42.142832603169445
    csv/result/rows/0/d: 42.142832603169445
    csv/result/rows/1/d: 42.142832603169445
    csv/result/rows/2/d: 42.142832603169445
- command: ratecli dv sample_data/experience.csv --product product.yaml
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now: *id001
- command: ratecli dv sample_data/experience.csv --product specs/whole_life_usd.yaml --later-lapses filed
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now:
    json/result/rows/4/reviewed: false
    json/result/rows/5/reviewed: false
    json/result/rows/6/reviewed: false
    json/result/rows/7/reviewed: false
    json/result/rows/8/reviewed: false
    json/result/rows/9/reviewed: false
    json/result/d3/0/exemption: specified_protection
    json/result/d3/0/d: 42.142832603169445
    json/result/d3/0/new_rates/0/rate: 0.01
    json/result/d3/0/rate_falls: false
    json/result/d3/0/editions/0/new_rates/0/rate: 0.01
    json/result/d3/0/editions/0/rate_falls: false
    json/result/d3/1/exemption: specified_protection
    json/result/d3/1/d: 42.142832603169445
    json/result/d3/2/exemption: specified_protection
    json/result/d3/2/d: 42.142832603169445
    json/result/failed: false
    csv/result/rows/4/reviewed: 'false'
    csv/result/rows/5/reviewed: 'false'
    csv/result/rows/6/reviewed: 'false'
    csv/result/rows/7/reviewed: 'false'
    csv/result/rows/8/reviewed: 'false'
    csv/result/rows/9/reviewed: 'false'
- command: ratecli dv sample_data/experience.csv --product specs/whole_life_usd.yaml --later-lapses 8%,5%
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now:
    json/result/rows/4/reviewed: false
    json/result/rows/5/reviewed: false
    json/result/rows/6/reviewed: false
    json/result/rows/7/reviewed: false
    json/result/rows/8/reviewed: false
    json/result/rows/9/reviewed: false
    json/result/d3/0/exemption: specified_protection
    json/result/d3/0/d: 42.142832603169445
    json/result/d3/0/new_rates/0/rate: 0.01
    json/result/d3/0/rate_falls: false
    json/result/d3/0/editions/0/new_rates/0/rate: 0.01
    json/result/d3/0/editions/0/rate_falls: false
    json/result/d3/1/exemption: specified_protection
    json/result/d3/1/d: 42.142832603169445
    json/result/d3/1/new_rates/0/rate: 0.0175
    json/result/d3/1/rate_falls: false
    json/result/d3/1/editions/0/new_rates/0/rate: 0.0175
    json/result/d3/1/editions/0/rate_falls: false
    json/result/d3/2/exemption: specified_protection
    json/result/d3/2/d: 42.142832603169445
    json/result/failed: false
    csv/result/rows/4/reviewed: 'false'
    csv/result/rows/5/reviewed: 'false'
    csv/result/rows/6/reviewed: 'false'
    csv/result/rows/7/reviewed: 'false'
    csv/result/rows/8/reviewed: 'false'
    csv/result/rows/9/reviewed: 'false'
- command: 'ratecli duration specs/whole_life_usd.yaml --experience sample_data/experience.csv --check  # exits 1'
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now:
    exit: 0
    json/exit: 0
    json/result/results/0/d: 42.142832603169445
    json/result/results/0/review/exemption: specified_protection
    json/result/results/0/review/d: 42.142832603169445
    json/result/results/0/review/new_rates/0/rate: 0.01
    json/result/results/0/review/rate_falls: false
    json/result/results/0/review/editions/0/new_rates/0/rate: 0.01
    json/result/results/0/review/editions/0/rate_falls: false
    json/result/results/0/review/dv/0/reviewed: false
    json/result/results/0/review/dv/1/reviewed: false
    json/result/results/0/review/dv/2/reviewed: false
    json/result/results/0/review/dv/3/reviewed: false
    json/result/results/0/review/dv/4/reviewed: false
    json/result/results/0/review/dv/5/reviewed: false
    json/result/results/1/d: 42.142832603169445
    json/result/results/1/review/exemption: specified_protection
    json/result/results/1/review/d: 42.142832603169445
    json/result/results/1/review/new_rates/0/rate: 0.0175
    json/result/results/1/review/rate_falls: false
    json/result/results/1/review/editions/0/new_rates/0/rate: 0.0175
    json/result/results/1/review/editions/0/rate_falls: false
    json/result/results/1/review/dv/0/reviewed: false
    json/result/results/1/review/dv/1/reviewed: false
    json/result/results/1/review/dv/2/reviewed: false
    json/result/results/1/review/dv/3/reviewed: false
    json/result/results/1/review/dv/4/reviewed: false
    json/result/results/1/review/dv/5/reviewed: false
    json/result/results/2/d: 42.142832603169445
    json/result/results/2/review/exemption: specified_protection
    json/result/results/2/review/d: 42.142832603169445
    json/result/results/2/review/new_rates/0/rate: 0.0175
    json/result/results/2/review/rate_falls: false
    json/result/results/2/review/editions/0/new_rates/0/rate: 0.0175
    json/result/results/2/review/editions/0/rate_falls: false
    json/result/results/2/review/dv/0/reviewed: false
    json/result/results/2/review/dv/1/reviewed: false
    json/result/results/2/review/dv/2/reviewed: false
    json/result/results/2/review/dv/3/reviewed: false
    json/result/results/2/review/dv/4/reviewed: false
    json/result/results/2/review/dv/5/reviewed: false
    csv/exit: 0
    csv/result/rows/0/d: 42.142832603169445
    csv/result/rows/0/rate_falls: 'false'
    csv/result/rows/1/d: 42.142832603169445
    csv/result/rows/1/rate_falls: 'false'
    csv/result/rows/2/d: 42.142832603169445
    csv/result/rows/2/rate_falls: 'false'
- command: ratecli surplus specs/endowment_twd.yaml specs/interest_sensitive_whole_life_twd.yaml --policies sample_data/policies.csv
    --as-of 2026-11-30 --earned-rate 3% --share interest=70% --share expense=50% --base premium --per-policy dividends.csv
  reason: The saved policy file has no column for the additions that its policies have earned.
  now:
    exit: 2
    files/dividends.csv: <missing>
    json/exit: 2
    json/result: null
    csv/exit: 2
    csv/result: null
- command: ratecli cashflow specs/interest_sensitive_whole_life_twd.yaml --vasicek 0.15,2%,0.5% --ppp 6 --check
  reason: The saved template's property earns more than bonds with no risk, so it needs a volatility.
  now: *id002
- command: ratecli simulate specs/deferred_annuity_aud.yaml --age 35 --sex male --ppp 10 --centre
  reason: The product is in AUD, so it needs a model or --vasicek. It was priced on Taiwan's interest rates.
  now: *id002
- command: ratecli check specs/interest_sensitive_whole_life_twd.yaml --new-product --check
  reason: Points 3 and 17 are tested too, so the list of rules is longer.
  now:
    json/result/specs/0/rules/length: 17
    json/result/specs/0/rules/total/applies: 8.0
    json/result/specs/0/rules/total/passed: 17.0
    json/result/specs/0/rules/10: <missing>
    json/result/specs/0/rules/15: <missing>
    json/result/specs/0/for_actuary/length: 10
    json/result/specs/0/for_actuary/0/rule: corridor_children
    json/result/specs/0/for_actuary/0/source: 人壽保險商品死亡給付對保單價值準備金之最低比率規範
    json/result/specs/0/for_actuary/0/from: '2020-07-01'
    json/result/specs/0/for_actuary/0/applies: false
    json/result/specs/0/for_actuary/0/point: null
    json/result/specs/0/for_actuary/0/unit: amount
    json/result/specs/0/for_actuary/1/rule: short_term_loading
    json/result/specs/0/for_actuary/1/applies: false
    json/result/specs/0/for_actuary/1/point: '3'
    json/result/specs/0/for_actuary/1/unit: rate
    json/result/specs/0/for_actuary/2/rule: early_longevity_benefit
    json/result/specs/0/for_actuary/2/point: '17'
    json/result/specs/0/for_actuary/2/unit: years
    json/result/specs/0/for_actuary/3/rule: savings_term_at_limit
    json/result/specs/0/for_actuary/3/applies: true
    json/result/specs/0/for_actuary/3/point: '24'
    json/result/specs/0/for_actuary/4/rule: bonus_not_described
    json/result/specs/0/for_actuary/4/point: 40-2
    json/result/specs/0/for_actuary/4/unit: null
    json/result/specs/0/for_actuary/5/rule: child_bonus
    json/result/specs/0/for_actuary/5/point: 40-2
    json/result/new_product/note: 'Passing is not approval. The rules on wording and process are not tested. Nor are these
      points: 26 (the least death benefit); 30 (the offer of extended term cover); 32 (the loading on a target premium); 33
      (the ban on policy administration fees); 40-3 (a death benefit below the sum assured); 213-1 (the loading of mortgage
      cover). An interest-sensitive or participating product must pass the cash-flow test too.'
- command: ratecli reserve specs/participating_whole_life_usd.yaml --against own.csv --tolerance 0.5 --check
  reason: The file's paid_premium is compared too. It was passed over.
  now:
    json/result/comparison/length: 13
    json/result/comparison/2: <missing>
    json/result/comparison/3: <missing>
    json/result/comparison/5: <missing>
    json/result/comparison/6: <missing>
    json/result/comparison/7: <missing>
    json/result/comparison/9: <missing>
    json/result/comparison/10: <missing>
    json/result/comparison/11: <missing>
    csv/result/rows/length: 2792
    csv/result/rows/total/age: 97720.0
    csv/result/rows/total/ppp: 12600.0
    csv/result/rows/total/t: 105480.0
    csv/result/rows/total/line: 428384.0
    csv/result/rows/total/theirs: 6885770.630935173
    csv/result/rows/total/ours: 6885770.630935173
    csv/result/rows/829: <missing>
    csv/result/rows/1658: <missing>
    csv/result/rows/2487: <missing>
- command: ratecli check product.yaml
  reason: The corridor is tested below age 16, where a shortfall is for the actuary.
  now:
    json/result/specs/0/warnings/length: 1
    csv/result/rows/0/warnings: 'Increasing whole life: for the actuary: the death benefit is below the corridor before age
      16, where the law limits a child''s death benefit, in 30 of 226 cells; by up to 10,826.75, for male aged 0, PPP 6, policy
      year 15 (age 14). Source: 人壽保險商品死亡給付對保單價值準備金之最低比率規範.'
- command: ratecli duration specs/whole_life_usd.yaml specs/level_term_eur.yaml
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now: *id003
- command: ratecli duration specs/whole_life_usd.yaml --experience sample_data/experience.csv
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now:
    json/result/results/0/d: 42.142832603169445
    json/result/results/0/review/exemption: specified_protection
    json/result/results/0/review/d: 42.142832603169445
    json/result/results/0/review/new_rates/0/rate: 0.01
    json/result/results/0/review/rate_falls: false
    json/result/results/0/review/editions/0/new_rates/0/rate: 0.01
    json/result/results/0/review/editions/0/rate_falls: false
    json/result/results/0/review/dv/0/reviewed: false
    json/result/results/0/review/dv/1/reviewed: false
    json/result/results/0/review/dv/2/reviewed: false
    json/result/results/0/review/dv/3/reviewed: false
    json/result/results/0/review/dv/4/reviewed: false
    json/result/results/0/review/dv/5/reviewed: false
    json/result/results/1/d: 42.142832603169445
    json/result/results/1/review/exemption: specified_protection
    json/result/results/1/review/d: 42.142832603169445
    json/result/results/1/review/new_rates/0/rate: 0.0175
    json/result/results/1/review/rate_falls: false
    json/result/results/1/review/editions/0/new_rates/0/rate: 0.0175
    json/result/results/1/review/editions/0/rate_falls: false
    json/result/results/1/review/dv/0/reviewed: false
    json/result/results/1/review/dv/1/reviewed: false
    json/result/results/1/review/dv/2/reviewed: false
    json/result/results/1/review/dv/3/reviewed: false
    json/result/results/1/review/dv/4/reviewed: false
    json/result/results/1/review/dv/5/reviewed: false
    json/result/results/2/d: 42.142832603169445
    json/result/results/2/review/exemption: specified_protection
    json/result/results/2/review/d: 42.142832603169445
    json/result/results/2/review/new_rates/0/rate: 0.0175
    json/result/results/2/review/rate_falls: false
    json/result/results/2/review/editions/0/new_rates/0/rate: 0.0175
    json/result/results/2/review/editions/0/rate_falls: false
    json/result/results/2/review/dv/0/reviewed: false
    json/result/results/2/review/dv/1/reviewed: false
    json/result/results/2/review/dv/2/reviewed: false
    json/result/results/2/review/dv/3/reviewed: false
    json/result/results/2/review/dv/4/reviewed: false
    json/result/results/2/review/dv/5/reviewed: false
    csv/result/rows/0/d: 42.142832603169445
    csv/result/rows/0/rate_falls: 'false'
    csv/result/rows/1/d: 42.142832603169445
    csv/result/rows/1/rate_falls: 'false'
    csv/result/rows/2/d: 42.142832603169445
    csv/result/rows/2/rate_falls: 'false'
- command: ratecli review --project sample_data/extract/ratecli.yaml --as-of 115/11/30
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now: *id004
- command: ratecli review --project sample_data/extract/ratecli.yaml --as-of 115/11/30 --later-lapses filed
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now:
    json/result/cohorts/total/reviewed: 22.0
    json/result/cohorts/total/d3: 432.23535547840584
    json/result/persistency/total/reviewed: 71.0
    json/result/dv/total/reviewed: 142.0
    json/result/d3/length: 22
    json/result/d3/total/issue_year: 44490.0
    json/result/d3/total/d: 456.02101039292336
    json/result/d3/total/d3: 432.23535547840584
    json/result/d3/total/old_rates to_age: 1500.0
    json/result/d3/total/old_rates rate: 0.35500000000000004
    json/result/d3/total/new_rates to_age: 1500.0
    json/result/d3/total/new_rates rate: 0.35500000000000004
    json/result/d3/total/editions old_rates to_age: 1630.0
    json/result/d3/total/editions old_rates rate: 0.3825
    json/result/d3/total/editions new_rates to_age: 1630.0
    json/result/d3/total/editions new_rates rate: 0.3825
    json/result/d3/total/lapse_rates policy_year: 37692.0
    json/result/d3/total/lapse_rates rate: 21.600189431236913
    json/result/d3/9: <missing>
    json/result/d3/19: <missing>
    json/result/d3/28: <missing>
    csv/result/rows/total/d3: 432.23535547840584
- command: 'ratecli review --project sample_data/extract/ratecli.yaml --as-of 115/11/30 --reconcile --output review.xlsx --per-policy
    reserves.csv --check  # exits 1'
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now: *id004
- command: ratecli check sample_data/new_product/first_try.yaml --new-product
  reason: Points 3 and 17 are tested too, so the list of rules is longer.
  now:
    json/result/specs/0/rules/length: 17
    json/result/specs/0/rules/total/passed: 17.0
    json/result/specs/0/rules/10: <missing>
    json/result/specs/0/rules/15: <missing>
    json/result/specs/0/for_actuary/length: 10
    json/result/specs/0/for_actuary/0/rule: corridor_children
    json/result/specs/0/for_actuary/0/source: 人壽保險商品死亡給付對保單價值準備金之最低比率規範
    json/result/specs/0/for_actuary/0/from: '2020-07-01'
    json/result/specs/0/for_actuary/0/applies: false
    json/result/specs/0/for_actuary/0/point: null
    json/result/specs/0/for_actuary/0/unit: amount
    json/result/specs/0/for_actuary/1/rule: short_term_loading
    json/result/specs/0/for_actuary/1/point: '3'
    json/result/specs/0/for_actuary/1/unit: rate
    json/result/specs/0/for_actuary/2/rule: early_longevity_benefit
    json/result/specs/0/for_actuary/2/point: '17'
    json/result/specs/0/for_actuary/2/unit: years
    json/result/specs/0/for_actuary/3/rule: savings_term_at_limit
    json/result/specs/0/for_actuary/3/applies: true
    json/result/specs/0/for_actuary/3/point: '24'
    json/result/specs/0/for_actuary/4/rule: bonus_not_described
    json/result/specs/0/for_actuary/4/point: 40-2
    json/result/specs/0/for_actuary/4/unit: null
    json/result/specs/0/for_actuary/5/rule: child_bonus
    json/result/specs/0/for_actuary/5/applies: false
    json/result/specs/0/for_actuary/5/point: 40-2
    json/result/new_product/note: 'Passing is not approval. The rules on wording and process are not tested. Nor are these
      points: 26 (the least death benefit); 30 (the offer of extended term cover); 32 (the loading on a target premium); 33
      (the ban on policy administration fees); 40-3 (a death benefit below the sum assured); 213-1 (the loading of mortgage
      cover). An interest-sensitive or participating product must pass the cash-flow test too.'
- command: ratecli duration sample_data/new_product/product.yaml
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now:
    json/result/results/0/d: 43.73699426827815
    csv/result/rows/0/d: 43.73699426827815
- command: ratecli duration specs/whole_life_usd.yaml --output durations.xlsx
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now: *id003
- command: ratecli dv sample_data/experience.csv --product "specs/whole_life_*.yaml"
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now: *id001
