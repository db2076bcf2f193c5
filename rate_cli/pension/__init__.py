"""Labor pension annuity policy values, before and after the pension starts."""
