"""Findings in words, in English and Traditional Chinese."""
