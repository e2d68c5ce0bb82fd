"""Amounts as people read them."""

from decimal import Decimal


def gbp(pounds: Decimal) -> str:
    return f"{'−' if pounds < 0 else ''}£{abs(pounds):,.2f}"
