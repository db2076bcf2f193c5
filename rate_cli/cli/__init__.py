"""The command line: what commands share here, and each of them in `commands`."""
