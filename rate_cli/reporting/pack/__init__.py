"""The workbooks with live formulas: the filing pack and the memorandum."""
