"""Each result as a screen, JSON and CSV."""
