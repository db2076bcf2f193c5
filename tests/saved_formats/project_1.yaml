# Made up.
format: 1
products: [spec_1.yaml]
editions: [edition_1.y*ml]
tables:
  OWN: tables\own.csv
  PER_MILLE: {file: tables/per_mille.csv, units: permille}
  BY_SEX: {male: tables/men.csv, female: {file: tables/per_mille.csv, units: permille}}
fx: {USD: 32.1, RMB: 4.4}
policies:
  file: extract.csv
  encoding: cp950
  sheet: Policies
  date_order: dmy
  decimal: comma
  units: percent
  columns: {policy_id: POLNO}
  codes: {lapse: [L, S], male: 1}
