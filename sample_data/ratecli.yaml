# A project for the made-up samples.
format: 1
products: [../specs/endowment_twd.yaml, ../specs/interest_sensitive_*.yaml]
policies: {file: policies.csv}
