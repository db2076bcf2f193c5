"""The lapse review: DV, the lapse rates for D3, and what a breach changes."""
