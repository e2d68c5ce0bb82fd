"""The former home of these names."""

from allocator.evidence.bundle import BundleError

__all__ = ["BundleError"]
