# Every saved value of release 1.0.0 that is now different, with its reason and its new value.

- command: ratecli simulate specs/whole_life_usd.yaml --age 30 --sex male --ppp 20 --plot fans.png
  reason: >-
    Scenario a is a break-even premium, and was wrongly called the filed one. Only its label changes.
  now:
    json/result/scenarios/0/description: "break-even, with dividends"

- command: ratecli simulate specs/endowment_twd.yaml --age 30 --sex female --ppp 20 --model model.yaml --paths 50000 --seed 7
  reason: >-
    Scenario a is a break-even premium, and was wrongly called the filed one. Only its label changes.
  now:
    json/result/scenarios/0/description: "break-even, with dividends"

- command: ratecli benchmarks --currency USD --year 2026 --since 2020 sample_data/usd_yields.csv sample_data/usd_cpi.csv --plot rates.png
  reason: >-
    The editions of 2020 to 2024 are now bundled, as reported. Their rates and sources fill places that were empty,
    and the formula's results are as before.
  now:
    json/result/history/0/published: {"ppp_6_plus": {"length": 4, "0": 0.015, "1": 0.0175, "2": 0.02, "3": 0.0225}, "ppp_4_to_5": {"length": 4, "0": 0.0125, "1": 0.015, "2": 0.0175, "3": 0.02}, "ppp_up_to_3": {"length": 4, "0": 0.0075, "1": 0.01, "2": 0.0125, "3": 0.015}}
    json/result/history/0/source: "Taipei Times, 2019-11-20 and 2020-05-13"
    json/result/history/1/published: {"ppp_6_plus": {"length": 4, "0": 0.01, "1": 0.0125, "2": 0.015, "3": 0.0175}, "ppp_4_to_5": {"length": 4, "0": 0.0075, "1": 0.01, "2": 0.0125, "3": 0.015}, "ppp_up_to_3": {"length": 4, "0": 0.0025, "1": 0.005, "2": 0.0075, "3": 0.01}}
    json/result/history/1/source: "Taipei Times, 2020-05-13; Insurance Bureau bulletins, 2020-12-09 and 2022-03-21; fintechgo.com.tw, October 2021, from the Central News Agency"
    json/result/history/2/published: {"ppp_6_plus": {"length": 4, "0": 0.01, "1": 0.0125, "2": 0.015, "3": 0.0175}, "ppp_4_to_5": {"length": 4, "0": 0.0075, "1": 0.01, "2": 0.0125, "3": 0.015}, "ppp_up_to_3": {"length": 4, "0": 0.0025, "1": 0.005, "2": 0.0075, "3": 0.01}}
    json/result/history/2/source: "Taipei Times, 2020-05-13; Insurance Bureau bulletins, 2020-12-09 and 2022-03-21; fintechgo.com.tw, October 2021, from the Central News Agency"
    json/result/history/3/published: {"ppp_6_plus": {"length": 4, "0": 0.015, "1": 0.0175, "2": 0.02, "3": 0.0225}, "ppp_4_to_5": {"length": 4, "0": 0.0125, "1": 0.015, "2": 0.0175, "3": 0.02}, "ppp_up_to_3": {"length": 4, "0": 0.0075, "1": 0.01, "2": 0.0125, "3": 0.015}}
    json/result/history/3/source: "The Financial Supervisory Commission's release, in 現代保險, 2023-12-01; 工商時報, 2023-11-29, as reposted"
    json/result/history/4/published: {"ppp_6_plus": {"length": 4, "0": 0.0225, "1": 0.0225, "2": 0.025, "3": 0.025}, "ppp_4_to_5": {"length": 4, "0": 0.02, "1": 0.02, "2": 0.0225, "3": 0.0225}, "ppp_up_to_3": {"length": 4, "0": 0.015, "1": 0.015, "2": 0.0175, "3": 0.0175}}
    json/result/history/4/source: "工商時報, 2023-11-29, as reposted; a press report of late 2024, of a preliminary decision to hold the rates for 2025"
    csv/result/rows/total/published: 1.11
    csv/result/rows/0/published: 0.015
    csv/result/rows/0/differs: "true"
    csv/result/rows/1/published: 0.0175
    csv/result/rows/1/differs: "true"
    csv/result/rows/28/published: 0.0075
    csv/result/rows/28/differs: "true"
    csv/result/rows/56/published: 0.015
    csv/result/rows/56/differs: "true"

- command: ratecli reserve specs/increasing_whole_life_usd.yaml --age 35 --sex male --ppp to_65 --explain
  reason: >-
    Reduced paid-up is now bought at the paid-up policy's own value. That differs from the basic policy's benefits
    scaled, since this death benefit rests on premiums and the policy value.
  now:
    json/result/cells/0/years/total/paid_up: 155056.52467439248
    json/result/cells/0/years/1/paid_up: 374.11528253683963
    json/result/cells/0/years/25/paid_up: 8956.356977527406
    csv/result/rows/total/paid_up: 155056.52467439248
    csv/result/rows/1/paid_up: 374.11528253683963
    csv/result/rows/25/paid_up: 8956.356977527406

- command: ratecli surplus specs/whole_life_usd.yaml --age 35 --sex male --ppp 20 --actual sample_data/actual_experience.csv --share 70%
  reason: >-
    The first-year allowance is relief in the reserve and no gain, so it is no longer shared. Only the first year's
    dividend changes.
  now:
    json/result/years/total/dividend: 855.235434997561
    json/result/years/0/dividend: 49.72318957235036
    csv/result/rows/total/dividend: 855.235434997561
    csv/result/rows/0/dividend: 49.72318957235036

- command: ratecli surplus specs/endowment_twd.yaml specs/interest_sensitive_whole_life_twd.yaml --policies sample_data/policies.csv --as-of 2026-11-30 --earned-rate 3% --share interest=70% --share expense=50% --base premium --per-policy dividends.csv
  reason: >-
    These policies are in their first year, and all their expense gain is the first-year allowance, which is no longer
    shared. Each pool is now 70% of the interest gain alone, which is 128,986 and 1,078,967.
  now:
    files/dividends.csv/rows/total/dividend: 845567.0
    files/dividends.csv/rows/0/dividend: 117.0
    files/dividends.csv/rows/1/dividend: 473.0
    files/dividends.csv/rows/367/dividend: 427.0
    files/dividends.csv/rows/1100/dividend: 1940.0
    json/result/products/0/pool: 90290.0
    json/result/products/0/paid: 90290.0
    json/result/products/1/pool: 755277.0
    json/result/products/1/paid: 755277.0
    csv/result/rows/0/pool: 90290.0
    csv/result/rows/0/paid: 90290.0
    csv/result/rows/1/pool: 755277.0
    csv/result/rows/1/paid: 755277.0

- command: ratecli surplus specs/whole_life_usd.yaml --age 35 --sex male --ppp 20 --actual sample_data/actual_experience.csv --share 70%
  reason: The allowance that was withheld is released as it is won back.
  now:
    json/result/years/total/dividend: 1994.0204351903171
    json/result/years/1/dividend: 162.82939382845447
    csv/result/rows/total/dividend: 1994.0204351903171
    csv/result/rows/1/dividend: 162.82939382845447
