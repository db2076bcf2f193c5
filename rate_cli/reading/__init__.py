"""The one way in for users' files: encodings, layouts, numbers, dates and publishers."""
