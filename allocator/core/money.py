"""Exact amounts: how they are rounded, and how people read them."""

from decimal import ROUND_HALF_UP, Context, Decimal

# Wide enough for every product to be exact, whatever context the caller has set.
EXACT = Context(prec=80, rounding=ROUND_HALF_UP)
PENNY = Decimal("0.01")
NO_POUNDS = Decimal("0.00")


def to_the_penny(pounds: Decimal) -> Decimal:
    """Halves go away from zero. A credit of nothing is 0.00, never -0.00."""
    return EXACT.quantize(pounds, PENNY) or NO_POUNDS


def exact(number: object) -> Decimal | None:
    """A fact's number as it was written."""
    return Decimal(repr(number)) if isinstance(number, (float, int)) else None


def gbp(pounds: Decimal | float, *, signed: bool = False, whole: bool = False) -> str:
    """For example -£1,234.50. The minus is a plain hyphen, which every console prints and a spreadsheet reads."""
    rounded = EXACT.quantize(Decimal(str(pounds)), Decimal(1) if whole else PENNY)
    return f"{'-' if rounded < 0 else '+' * signed}£{rounded.copy_abs():,f}"
