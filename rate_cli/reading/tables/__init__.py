"""Text and workbooks as tables: encodings, layouts, headers, numbers and dates."""
