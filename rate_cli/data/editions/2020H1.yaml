# Reported rates: the regulator's own table was not obtained. `stated` marks those that a source gives outright.
# Lists follow the duration buckets: D <= 6, 6 < D <= 10, 10 < D < 20, D >= 20.
format: 1
year: 2020
from: 2020-01-01
source: Taipei Times, 2019-11-20 and 2020-05-13
# The limit was 0.25% in 2018, and when the 0.50% tier began is not known.
uplift: {short_term: 0.25%, other: 0.25%}
currencies:
  TWD:
    reported:
      ppp_6_plus: [1.00%, 1.25%, 1.50%, 1.75%]
    stated: [true, true, true, true]
    note: &note The rates not stated are those from 1 July 2020, before that day's cut. The deductions for shorter payment periods are assumed to be today's.
  USD:
    reported:
      ppp_6_plus: [1.50%, 1.75%, 2.00%, 2.25%]
    stated: [true, false, false, true]
    note: *note
