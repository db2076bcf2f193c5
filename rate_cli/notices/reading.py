"""Warnings about reading a table."""

from rate_cli.notices.kind import Kind

KINDS: dict[str, Kind] = {}
