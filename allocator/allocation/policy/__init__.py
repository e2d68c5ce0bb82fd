"""A distributor's own table of which LLFC it gives when: reading, applying, checking and drafting it."""
