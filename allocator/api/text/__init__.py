"""Answers set out as lines of plain text. A front end escapes, wraps and colours them."""
