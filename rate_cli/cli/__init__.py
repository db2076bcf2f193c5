"""A file per command: parse, call, print. Heavy imports happen inside the command."""
