"""File formats. Each gives rows of text cells, or for YAML a tree of text."""
