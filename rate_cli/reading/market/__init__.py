"""Dated series, as publishers and terminals export them."""
