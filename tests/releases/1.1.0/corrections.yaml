# Every saved value of release 1.1.0 that is now different, with its reason and its new value.

- command: ratecli review --project sample_data/company/ratecli.yaml --as-of 2026-11-30 --output review.html
  reason: >-
    Policy and cash values leave out premiums not yet paid, a conversion keeps those of its year, and a fully paid
    policy persists.
  now: &book0
    json/result/cohorts/total/reserve: 996842185.5669838
    json/result/cohorts/total/extra_reserve: 5323192.079716704
    json/result/cohorts/total/paid_up: 40.0
    json/result/cohorts/total/sum_assured: 2351048563.5453424
    json/result/cohorts/total/policy_value: 906158130.9608475
    json/result/cohorts/total/cash_value: 751325954.7354323
    json/result/cohorts/total/d3: 575.5457713293061
    json/result/cohorts/0/policy_value: 616125.6607063984
    json/result/cohorts/1/policy_value: 802598.2706574954
    json/result/cohorts/23/policy_value: 8006546.152774976
    json/result/cohorts/23/cash_value: 6633995.383727839
    json/result/cohorts/46/policy_value: 751560.7956055116
    json/result/cohorts/46/cash_value: 618743.944194002
    json/result/cohorts/69/policy_value: 1487044.8388577981
    json/result/cohorts/69/cash_value: 1286293.7856119955
    json/result/persistency/total/count_persistency: 213.7030795173961
    json/result/persistency/total/premium_persistency: 214.38524138257887
    json/result/persistency/total/persisted: 13579.0
    json/result/dv/total/actual: 428.088320899975
    json/result/dv/total/dv: 19.266188748572624
    json/result/d3/total/d3: 575.5457713293061
    json/result/d3/total/multiple: 33.413717297544835
    json/result/d3/total/lapse_rates rate: 51.15186648734248
    json/result/totals/0/paid_up: 28
    json/result/totals/0/sum_assured: 2290052620.451144
    json/result/totals/0/reserve: 980548976.963025
    json/result/totals/0/extra_reserve: 5323192.079716704
    json/result/totals/0/policy_value: 892646431.2941293
    json/result/totals/0/cash_value: 739433623.8779023
    json/result/totals/1/sum_assured: 60995943.0941987
    json/result/totals/1/reserve: 16293208.603959145
    json/result/totals/1/policy_value: 13511699.66671799
    json/result/totals/1/cash_value: 11892330.857529534
    json/result/twd_total/paid_up: 40
    json/result/twd_total/sum_assured: 4211424827.918403
    json/result/twd_total/reserve: 1493785047.9877381
    json/result/twd_total/extra_reserve: 5323192.079716704
    json/result/twd_total/policy_value: 1318264970.7957458
    json/result/twd_total/cash_value: 1114042045.8900826
    json/result/top_ups/0/extra_reserve: 5323192.079716704
    csv/result/rows/total/reserve: 996842185.5669838
    csv/result/rows/total/extra_reserve: 5323192.079716704
    csv/result/rows/total/paid_up: 40.0
    csv/result/rows/total/sum_assured: 2351048563.5453424
    csv/result/rows/total/policy_value: 906158130.9608475
    csv/result/rows/total/cash_value: 751325954.7354323
    csv/result/rows/total/d3: 575.5457713293061
    csv/result/rows/0/policy_value: 616125.6607063984
    csv/result/rows/1/policy_value: 802598.2706574954
    csv/result/rows/23/policy_value: 8006546.152774976
    csv/result/rows/23/cash_value: 6633995.383727839
    csv/result/rows/46/policy_value: 751560.7956055116
    csv/result/rows/46/cash_value: 618743.944194002
    csv/result/rows/69/policy_value: 1487044.8388577981
    csv/result/rows/69/cash_value: 1286293.7856119955

- command: ratecli review --project sample_data/extract/ratecli.yaml --as-of 115/11/30
  reason: >-
    Policy and cash values leave out premiums not yet paid, a conversion keeps those of its year, and a fully paid
    policy persists.
  now: *book0

- command: ratecli review --project sample_data/extract/ratecli.yaml --as-of 115/11/30 --later-lapses filed
  reason: >-
    Policy and cash values leave out premiums not yet paid, a conversion keeps those of its year, and a fully paid
    policy persists.
  now:
    json/result/cohorts/total/reserve: 996842185.5669838
    json/result/cohorts/total/paid_up: 40.0
    json/result/cohorts/total/sum_assured: 2351048563.5453424
    json/result/cohorts/total/policy_value: 906158130.9608475
    json/result/cohorts/total/cash_value: 751325954.7354323
    json/result/cohorts/total/d3: 605.2287036068212
    json/result/cohorts/0/policy_value: 616125.6607063984
    json/result/cohorts/1/policy_value: 802598.2706574954
    json/result/cohorts/23/policy_value: 8006546.152774976
    json/result/cohorts/23/cash_value: 6633995.383727839
    json/result/cohorts/46/policy_value: 751560.7956055116
    json/result/cohorts/46/cash_value: 618743.944194002
    json/result/cohorts/69/policy_value: 1487044.8388577981
    json/result/cohorts/69/cash_value: 1286293.7856119955
    json/result/persistency/total/count_persistency: 213.7030795173961
    json/result/persistency/total/premium_persistency: 214.38524138257887
    json/result/persistency/total/persisted: 13579.0
    json/result/dv/total/actual: 428.088320899975
    json/result/dv/total/dv: 19.266188748572624
    json/result/d3/total/d3: 605.2287036068212
    json/result/d3/total/lapse_rates rate: 36.899849784360235
    json/result/totals/0/paid_up: 28
    json/result/totals/0/sum_assured: 2290052620.451144
    json/result/totals/0/reserve: 980548976.963025
    json/result/totals/0/policy_value: 892646431.2941293
    json/result/totals/0/cash_value: 739433623.8779023
    json/result/totals/1/sum_assured: 60995943.0941987
    json/result/totals/1/reserve: 16293208.603959145
    json/result/totals/1/policy_value: 13511699.66671799
    json/result/totals/1/cash_value: 11892330.857529534
    json/result/twd_total/paid_up: 40
    json/result/twd_total/sum_assured: 4211424827.918403
    json/result/twd_total/reserve: 1493785047.9877381
    json/result/twd_total/policy_value: 1318264970.7957458
    json/result/twd_total/cash_value: 1114042045.8900826
    csv/result/rows/total/reserve: 996842185.5669838
    csv/result/rows/total/paid_up: 40.0
    csv/result/rows/total/sum_assured: 2351048563.5453424
    csv/result/rows/total/policy_value: 906158130.9608475
    csv/result/rows/total/cash_value: 751325954.7354323
    csv/result/rows/total/d3: 605.2287036068212
    csv/result/rows/0/policy_value: 616125.6607063984
    csv/result/rows/1/policy_value: 802598.2706574954
    csv/result/rows/23/policy_value: 8006546.152774976
    csv/result/rows/23/cash_value: 6633995.383727839
    csv/result/rows/46/policy_value: 751560.7956055116
    csv/result/rows/46/cash_value: 618743.944194002
    csv/result/rows/69/policy_value: 1487044.8388577981
    csv/result/rows/69/cash_value: 1286293.7856119955

- command: "ratecli review --project sample_data/extract/ratecli.yaml --as-of 115/11/30 --output review.xlsx --per-policy reserves.csv --check  # exits 1"
  reason: >-
    Policy and cash values leave out premiums not yet paid, a conversion keeps those of its year, and a fully paid
    policy persists.
  now:
    files/reserves.csv/rows/total/sum_assured: 2351048563.5453424
    files/reserves.csv/rows/total/reserve: 996842185.5669838
    files/reserves.csv/rows/total/extra_reserve: 5323192.079716704
    files/reserves.csv/rows/total/policy_value: 906158130.9608475
    files/reserves.csv/rows/total/cash_value: 751325954.7354323
    json/result/cohorts/total/reserve: 996842185.5669838
    json/result/cohorts/total/extra_reserve: 5323192.079716704
    json/result/cohorts/total/paid_up: 40.0
    json/result/cohorts/total/sum_assured: 2351048563.5453424
    json/result/cohorts/total/policy_value: 906158130.9608475
    json/result/cohorts/total/cash_value: 751325954.7354323
    json/result/cohorts/total/d3: 575.5457713293061
    json/result/cohorts/0/policy_value: 616125.6607063984
    json/result/cohorts/1/policy_value: 802598.2706574954
    json/result/cohorts/23/policy_value: 8006546.152774976
    json/result/cohorts/23/cash_value: 6633995.383727839
    json/result/cohorts/46/policy_value: 751560.7956055116
    json/result/cohorts/46/cash_value: 618743.944194002
    json/result/cohorts/69/policy_value: 1487044.8388577981
    json/result/cohorts/69/cash_value: 1286293.7856119955
    json/result/persistency/total/count_persistency: 213.7030795173961
    json/result/persistency/total/premium_persistency: 214.38524138257887
    json/result/persistency/total/persisted: 13579.0
    json/result/dv/total/actual: 428.088320899975
    json/result/dv/total/dv: 19.266188748572624
    json/result/d3/total/d3: 575.5457713293061
    json/result/d3/total/multiple: 33.413717297544835
    json/result/d3/total/lapse_rates rate: 51.15186648734248
    json/result/totals/0/paid_up: 28
    json/result/totals/0/sum_assured: 2290052620.451144
    json/result/totals/0/reserve: 980548976.963025
    json/result/totals/0/extra_reserve: 5323192.079716704
    json/result/totals/0/policy_value: 892646431.2941293
    json/result/totals/0/cash_value: 739433623.8779023
    json/result/totals/1/sum_assured: 60995943.0941987
    json/result/totals/1/reserve: 16293208.603959145
    json/result/totals/1/policy_value: 13511699.66671799
    json/result/totals/1/cash_value: 11892330.857529534
    json/result/twd_total/paid_up: 40
    json/result/twd_total/sum_assured: 4211424827.918403
    json/result/twd_total/reserve: 1493785047.9877381
    json/result/twd_total/extra_reserve: 5323192.079716704
    json/result/twd_total/policy_value: 1318264970.7957458
    json/result/twd_total/cash_value: 1114042045.8900826
    json/result/top_ups/0/extra_reserve: 5323192.079716704
    csv/result/rows/total/reserve: 996842185.5669838
    csv/result/rows/total/extra_reserve: 5323192.079716704
    csv/result/rows/total/paid_up: 40.0
    csv/result/rows/total/sum_assured: 2351048563.5453424
    csv/result/rows/total/policy_value: 906158130.9608475
    csv/result/rows/total/cash_value: 751325954.7354323
    csv/result/rows/total/d3: 575.5457713293061
    csv/result/rows/0/policy_value: 616125.6607063984
    csv/result/rows/1/policy_value: 802598.2706574954
    csv/result/rows/23/policy_value: 8006546.152774976
    csv/result/rows/23/cash_value: 6633995.383727839
    csv/result/rows/46/policy_value: 751560.7956055116
    csv/result/rows/46/cash_value: 618743.944194002
    csv/result/rows/69/policy_value: 1487044.8388577981
    csv/result/rows/69/cash_value: 1286293.7856119955

- command: ratecli value --project sample_data/company/ratecli.yaml --as-of 2026-11-30 --per-policy reserves.csv
  reason: >-
    Policy and cash values leave out premiums not yet paid, a conversion keeps those of its year, and a fully paid
    policy persists.
  now:
    files/reserves.csv/rows/total/sum_assured: 2351048563.5453424
    files/reserves.csv/rows/total/reserve: 996842185.5669838
    files/reserves.csv/rows/total/policy_value: 906158130.9608475
    files/reserves.csv/rows/total/cash_value: 751325954.7354323
    json/result/rows/total/sum_assured: 2351048563.5453424
    json/result/rows/total/reserve: 996842185.5669838
    json/result/rows/total/policy_value: 906158130.9608475
    json/result/rows/total/cash_value: 751325954.7354323
    json/result/rows/total/paid_up: 40.0
    json/result/rows/0/policy_value: 616125.6607063984
    json/result/rows/1/policy_value: 802598.2706574954
    json/result/rows/12/policy_value: 84479929.94557455
    json/result/rows/12/cash_value: 77144064.63618486
    json/result/rows/25/sum_assured: 7701045.992817439
    json/result/rows/25/reserve: 2657383.871405677
    json/result/rows/25/policy_value: 1803337.6083324156
    json/result/rows/25/cash_value: 1574008.71358168
    json/result/rows/37/policy_value: 3227899.9927186156
    json/result/rows/37/cash_value: 2792133.493701603
    json/result/products/0/policy_value: 3165252.9634891353
    json/result/products/1/paid_up: 13
    json/result/products/1/sum_assured: 1763428081.7839022
    json/result/products/1/reserve: 753725253.6313221
    json/result/products/1/policy_value: 652390172.7344961
    json/result/products/1/cash_value: 617362401.4016128
    json/result/products/3/sum_assured: 60995943.0941987
    json/result/products/3/reserve: 16293208.603959145
    json/result/products/3/policy_value: 13511699.66671799
    json/result/products/3/cash_value: 11892330.857529534
    json/result/products/4/sum_assured: 520069538.6672416
    json/result/products/4/reserve: 136866430.40353736
    json/result/products/4/policy_value: 130824378.12052077
    json/result/products/4/cash_value: 122071222.47628987
    json/result/totals/0/paid_up: 28
    json/result/totals/0/sum_assured: 2290052620.451144
    json/result/totals/0/reserve: 980548976.963025
    json/result/totals/0/policy_value: 892646431.2941293
    json/result/totals/0/cash_value: 739433623.8779023
    json/result/totals/1/sum_assured: 60995943.0941987
    json/result/totals/1/reserve: 16293208.603959145
    json/result/totals/1/policy_value: 13511699.66671799
    json/result/totals/1/cash_value: 11892330.857529534
    json/result/twd_total/paid_up: 40
    json/result/twd_total/sum_assured: 4211424827.918403
    json/result/twd_total/reserve: 1493785047.9877381
    json/result/twd_total/policy_value: 1318264970.7957458
    json/result/twd_total/cash_value: 1114042045.8900826
    csv/result/rows/total/sum_assured: 2351048563.5453424
    csv/result/rows/total/reserve: 996842185.5669838
    csv/result/rows/total/policy_value: 906158130.9608475
    csv/result/rows/total/cash_value: 751325954.7354323
    csv/result/rows/total/paid_up: 40.0
    csv/result/rows/0/policy_value: 616125.6607063984
    csv/result/rows/1/policy_value: 802598.2706574954
    csv/result/rows/12/policy_value: 84479929.94557455
    csv/result/rows/12/cash_value: 77144064.63618486
    csv/result/rows/25/sum_assured: 7701045.992817439
    csv/result/rows/25/reserve: 2657383.871405677
    csv/result/rows/25/policy_value: 1803337.6083324156
    csv/result/rows/25/cash_value: 1574008.71358168
    csv/result/rows/37/policy_value: 3227899.9927186156
    csv/result/rows/37/cash_value: 2792133.493701603

- command: ratecli value --project sample_data/company/ratecli.yaml --as-of 2026-11-30
  reason: >-
    Policy and cash values leave out premiums not yet paid, a conversion keeps those of its year, and a fully paid
    policy persists.
  now:
    json/result/rows/total/sum_assured: 2351048563.5453424
    json/result/rows/total/reserve: 996842185.5669838
    json/result/rows/total/policy_value: 906158130.9608475
    json/result/rows/total/cash_value: 751325954.7354323
    json/result/rows/total/paid_up: 40.0
    json/result/rows/0/policy_value: 616125.6607063984
    json/result/rows/1/policy_value: 802598.2706574954
    json/result/rows/12/policy_value: 84479929.94557455
    json/result/rows/12/cash_value: 77144064.63618486
    json/result/rows/25/sum_assured: 7701045.992817439
    json/result/rows/25/reserve: 2657383.871405677
    json/result/rows/25/policy_value: 1803337.6083324156
    json/result/rows/25/cash_value: 1574008.71358168
    json/result/rows/37/policy_value: 3227899.9927186156
    json/result/rows/37/cash_value: 2792133.493701603
    json/result/products/0/policy_value: 3165252.9634891353
    json/result/products/1/paid_up: 13
    json/result/products/1/sum_assured: 1763428081.7839022
    json/result/products/1/reserve: 753725253.6313221
    json/result/products/1/policy_value: 652390172.7344961
    json/result/products/1/cash_value: 617362401.4016128
    json/result/products/3/sum_assured: 60995943.0941987
    json/result/products/3/reserve: 16293208.603959145
    json/result/products/3/policy_value: 13511699.66671799
    json/result/products/3/cash_value: 11892330.857529534
    json/result/products/4/sum_assured: 520069538.6672416
    json/result/products/4/reserve: 136866430.40353736
    json/result/products/4/policy_value: 130824378.12052077
    json/result/products/4/cash_value: 122071222.47628987
    json/result/totals/0/paid_up: 28
    json/result/totals/0/sum_assured: 2290052620.451144
    json/result/totals/0/reserve: 980548976.963025
    json/result/totals/0/policy_value: 892646431.2941293
    json/result/totals/0/cash_value: 739433623.8779023
    json/result/totals/1/sum_assured: 60995943.0941987
    json/result/totals/1/reserve: 16293208.603959145
    json/result/totals/1/policy_value: 13511699.66671799
    json/result/totals/1/cash_value: 11892330.857529534
    json/result/twd_total/paid_up: 40
    json/result/twd_total/sum_assured: 4211424827.918403
    json/result/twd_total/reserve: 1493785047.9877381
    json/result/twd_total/policy_value: 1318264970.7957458
    json/result/twd_total/cash_value: 1114042045.8900826
    csv/result/rows/total/sum_assured: 2351048563.5453424
    csv/result/rows/total/reserve: 996842185.5669838
    csv/result/rows/total/policy_value: 906158130.9608475
    csv/result/rows/total/cash_value: 751325954.7354323
    csv/result/rows/total/paid_up: 40.0
    csv/result/rows/0/policy_value: 616125.6607063984
    csv/result/rows/1/policy_value: 802598.2706574954
    csv/result/rows/12/policy_value: 84479929.94557455
    csv/result/rows/12/cash_value: 77144064.63618486
    csv/result/rows/25/sum_assured: 7701045.992817439
    csv/result/rows/25/reserve: 2657383.871405677
    csv/result/rows/25/policy_value: 1803337.6083324156
    csv/result/rows/25/cash_value: 1574008.71358168
    csv/result/rows/37/policy_value: 3227899.9927186156
    csv/result/rows/37/cash_value: 2792133.493701603

- command: ratecli check specs/endowment_twd.yaml specs/participating_whole_life_usd.yaml --check
  reason: A dividend scale that buys additions warns until the spec says whether they earn it.
  now:
    json/result/specs/1/warnings/length: 1
    csv/result/rows/1/warnings: "specs/participating_whole_life_usd.yaml, line 27, bonus: it is not said whether additions earn the dividend scale too, and they are taken to. Over a long term that can double the values. Add `on_additions: true` or `false`, as the contract has it."

- command: ratecli surplus specs/whole_life_usd.yaml --age 35 --sex male --ppp 20 --actual sample_data/actual_experience.csv --share 70%
  reason: The allowance that was withheld is released as it is won back.
  now:
    json/result/years/total/dividend: 2785.265106629817
    json/result/years/total/allowance: 3652.169853796979
    json/result/years/1/allowance: -110.58437847435242
    csv/result/rows/total/dividend: 2785.265106629817
    csv/result/rows/total/allowance: 3652.169853796979
    csv/result/rows/1/allowance: -110.58437847435242
