# Reported rates: the regulator's own table was not obtained. `stated` marks those that a source gives outright.
# Lists follow the duration buckets: D <= 6, 6 < D <= 10, 10 < D < 20, D >= 20.
format: 1
year: 2023
source: The Financial Supervisory Commission's release, in 現代保險, 2023-12-01; 工商時報, 2023-11-29, as reposted
# The limit was 0.25% in 2018, and when the 0.50% tier began is not known.
uplift: {short_term: 0.25%, other: 0.25%}
currencies:
  TWD:
    reported:
      ppp_6_plus: [1.00%, 1.25%, 1.50%, 1.75%]
    stated: [false, false, false, true]
    note: &note The rates not stated are those of 2024, before any rise announced for it. The deductions for shorter payment periods are assumed to be today's.
  USD:
    reported:
      ppp_6_plus: [1.50%, 1.75%, 2.00%, 2.25%]
    stated: [true, false, false, true]
    note: *note
  AUD:
    reported:
      ppp_6_plus: [2.00%, 2.25%, 2.50%, 2.75%]
    stated: [false, false, false, false]
    note: *note
  EUR:
    reported:
      ppp_6_plus: [0.25%, 0.50%, 0.75%, 1.00%]
    stated: [false, false, false, true]
    note: *note
  CNY:
    reported:
      ppp_6_plus: [1.00%, 1.25%, 1.50%, 1.75%]
    stated: [false, false, false, false]
    note: *note
