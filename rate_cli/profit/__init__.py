"""The profit test, and the margin at issue."""
