"""Elexon's Market Domain Data: reading its tables, and what they say of a distributor's codes."""

from allocator.reference.mdd.combinations import Verdict
from allocator.reference.mdd.distributor import DistributorMdd, LlfcRecord
from allocator.reference.mdd.tables import recognise

__all__ = ["DistributorMdd", "LlfcRecord", "Verdict", "recognise"]
