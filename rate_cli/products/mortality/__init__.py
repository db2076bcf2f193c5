"""Mortality tables: bundled, a project's, or from a file."""
