# The first issue date to which each reserve table and modification method applies.
tables:
  source: Study notes and press reports; the regulator's own notices were not seen
  from: {TSO1989: 1989-06-01, TSO2002: 2004-01-01, TSO2011: 2012-07-01, TSO2021: 2021-07-01}
methods:
  source: Article 12 of 保險業各種準備金提存辦法, as it stood until 2025
  from: {endowment_25: 1999-01-01, whole_life_20: 2006-01-01}
