"""Warnings about fitted models, simulation and pensions."""

from rate_cli.notices.kind import Kind

KINDS: dict[str, Kind] = {}
