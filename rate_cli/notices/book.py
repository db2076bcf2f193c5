"""Warnings about policy records."""

from rate_cli.notices.kind import Kind

KINDS: dict[str, Kind] = {}
