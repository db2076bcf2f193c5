"""The lapse review as a section of the actuarial memorandum: a workbook, and a page to print."""
