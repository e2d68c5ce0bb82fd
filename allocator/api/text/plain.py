"""Our messages as the page says them: with no command, option, column's name or finding's code.

A message is written once, for the terminal, and is recorded so. It is reworded as it is shown, which also serves the
records of earlier releases and a user's own rule pack. What a message quotes is the user's, and is left alone.
"""

import re
from collections.abc import Mapping

_DROP_DOWN = "the drop-down over the column"
_DATA_TAB = "the Published data tab"
_COMMAND = r"[`']?duos {}[`']?"
_VALUE = r"""(?:"[^"]*"|\S*=[\w.]*\w|\S+=)"""

# Tried in order, before anything else.
_PHRASES = {
    r"[Rr]un duos update(?: --[a-z]+ \w+)*": f"Run the update on {_DATA_TAB}",
    r"\(duos update\)": f"(on {_DATA_TAB})",
    r"duos update": "the update",
    r"(?:give it to|use) duos import": f"drop it on {_DATA_TAB}",
    r"Run `duos import` again on": "Import again",
    r"See `duos import`": f"Import it on {_DATA_TAB}",
    r"the same command": "another try",
    r"Run duos bands": "Open Bands, from the Portfolio tab,",
    _COMMAND.format("policy check"): "The check of the LLFC policy",
    r"Run " + _COMMAND.format(r"audit replay [\w-]+"): "Replay it to see how",
    r"see " + _COMMAND.format(r"audit replay [\w-]+"): "replay it to see how",
    _COMMAND.format("charges(?: --invoice)?"): "The bill",
    _COMMAND.format("audit verify"): "Verifying it on the Audit trail tab",
    r"go on without it: " + _COMMAND.format("audit resume"): "have whoever runs the service resume the trail",
    r"bundle from " + _COMMAND.format("audit export"): "bundle of evidence",
    r"file (?:that|as) duos check wrote(?: it)?": "file of results as it was downloaded",
    r"duos check says why": "the Portfolio tab says why",
    r"that duos knows": "that is known",
    r"Use the command line for a larger file": "Split it into smaller files",
    r"give its id with --distributor": "say whose it is under “If a workbook does not say whose it is”",
    r"Give the group with --gsp-group": "Give the group under “If a workbook does not say whose it is”",
    r"import this workbook alone with --[a-z-]+": "import this workbook alone, and say whose it is",
    r"--(?:distributor|gsp-group) (\w+) was given": r"you gave \1",
    r"--(?:distributor|gsp-group) gives": "you gave",
    r",? and give it with --window-to, or as band_window_to in the rule pack": ", and give it when you open Bands",
    r"with --details": "under “Who asks”",
    r"--consumption": "a consumption file",
    r"\bpass --(?:host|estimate)-rates": "tick the box",
    rf"(?:,? as)? with --column {_VALUE}(?: or --column {_VALUE})?": f" with {_DROP_DOWN}",
    rf"--column {_VALUE}": _DROP_DOWN,
    r"(?:^|(?<=\. ))--(?:column|keep|charge|meter): ": "",
    r'--sheet "[^"]*"': "--sheet",
    r"give --decimal ,": "set “Decimal mark” to a comma",
    r"give --decimal \.": "set “Decimal mark” to a point.",
    r" \(--[a-z]+ \w+ or --[a-z]+ \w+\)": "",
    r", such as --[a-z]+ \w+": "",
}
# Each option that the page has a setting for. A sentence about any other is of no use there, and is left out.
_SETTINGS = {
    "channel": "What the readings are",
    "charge": "What each charge is",
    "clock": "Clock",
    "dates": "Dates",
    "decimal": "Decimal mark",
    "encoding": "Encoding",
    "gsp-group": "GSP group",
    "meter": "MPAN",
    "sheet": "Sheet",
    "stamp": "Times mark",
    "unit": "Unit",
    "window-to": "Last day of the banding window",
}
# Names that are not a portfolio's columns. Any other with an underscore is only spelt with spaces.
_NAMES = {
    "amount_gbp": "amount in pounds",
    "export_kvarh": "kVArh exported",
    "export_kwh": "kWh exported",
    "import_kvarh": "kVArh imported",
    "import_kwh": "kWh imported",
    "incorrect_since": "day on which the error began",
    "mpan_days": "MPAN days",
    "start_utc": "start in UTC",
}
_CAPITALS = {"mpan": "MPAN", "msid": "MSID", "llfc": "LLFC", "mtc": "MTC", "ssc": "SSC", "kwh": "kWh"}

# Quoted text, an address, and a file's name or path.
_THEIRS = re.compile(
    r"(?<!\w)'(?!duos )[^\n]*?'(?!\w)|https?://\S+|[\w.-]*\w(?: \(\d+\))?\.(?:csv|xlsx?|json|zip|parquet|ya?ml|txt)\b"
)
_HELD = re.compile("\0([0-9]+)\0")
_CHOSEN = "(?: (?:utc|local|start|end|day-first|month-first|import_kwh|MPAN|[A-Z]+=[A-Z]+))?"
_OPTION = re.compile(rf"(?P<give>\b[Gg]ive )?--(?P<name>[a-z-]+){_CHOSEN}(?: or --(?P=name){_CHOSEN})?")
_TERMINAL = re.compile(r"\bduos [a-z]|(?<![\w-])--[a-z]|\bDUOS_[A-Z]|\bIn Python\b")
_CLAUSES = re.compile(r"(?<=[.;])(?=\s)")
_NAME = re.compile(r"(?<![\w/\\-])[a-z][a-z0-9]*(?:_[a-z0-9]+)+(?![\w/\\-])")
_COLUMN = re.compile(r" \(column [a-z0-9_]+\)")
_CODE = re.compile(r"\b[A-Z]{2,}(?:_[A-Z0-9]+)+\b")
_HAS_ARTICLE = re.compile(r"(?:\b(?:the|an?|no|its|same|each|this|another|of a|one|any|blank)|'s) $", re.I)
_STARTS = re.compile(r"(?:^|[.!?]\s+)$")
_SHORT = re.compile(rf"(?<![\w./=-])(?:{'|'.join(_CAPITALS)})(?![\w/=-]|\.\w)")
_COMPILED = [(re.compile(pattern), words) for pattern, words in _PHRASES.items()]


class PlainWords:
    """`labels` are by column's name, and `titles` by finding's code."""

    def __init__(self, labels: Mapping[str, str], titles: Mapping[str, str]) -> None:
        self._labels, self._titles = {**_NAMES, **labels}, titles
        name = "|".join(map(re.escape, sorted(labels, key=len, reverse=True)))
        # A name such as `domestic` is an ordinary word too, so it counts only in a list of what is wanted.
        wanted = rf"(?:{name})(?:(?:, | or | and )(?:{name}))*"
        self._asked = re.compile(rf"(\b(?:[Gg]ive|[Aa]dd|depends on|without) )({wanted})(?=[.,;:]|$)")

    def __call__(self, message: str) -> str:
        theirs: list[str] = []

        def hold(found: re.Match[str]) -> str:
            theirs.append(found[0])
            return f"\0{len(theirs) - 1}\0"

        text = held = _THEIRS.sub(hold, message.replace("\0", ""))
        if "duos" in text or "--" in text or "command" in text or "DUOS_" in text:
            text = _without_terminal(text)
        text = self._asked.sub(self._list, _COLUMN.sub("", text))
        text = _NAME.sub(self._name, text)
        text = _CODE.sub(lambda code: f"“{self._titles[code[0]]}”" if code[0] in self._titles else code[0], text)
        text = _SHORT.sub(lambda short: _CAPITALS[short[0]], text)
        if held[:1] == "-" or held[:1].isupper():
            text = text[:1].upper() + text[1:]
        return _HELD.sub(lambda found: theirs[int(found[1])], text)

    def _list(self, found: re.Match[str]) -> str:
        parts = re.split("(, | or | and )", found[2])
        return found[1] + "".join(f"the {self._labels[each]}" if each in self._labels else each for each in parts)

    def _name(self, found: re.Match[str]) -> str:
        before, label = found.string[: found.start()], self._labels.get(found[0])
        if label is None:
            return found[0].replace("_", " ")
        if _HAS_ARTICLE.search(before) or (not before and found.end() == len(found.string)):
            return label
        return f"{'The' if _STARTS.search(before) else 'the'} {label}"


def _without_terminal(text: str) -> str:
    for pattern, words in _COMPILED:
        text = pattern.sub(words, text)
    clauses = _CLAUSES.split(_OPTION.sub(_setting, text))
    kept: list[str] = []
    for clause in clauses:
        if not _TERMINAL.search(clause):
            kept.append(clause)
        elif kept and kept[-1].endswith(";"):
            kept[-1] = f"{kept[-1][:-1]}."
    # Better a cause in the terminal's words than none.
    return "".join(kept).strip() or re.sub(r"`|\bduos |(?<![\w-])--", "", text)


def _setting(found: re.Match[str]) -> str:
    if found["name"] not in _SETTINGS:
        return found[0]
    verb = {"give ": "say so with ", "Give ": "Say so with "}.get(found["give"], "")
    the = "The" if not verb and _STARTS.search(found.string[: found.start()]) else "the"
    return f"{verb}{the} setting “{_SETTINGS[found['name']]}”"
