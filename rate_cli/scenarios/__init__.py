"""Economic and lapse models, and their effect on premiums and reserves."""
