"""One projection over (cell, year) arrays, with premiums, values and durations on top."""
