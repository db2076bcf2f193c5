"""Warnings about durations, the filing rules, rate books and comparisons."""

from rate_cli.notices.kind import Kind

KINDS: dict[str, Kind] = {}
