"""The function behind each command: load the files, run the calculation, return a result."""
