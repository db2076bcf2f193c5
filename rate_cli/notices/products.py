"""Warnings about a spec, its tables and its pricing."""

from rate_cli.notices.kind import Kind

KINDS: dict[str, Kind] = {}
