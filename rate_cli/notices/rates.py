"""Warnings about editions, the formula and market data."""

from rate_cli.notices.kind import Kind

KINDS: dict[str, Kind] = {}
