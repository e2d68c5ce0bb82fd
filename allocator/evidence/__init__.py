"""What the audit trail can prove: finding, showing, replaying and exporting decisions."""
