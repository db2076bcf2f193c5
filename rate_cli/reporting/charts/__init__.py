"""Charts, drawn with matplotlib and no display."""
