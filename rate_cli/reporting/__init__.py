"""Results as a screen, JSON, CSV, a workbook, a page or a chart."""
