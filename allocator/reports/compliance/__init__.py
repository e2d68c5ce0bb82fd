"""The compliance report: a whole portfolio on one day, as a page and as a workbook."""
