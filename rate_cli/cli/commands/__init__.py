"""A file for each command: call, and show. Heavy imports happen inside the command."""
