"""The product spec, its formulas and schedules, and mortality tables."""
