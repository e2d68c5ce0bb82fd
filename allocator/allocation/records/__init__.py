"""Allocations and judgements as the audit trail keeps them."""
