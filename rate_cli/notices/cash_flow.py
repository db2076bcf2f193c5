"""Warnings about the cash-flow test."""

from rate_cli.notices.kind import Kind

KINDS: dict[str, Kind] = {}
