# Published rates of tables that are not bundled, by sex and age. A project's copy of that name is checked against them,
# to the digits given here.
TSO2021:
  source: Taipei Times, 2021-03-27
  male: {1: 0.000189, 25: 0.000496, 35: 0.000977}
  female: {1: 0.000145, 75: 0.0163}
