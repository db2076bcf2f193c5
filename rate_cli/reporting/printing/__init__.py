"""The machinery that puts a result on a screen or in a file."""
