"""Surplus by source, and the dividends paid from it."""
