"""Reads the "Schedule of charges and other tables" workbooks that distributors publish."""
