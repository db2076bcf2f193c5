"""One description of each result."""
