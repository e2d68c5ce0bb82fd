"""The former home of these names."""

from allocator.evidence.replay import ShownDecision, show

__all__ = ["ShownDecision", "show"]
