"""Consumption as people hold it: half hours in a long table, a row a day, a D0036 flow, or totals by band."""
