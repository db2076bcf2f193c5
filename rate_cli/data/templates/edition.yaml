# An edition: one year's published table, for --edition.
# The figures below are made up. Replace each with the regulator's, and add the currencies that you need.
# Lists follow the duration buckets: D <= 6, 6 < D <= 10, 10 < D < 20, D >= 20.
format: 1
year: 2026
# Optional. The first issue date, for a table that covers only part of its year.
# from: 2026-07-01
# Optional. The most that specified protection adds: for term cover of 30 years or less, and for the rest.
# uplift: {short_term: 0.50%, other: 0.25%}
source: Made-up example; put the regulator's notice here
currencies:
  USD:
    published:
      ppp_6_plus: [2.25%, 2.50%, 2.75%, 2.75%]
      # Optional. The lower rows follow from the first; if given, they are checked against it.
      ppp_4_to_5: [2.00%, 2.25%, 2.50%, 2.50%]
    # Optional. With these, `ratecli table` also shows the formula's result.
    inputs: {gb5: 4.00%, gb7: 4.15%, gb10: 4.30%, gb20: 4.60%, spread: 0.30%, x: 4.60%, b: 2.10%, cpi: 2.55%}
    alpha: [0%, 0%, 0%, 0%]
    cap: [3.75%, 3.75%, 3.75%, 3.50%]
