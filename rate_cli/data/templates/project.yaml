# A project file: what you would otherwise repeat in every command.
# Save it as ratecli.yaml in the working folder, and uncomment what you need. The names and figures below are made up.
# Paths are relative to this file, and may use * and ?. An option overrides what is here.
format: 1

# The specs to use when a command names none.
# products: [specs/*.yaml]

# Published tables of other years, as for --edition.
# editions: [editions/*.yaml]

# Your mortality tables, so that a spec can say {table: TSO2021}. A copy of that name is checked against published rates.
# tables:
#   TSO2021: tables/tso2021.csv
#   OWN: {male: tables/men.csv, female: {file: tables/women.csv, units: permille}}

# TWD per unit, as for --fx.
# fx: {USD: 32.1}

# The policy file to use when a command names none, and how to read any policy file.
# The other keys are sheet, date_order, decimal and units. Under columns, `additions: none` says that there are no
# additions, and `annual_premium: none` asks for a review by count only.
# policies:
#   file: extract.csv
#   encoding: cp950
#   columns: {policy_id: POLNO}
#   codes: {lapse: [L, S]}
#   complete: true    # it has lost no ended policy
