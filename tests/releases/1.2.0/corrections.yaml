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
  now: &id003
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
- command: ratecli duration product.yaml
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now: &id002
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
- command: ratecli simulate specs/deferred_annuity_aud.yaml --age 35 --sex male --ppp 10 --centre
  reason: The bundled model's covariance is fitted to the thesis's mean interest rates.
  now:
    json/result/scenarios/3/premium: 7624.356753221277
    json/result/scenarios/3/step: -1609.7483700850398
    json/result/scenarios/3/se: 62.48667633211256
    json/result/scenarios/4/premium: 7623.179522885085
    json/result/scenarios/4/step: -1.177230336192224
    json/result/scenarios/4/se: 62.848821121889834
    json/result/scenarios/5/premium: 12557.16145725135
    json/result/scenarios/5/step: 4933.981934366265
    json/result/scenarios/5/se: 76.40123914510785
    json/result/scenarios/5/mean: 12557.16145725135
    json/result/scenarios/5/sd: 7640.123914510786
    json/result/scenarios/5/median: 11424.618785659171
    json/result/scenarios/5/minimum: 1252.2075970346395
    json/result/scenarios/5/skewness: 0.18179538756942398
    json/result/scenarios/5/kurtosis: 1.526560861463712
    json/result/scenarios/6/premium: 12556.98262159011
    json/result/scenarios/6/step: -0.17883566123964556
    json/result/scenarios/6/se: 76.55379794799879
    json/result/scenarios/6/mean: 12556.98262159011
    json/result/scenarios/6/sd: 7655.379794799878
    json/result/scenarios/6/median: 11411.558022527073
    json/result/scenarios/6/minimum: 890.7318019490916
    json/result/scenarios/6/skewness: 0.19016704467114928
    json/result/scenarios/6/kurtosis: 1.5461843171355523
    json/result/interest/total/mean: 3.9078443259795335
    json/result/interest/total/sd: 5.130985547124157
    json/result/interest/total/se: 0.051309855471241575
    json/result/interest/total/p25: 0.013154794403203024
    json/result/interest/total/median: 1.2685301151855237
    json/result/interest/total/p75: 6.7355909032364565
    json/result/interest/total/p95: 14.499416680958412
    json/result/interest/total/maximum: 33.18241246495092
    json/result/interest/total/skewness: 102.90939681115152
    json/result/interest/total/kurtosis: 336.4240446517648
    json/result/interest/total/at_floor: 31.8542
    json/result/interest/0/mean: 0.011873905582794293
    json/result/interest/0/sd: 0.009196863240272647
    json/result/interest/0/se: 9.196863240272647e-05
    json/result/interest/0/p25: 0.0039042751562568556
    json/result/interest/0/median: 0.01128123521172313
    json/result/interest/0/p75: 0.018100350018101598
    json/result/interest/0/p95: 0.028215567307393694
    json/result/interest/0/maximum: 0.05626520575345397
    json/result/interest/0/skewness: 0.5337259776850881
    json/result/interest/0/kurtosis: 2.721409099569134
    json/result/interest/0/at_floor: 0.144
    json/result/interest/1/mean: 0.0188217885795883
    json/result/interest/1/sd: 0.015082106129584239
    json/result/interest/1/se: 0.00015082106129584238
    json/result/interest/1/p25: 0.005474930452986358
    json/result/interest/1/median: 0.017448102640735597
    json/result/interest/1/p75: 0.029084388936580028
    json/result/interest/1/p95: 0.04593453012988516
    json/result/interest/1/maximum: 0.08546997553999226
    json/result/interest/1/skewness: 0.5816977885445724
    json/result/interest/1/kurtosis: 2.7589723380723603
    json/result/interest/1/at_floor: 0.1596
    json/result/interest/25/mean: 0.0460999710227594
    json/result/interest/25/sd: 0.05970773235403675
    json/result/interest/25/se: 0.0005970773235403675
    json/result/interest/25/median: 0.017368320461604927
    json/result/interest/25/p75: 0.08090340500542245
    json/result/interest/25/p95: 0.16975637150763648
    json/result/interest/25/maximum: 0.3345630309068297
    json/result/interest/25/skewness: 1.354085692089299
    json/result/interest/25/kurtosis: 4.309161593688247
    json/result/interest/25/at_floor: 0.4287
    json/result/interest/50/mean: 0.06058128802749462
    json/result/interest/50/sd: 0.08148888686536435
    json/result/interest/50/se: 0.0008148888686536434
    json/result/interest/50/median: 0.016702891999837682
    json/result/interest/50/p75: 0.10343906453998863
    json/result/interest/50/p95: 0.2306424384533592
    json/result/interest/50/maximum: 0.5209994739220025
    json/result/interest/50/skewness: 1.4539229796616397
    json/result/interest/50/kurtosis: 4.683880689213503
    json/result/interest/50/at_floor: 0.4461
    json/result/interest/75/mean: 0.07250193651576081
    json/result/interest/75/sd: 0.0984747934015905
    json/result/interest/75/se: 0.000984747934015905
    json/result/interest/75/median: 0.01750749601988648
    json/result/interest/75/p75: 0.12358330881008485
    json/result/interest/75/p95: 0.27517136430253997
    json/result/interest/75/maximum: 0.7078089451248786
    json/result/interest/75/skewness: 1.483127098035683
    json/result/interest/75/kurtosis: 4.858539352220949
    json/result/interest/75/at_floor: 0.4617
    json/result/reserves/total/reserve_e: 7037507.859098944
    json/result/reserves/total/reserve_f: 9528283.442314414
    json/result/reserves/total/shortfall_f: 2490775.583215471
    json/result/reserves/total/se_f: 43907.45488615649
    json/result/reserves/total/reserve_g: 9528533.060998613
    json/result/reserves/total/shortfall_g: 2491025.201899669
    json/result/reserves/total/se_g: 43934.003351767526
    json/result/reserves/0/reserve_f: 43744.956384617304
    json/result/reserves/0/shortfall_f: 43744.956384617304
    json/result/reserves/0/se_f: 658.6802790146592
    json/result/reserves/0/reserve_g: 43845.68601836707
    json/result/reserves/0/shortfall_g: 43845.68601836707
    json/result/reserves/0/se_g: 663.3898883079335
    json/result/reserves/1/reserve_e: 7675.232231475769
    json/result/reserves/1/reserve_f: 52716.42868422041
    json/result/reserves/1/shortfall_f: 45041.19645274464
    json/result/reserves/1/se_f: 678.6553400895475
    json/result/reserves/1/reserve_g: 52783.06391238279
    json/result/reserves/1/shortfall_g: 45107.831680907024
    json/result/reserves/1/se_g: 682.6524034154428
    json/result/reserves/25/reserve_e: 137519.69131921654
    json/result/reserves/25/reserve_f: 194742.78996933516
    json/result/reserves/25/shortfall_f: 57223.09865011863
    json/result/reserves/25/se_f: 980.8001153869641
    json/result/reserves/25/reserve_g: 194742.78996933516
    json/result/reserves/25/shortfall_g: 57223.09865011863
    json/result/reserves/25/se_g: 980.8001153869641
    json/result/reserves/50/reserve_e: 101135.85960373156
    json/result/reserves/50/reserve_f: 118088.27291844811
    json/result/reserves/50/shortfall_f: 16952.413314716556
    json/result/reserves/50/se_f: 383.36001653425666
    json/result/reserves/50/reserve_g: 118088.27291844811
    json/result/reserves/50/shortfall_g: 16952.413314716556
    json/result/reserves/50/se_g: 383.36001653425666
    csv/result/rows/scenarios premium/3/value: 7624.356753221277
    csv/result/rows/scenarios premium/4/value: 7623.179522885085
    csv/result/rows/scenarios premium/5/value: 12557.16145725135
    csv/result/rows/scenarios premium/6/value: 12556.98262159011
    csv/result/rows/scenarios se/3/value: 62.48667633211256
    csv/result/rows/scenarios se/4/value: 62.848821121889834
    csv/result/rows/scenarios se/5/value: 76.40123914510785
    csv/result/rows/scenarios se/6/value: 76.55379794799879
    csv/result/rows/scenarios step/2/value: -1609.7483700850398
    csv/result/rows/scenarios step/3/value: -1.177230336192224
    csv/result/rows/scenarios step/4/value: 4933.981934366265
    csv/result/rows/scenarios step/5/value: -0.17883566123964556
    csv/result/rows/scenarios mean/0/value: 12557.16145725135
    csv/result/rows/scenarios mean/1/value: 12556.98262159011
    csv/result/rows/scenarios sd/0/value: 7640.123914510786
    csv/result/rows/scenarios sd/1/value: 7655.379794799878
    csv/result/rows/scenarios median/0/value: 11424.618785659171
    csv/result/rows/scenarios median/1/value: 11411.558022527073
    csv/result/rows/scenarios minimum/0/value: 1252.2075970346395
    csv/result/rows/scenarios minimum/1/value: 890.7318019490916
    csv/result/rows/scenarios skewness/0/value: 0.18179538756942398
    csv/result/rows/scenarios skewness/1/value: 0.19016704467114928
    csv/result/rows/scenarios kurtosis/0/value: 1.526560861463712
    csv/result/rows/scenarios kurtosis/1/value: 1.5461843171355523
    csv/result/rows/interest mean/total/value: 3.9078443259795335
    csv/result/rows/interest mean/0/value: 0.011873905582794293
    csv/result/rows/interest mean/1/value: 0.0188217885795883
    csv/result/rows/interest mean/25/value: 0.0460999710227594
    csv/result/rows/interest mean/50/value: 0.06058128802749462
    csv/result/rows/interest mean/75/value: 0.07250193651576081
    csv/result/rows/interest sd/total/value: 5.130985547124157
    csv/result/rows/interest sd/0/value: 0.009196863240272647
    csv/result/rows/interest sd/1/value: 0.015082106129584239
    csv/result/rows/interest sd/25/value: 0.05970773235403675
    csv/result/rows/interest sd/50/value: 0.08148888686536435
    csv/result/rows/interest sd/75/value: 0.0984747934015905
    csv/result/rows/interest se/total/value: 0.051309855471241575
    csv/result/rows/interest se/0/value: 9.196863240272647e-05
    csv/result/rows/interest se/1/value: 0.00015082106129584238
    csv/result/rows/interest se/25/value: 0.0005970773235403675
    csv/result/rows/interest se/50/value: 0.0008148888686536434
    csv/result/rows/interest se/75/value: 0.000984747934015905
    csv/result/rows/reserves reserve_e/total/value: 7037507.859098944
    csv/result/rows/reserves reserve_e/1/value: 7675.232231475769
    csv/result/rows/reserves reserve_e/25/value: 137519.69131921654
    csv/result/rows/reserves reserve_e/50/value: 101135.85960373156
    csv/result/rows/reserves reserve_f/total/value: 9528283.442314414
    csv/result/rows/reserves reserve_f/0/value: 43744.956384617304
    csv/result/rows/reserves reserve_f/1/value: 52716.42868422041
    csv/result/rows/reserves reserve_f/25/value: 194742.78996933516
    csv/result/rows/reserves reserve_f/50/value: 118088.27291844811
    csv/result/rows/reserves shortfall_f/total/value: 2490775.583215471
    csv/result/rows/reserves shortfall_f/0/value: 43744.956384617304
    csv/result/rows/reserves shortfall_f/1/value: 45041.19645274464
    csv/result/rows/reserves shortfall_f/25/value: 57223.09865011863
    csv/result/rows/reserves shortfall_f/50/value: 16952.413314716556
    csv/result/rows/reserves se_f/total/value: 43907.45488615649
    csv/result/rows/reserves se_f/0/value: 658.6802790146592
    csv/result/rows/reserves se_f/1/value: 678.6553400895475
    csv/result/rows/reserves se_f/25/value: 980.8001153869641
    csv/result/rows/reserves se_f/50/value: 383.36001653425666
    csv/result/rows/reserves reserve_g/total/value: 9528533.060998613
    csv/result/rows/reserves reserve_g/0/value: 43845.68601836707
    csv/result/rows/reserves reserve_g/1/value: 52783.06391238279
    csv/result/rows/reserves reserve_g/25/value: 194742.78996933516
    csv/result/rows/reserves reserve_g/50/value: 118088.27291844811
    csv/result/rows/reserves shortfall_g/total/value: 2491025.201899669
    csv/result/rows/reserves shortfall_g/0/value: 43845.68601836707
    csv/result/rows/reserves shortfall_g/1/value: 45107.831680907024
    csv/result/rows/reserves shortfall_g/25/value: 57223.09865011863
    csv/result/rows/reserves shortfall_g/50/value: 16952.413314716556
    csv/result/rows/reserves se_g/total/value: 43934.003351767526
    csv/result/rows/reserves se_g/0/value: 663.3898883079335
    csv/result/rows/reserves se_g/1/value: 682.6524034154428
    csv/result/rows/reserves se_g/25/value: 980.8001153869641
    csv/result/rows/reserves se_g/50/value: 383.36001653425666
    csv/result/rows/interest p25/total/value: 0.013154794403203024
    csv/result/rows/interest p25/0/value: 0.0039042751562568556
    csv/result/rows/interest p25/1/value: 0.005474930452986358
    csv/result/rows/interest median/total/value: 1.2685301151855237
    csv/result/rows/interest median/0/value: 0.01128123521172313
    csv/result/rows/interest median/1/value: 0.017448102640735597
    csv/result/rows/interest median/25/value: 0.017368320461604927
    csv/result/rows/interest median/50/value: 0.016702891999837682
    csv/result/rows/interest median/75/value: 0.01750749601988648
    csv/result/rows/interest p75/total/value: 6.7355909032364565
    csv/result/rows/interest p75/0/value: 0.018100350018101598
    csv/result/rows/interest p75/1/value: 0.029084388936580028
    csv/result/rows/interest p75/25/value: 0.08090340500542245
    csv/result/rows/interest p75/50/value: 0.10343906453998863
    csv/result/rows/interest p75/75/value: 0.12358330881008485
    csv/result/rows/interest p95/total/value: 14.499416680958412
    csv/result/rows/interest p95/0/value: 0.028215567307393694
    csv/result/rows/interest p95/1/value: 0.04593453012988516
    csv/result/rows/interest p95/25/value: 0.16975637150763648
    csv/result/rows/interest p95/50/value: 0.2306424384533592
    csv/result/rows/interest p95/75/value: 0.27517136430253997
    csv/result/rows/interest maximum/total/value: 33.18241246495092
    csv/result/rows/interest maximum/0/value: 0.05626520575345397
    csv/result/rows/interest maximum/1/value: 0.08546997553999226
    csv/result/rows/interest maximum/25/value: 0.3345630309068297
    csv/result/rows/interest maximum/50/value: 0.5209994739220025
    csv/result/rows/interest maximum/75/value: 0.7078089451248786
    csv/result/rows/interest skewness/total/value: 102.90939681115152
    csv/result/rows/interest skewness/0/value: 0.5337259776850881
    csv/result/rows/interest skewness/1/value: 0.5816977885445724
    csv/result/rows/interest skewness/25/value: 1.354085692089299
    csv/result/rows/interest skewness/50/value: 1.4539229796616397
    csv/result/rows/interest skewness/75/value: 1.483127098035683
    csv/result/rows/interest kurtosis/total/value: 336.4240446517648
    csv/result/rows/interest kurtosis/0/value: 2.721409099569134
    csv/result/rows/interest kurtosis/1/value: 2.7589723380723603
    csv/result/rows/interest kurtosis/25/value: 4.309161593688247
    csv/result/rows/interest kurtosis/50/value: 4.683880689213503
    csv/result/rows/interest kurtosis/75/value: 4.858539352220949
    csv/result/rows/interest at_floor/total/value: 31.8542
    csv/result/rows/interest at_floor/0/value: 0.144
    csv/result/rows/interest at_floor/1/value: 0.1596
    csv/result/rows/interest at_floor/25/value: 0.4287
    csv/result/rows/interest at_floor/50/value: 0.4461
    csv/result/rows/interest at_floor/75/value: 0.4617
- command: ratecli duration specs/whole_life_usd.yaml specs/level_term_eur.yaml
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now: *id002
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
  now: *id003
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
  now: *id003
- command: ratecli duration sample_data/new_product/product.yaml
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now:
    json/result/results/0/d: 43.73699426827815
    csv/result/rows/0/d: 43.73699426827815
- command: ratecli duration specs/whole_life_usd.yaml --output durations.xlsx
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now: *id002
- command: ratecli dv sample_data/experience.csv --product "specs/whole_life_*.yaml"
  reason: Level death cover meets the definition of specified protection, so the product is exempt.
  now: *id001
