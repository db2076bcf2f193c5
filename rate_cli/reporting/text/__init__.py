"""Findings in words, which the screen and the filing pack share."""
