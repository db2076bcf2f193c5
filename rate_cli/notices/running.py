"""Warnings about options and outputs."""

from rate_cli.notices.kind import Kind

KINDS: dict[str, Kind] = {}
