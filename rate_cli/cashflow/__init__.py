"""The cash-flow test: a fund of policies and assets, projected on many scenarios."""
