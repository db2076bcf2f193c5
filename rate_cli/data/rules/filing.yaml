# Rules that a product must pass to be filed. `ratio` is a schedule, as in a spec.
# What a miss is called is in data/phrases, under `found_` and the rule's name.
corridor:
  from: 2020-07-01
  source: 人壽保險商品死亡給付對保單價值準備金之最低比率規範
  # The figures are from the life association's and press summaries, and match insurers' own tables.
  ratio: {by: age, 0-30: 190%, 31-40: 160%, 41-50: 140%, 51-60: 120%, 61-70: 110%, 71-90: 102%, 91+: 100%}
  kinds: [life, universal_life]
article_119:
  # The date from which the share has stood was not established, so this is the Act as in force in 2026.
  as_of: 2026
  source: 保險法第 119 條、第 135 條之 4 (Insurance Act, articles 119 and 135-4)
  ratio: 75%
  kinds: [life, universal_life, annuity, interest_sensitive_annuity]
