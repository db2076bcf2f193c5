"""Warnings about the profit test and surplus."""

from rate_cli.notices.kind import Kind

KINDS: dict[str, Kind] = {}
