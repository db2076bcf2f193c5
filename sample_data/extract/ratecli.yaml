# A made-up company. It describes no real insurer or person.
format: 1
products: [../company/specs/*.yaml]
fx: {USD: 31.5}
policies:
  file: extract.csv
  encoding: cp950
  columns: {issue_date: 起保日, termination_date: 契況異動日}
  codes:
    active: 10
    paid_up: 21
    extended_term: 22
    lapse: 30
    surrender: 40
    death: 50
    cancelled: 90
    male: 1
    female: 2
