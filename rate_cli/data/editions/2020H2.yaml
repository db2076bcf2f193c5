# Reported rates: the regulator's own table was not obtained. `stated` marks those that a source gives outright.
# Lists follow the duration buckets: D <= 6, 6 < D <= 10, 10 < D < 20, D >= 20.
format: 1
year: 2020
from: 2020-07-01
source: Taipei Times, 2020-05-13; Insurance Bureau bulletins, 2020-12-09 and 2022-03-21; fintechgo.com.tw, October 2021, from the Central News Agency
# The limit was 0.25% in 2018, and when the 0.50% tier began is not known.
uplift: {short_term: 0.25%, other: 0.25%}
currencies:
  TWD:
    reported:
      ppp_6_plus: [0.75%, 1.00%, 1.25%, 1.50%]
    stated: [true, true, true, true]
    note: &note The deductions for shorter payment periods are assumed to be today's.
  USD:
    reported:
      ppp_6_plus: [1.00%, 1.25%, 1.50%, 1.75%]
    stated: [true, true, true, true]
    note: *note
