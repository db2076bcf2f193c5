# A made-up company, for `ratecli review`. It describes no real insurer or person.
format: 1
products: [specs/*.yaml]
fx: {USD: 31.5}
policies: {file: policies.csv}
