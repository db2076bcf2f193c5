"""The filing pack: a workbook with live formulas, and a page to print."""
