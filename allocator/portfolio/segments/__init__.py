"""One file's rows as typed columns, a segment at a time."""
