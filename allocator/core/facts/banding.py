"""The facts of a site's banding history, which are declared in rules/facts/banding.yaml."""

from allocator.core.facts import Declares, choice, day, flag, number

# How a figure was come by. The first that can be had is the one supplied.
KINDS = ("carried", "mean", "estimates", "change", "first", "earliest")


class History(Declares, job="allocation", origin="looked_up"):
    """Worked out from a site's dated rows and monthly figures, and carried on each of its rows."""

    WINDOW_TO = day("window_to", optional=True)
    KVA_FROM = choice("history.kva_from", *KINDS, optional=True)
    KVA_LOW = number("history.kva_low", optional=True)
    KVA_HIGH = number("history.kva_high", optional=True)
    KVA_MONTHS = number("history.kva_months", optional=True)
    KWH_FROM = choice("history.kwh_from", *KINDS, optional=True)
    KWH_LOW = number("history.kwh_low", optional=True)
    KWH_HIGH = number("history.kwh_high", optional=True)
    KWH_MONTHS = number("history.kwh_months", optional=True)
    FIRST_YEAR_KWH = number("history.first_year_kwh", optional=True)
    FIRST_YEAR_ENDED = day("history.first_year_ended", optional=True)


class Moved(Declares, job="allocation", origin="looked_up"):
    """Whether the current figure is far from the one that the site was banded on."""

    KVA_FROM_BASIS = flag("moved.kva_from_basis", optional=True)
    KWH_FROM_BASIS = flag("moved.kwh_from_basis", optional=True)
    KVA_FROM_HISTORY = flag("moved.kva_from_history", optional=True)
    KWH_FROM_HISTORY = flag("moved.kwh_from_history", optional=True)


class Banded(Declares, job="allocation", origin="decided"):
    CONFIRMED = flag("banding_confirmed", optional=True)
    HISTORY_FROM = choice("history_from", *KINDS, optional=True)
    HISTORY_BAND = choice("history_band", optional=True)
    LOWEST_BAND = choice("lowest_band", optional=True)
    HIGHEST_BAND = choice("highest_band", optional=True)
    FIGURE_BAND = choice("figure_band", optional=True)
    FIGURE_SOURCE = choice("figure_source", "basis", "history", "current", optional=True)
    REVIEW_BAND = choice("review_band", optional=True)


HISTORY_FACTS: tuple[str, ...] = tuple(value for name, value in vars(History).items() if name.isupper())
