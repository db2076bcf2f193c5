"""Tables laid out for print, with keys across and in blocks."""
