"""Documents that are printed and forwarded: the compliance report and the case file."""
