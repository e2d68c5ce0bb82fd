"""A supplier's invoice, held against our bill."""
