"""Ways to put a described result on a screen or in a file. Nothing here knows of insurance."""
