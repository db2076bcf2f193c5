# Reported rates: the regulator's own table was not obtained. `stated` marks those that a source gives outright.
# Lists follow the duration buckets: D <= 6, 6 < D <= 10, 10 < D < 20, D >= 20.
format: 1
year: 2019
source: Taipei Times, 2019-11-20
# The limit was 0.25% in 2018, and when the 0.50% tier began is not known.
uplift: {short_term: 0.25%, other: 0.25%}
currencies:
  TWD:
    reported:
      ppp_6_plus: [1.25%, 1.50%, 1.75%, 2.00%]
    stated: [false, false, false, false]
    note: &note The rates not stated are those of the first half of 2020, before its cut of 0.25%. The deductions for shorter payment periods are assumed to be today's.
  USD:
    reported:
      ppp_6_plus: [1.75%, 2.00%, 2.25%, 2.50%]
    stated: [true, false, false, true]
    note: *note
