"""Gathers, for the findings to quote, the facts that were assumed and the blanks that matter."""

from allocator.allocation.look_ups.sources import Sources
from allocator.engine.steps import Step
from allocator.engine.vocabulary import Undecided

ASSUMED = "assumed."
_SITE = "site."
# The decided facts that the result reports. The indicative band is only for information, so it is not among them.
_REPORTED = (
    *("billing", "methodology", "kind", "residual", "band", "charged_kind"),
    *("llfc_status", "exemption", "charged_to", "schedule.held"),
)


def steps(sources: Sources) -> list[Step]:
    flags = tuple(name for name in sources.names(ASSUMED) if name != "assumed.facts")
    columns = {name for name, fact in sources.job.vocabulary.items() if fact.origin == "input"}

    def assumed(*values: object) -> tuple[str | None]:
        names = (name.removeprefix(ASSUMED) for name, value in zip(flags, values, strict=True) if value is True)
        return (", ".join(names) or None,)

    def missing(*values: object) -> tuple[tuple[str, ...], str | None]:
        needs = tuple(dict.fromkeys(name for value in values if isinstance(value, Undecided) for name in value.needs))
        # A look-up that waits on a blank is undecided too, but it is not something that a user can supply.
        needs = tuple(name for name in needs if name in columns or name.startswith(_SITE)) or needs
        words = [f"{name.removeprefix(_SITE)} for every MPAN of the site" if _SITE in name else name for name in needs]
        if len(words) > 1:
            return needs, f"{words[0]}, and may also need {', '.join(words[1:])}"
        return needs, words[0] if words else None

    return [
        Step("the rules", flags, ("assumed.facts",), assumed),
        Step(
            "the rules",
            _REPORTED,
            ("_needs", "missing.facts"),
            missing,
            alike=dict.fromkeys(_REPORTED, lambda value: value if isinstance(value, Undecided) else None),
        ),
    ]
