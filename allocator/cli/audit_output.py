"""What `duos audit` prints."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any

from allocator.cli.console import emit, print_json, print_safely, print_table, safe, say, warn
from allocator.cli.explain import print_explanation
from allocator.cli.judgements import print_judgement
from allocator.cli.options import OutputChoice, Printed
from allocator.core.words import counted

if TYPE_CHECKING:
    from allocator.api.audit import Replayed, ShownDecision

Plain = Mapping[str, Any]

_NUMBERS = ("band", "number", "decisions")
_NOT_IN_TABLES = ("sha256", "hash")
_ROWS_A_WRITE = 50_000
_REWORDED_IN_A_TABLE = 3
_PROBLEMS_IN_A_TABLE = 40
_BY_HEAD = "the head", "--head HEAD"
_WHOSE = "Anyone can make a key. To know whose this is, give the one that you had from its owner (--signer)."


def print_list(rows: Iterator[Plain], columns: Sequence[str], to: OutputChoice) -> int:
    """Returns the number of rows."""
    if to.as_table:
        # Rich takes longer to lay out a long history than the trail takes to find it, and would fold the ids.
        columns = [name for name in columns if name not in _NOT_IN_TABLES]
        lines = [[" ".join(safe(row[name]).split()) for name in columns] for row in rows]
        widths = [max(map(len, column)) for column in zip(columns, *lines, strict=True)]
        for line in [columns, *lines] if lines else ():
            print("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())
        return len(lines)
    import polars as pl

    types = {name: pl.Int64 if name in _NUMBERS else pl.Date if name == "on" else pl.String for name in columns}
    with to.open([name for name in columns if types[name] == pl.String]) as output:
        while True:
            part = list(islice(rows, _ROWS_A_WRITE))
            output.write(pl.DataFrame({name: [row[name] for row in part] for name in columns}, types, strict=False))
            if len(part) < _ROWS_A_WRITE:
                break
        output.publish()
    warn(output.notes)
    return output.rows


def _print_fields(fields: Plain) -> None:
    given = {safe(name): value for name, value in fields.items() if value not in (None, "", [])}
    width = max(map(len, given))
    for name, value in given.items():
        print(f"{name:{width}}  {' '.join(safe(value).split())}")


def _as_text(rows: Sequence[Plain]) -> list[Plain]:
    return [{name: None if value is None else str(value) for name, value in row.items()} for row in rows]


def print_shown(shown: "ShownDecision", format: Printed | None) -> None:
    run = {name: value for name, value in (shown.run | shown.run["details"]).items() if name != "details"}
    if format == Printed.json:
        print_json(shown.to_dict())
    elif format == Printed.csv:
        fields = {"decision_id": shown.decision_id} | {f"run.{name}": value for name, value in run.items()}
        rows = [{"field": name, "value": value} for name, value in (fields | shown.record).items()]
        emit(_as_text(rows), ("field", "value"), OutputChoice(format))
    else:
        _print_fields({"decision_id": shown.decision_id} | run)
        print()
        if shown.explanation:
            print_explanation(shown.explanation, full=True)
        elif shown.judgement:
            print_judgement(shown.judgement)
        else:
            _print_fields(shown.record)
    warn(shown.warnings)


def _print_checked(found: Plain, format: Printed | None, columns: Sequence[str], text: Callable[[Plain], str]) -> None:
    if format == Printed.json:
        print_json(found)
    elif format == Printed.csv:
        summary = {name: found.get(name) for name in ("ok", "head", "runs", "decisions", *columns)}
        lost = [{"run": each["run"], "message": _lost(each)} for each in found.get("lost", ())]
        rows = [summary | problem for problem in (*found["problems"], *lost)] or [summary]
        emit(rows, (*summary, "run", "message"), OutputChoice(format))
    else:
        messages = [*(each["message"] for each in found["problems"]), *map(_lost, found.get("lost", ()))]
        print_safely(messages[:_PROBLEMS_IN_A_TABLE])
        if more := len(messages[_PROBLEMS_IN_A_TABLE:]):
            print(f"And {more:,} more, which `duos audit verify --format csv` lists.")
        print(safe(text(found)))
    warn(found.get("warnings", ()))


def _lost(run: Plain) -> str:
    return f"Run {run['run']}, recorded {run['at']} with {counted(run['decisions'], 'decision')}, is known to be lost."


def _held(found: Plain) -> str:
    return f"{counted(found['decisions'], 'decision')} in {counted(found['runs'], 'run')}"


def print_verified(found: Plain, format: Printed | None) -> None:
    _print_checked(found, format, ("kept_head_at", "signed_by", "signer_checked"), _verified)


def _verified(found: Plain) -> str:
    if not found["ok"]:
        return f"Verification failed: {counted(len(found['problems']), 'problem')}."
    kept, signed = found["kept_head_at"], ""
    if found["signed_by"]:
        whose = "That is the key you gave." if found["signer_checked"] else _WHOSE
        signed = f"\nSigned by: {found['signed_by']}\n{whose}"
    if "bundle_hash" in found:
        tie = "\nHold that against the head that the sender published (--head)." * (not signed)
        whom = found["mpan"] or counted(found["mpans"], "MPAN")
        hashes = f"Bundle hash: {found['bundle_hash']}\nHead: {found['head']}"
        tie = "\nThat is the head you gave." if kept else tie
        return f"Intact: {_held(found)} for {whom}.\n{hashes}{tie}{signed}"
    state = f"Apart from the {counted(len(found['lost']), 'lost run')}, it verifies" if found["lost"] else "Intact"
    tie = "Keep the head elsewhere: only a kept head (--head) shows a chain that was cut or rewritten."
    tie = tie if kept is None else f"The kept head is that of run number {kept}."
    return f"{state}: {_held(found)}.\nHead: {found['head']}\n{tie}{signed}"


def print_backed_up(found: Plain, format: Printed | None) -> None:
    _print_checked(found, format, ("folder", "files", "bytes"), _backed_up)


def _backed_up(found: Plain) -> str:
    copied = f"Copied {counted(found['files'], 'file')} ({found['bytes'] / 1e6:,.1f} MB) to {found['folder']}."
    if not found["ok"]:
        problems = counted(len(found["problems"]), "problem")
        return f"{copied}\nThe copy does not verify: {problems}. It is kept, but keep your earlier backups too."
    head = f"\nHead: {found['head']}" * bool(found["runs"])
    return f"{copied}\nThe copy verifies: {_held(found)}.{head}"


def print_replayed(replayed: "Replayed", to: OutputChoice) -> None:
    from allocator.api.audit import difference_columns

    table, differences = to.as_table, replayed.differences
    # A new wording reaches most of a run, and in a table would bury what matters.
    grave = {each["decision_id"] for each in differences if each["tier"] != "wording" and each["against"] != "today"}
    slight = {each["decision_id"] for each in differences if each["tier"] == "wording"} - grave
    hidden = slight if len(slight) > _REWORDED_IN_A_TABLE else set()
    shown = [each for each in differences if each["tier"] != "wording" or each["decision_id"] not in hidden]
    if to.format == Printed.json and to.out is None:
        print_json(replayed.to_dict())
    elif not table:
        emit(_as_text(differences), difference_columns(), to)
    elif shown:
        print_table(shown, [name for name in difference_columns() if name != "correction"])
    report = print if table else say
    tried = counted(replayed.decisions - replayed.not_replayed, "decision")
    outcome = "the same result" if replayed.ok else f"{replayed.different + replayed.unaccounted:,} gave another result"
    but = ", except as follows" if replayed.ok and (replayed.corrected or replayed.looked_up_otherwise) else ""
    report(f"Replayed {tried} with the recorded rules and data: {outcome}{but}.")
    for each in replayed.corrections:
        report(f"This release corrects {each['decisions']:,} of them ({each['id']}). {each['says']}")
    if replayed.unaccounted:
        report(
            f"For {replayed.unaccounted:,} of them the facts or figures do not follow from the recorded data, although"
            " this same release recorded them. The record may have been altered."
        )
    if earlier := replayed.looked_up_otherwise - replayed.unaccounted:
        report(
            f"For {earlier:,} of them this release finds other facts or figures in the recorded"
            " data, and no listed correction says why. Check them again before you rely on them."
        )
    if replayed.reworded:
        where = " To list the changes, add --format csv." * (table and replayed.reworded > _REWORDED_IN_A_TABLE)
        report(f"Only the wording or the reasoning has changed in {replayed.reworded:,} of them.{where}")
    if replayed.amounts_left_out:
        report("Charges and disputed amounts were not priced again: the trail holds no readings.")
    if replayed.not_replayed:
        report(f"Not replayed: {counted(replayed.not_replayed, 'record')} with no decision of the rules.")
    if replayed.changed_today is not None:
        report(f"Today's rules and data would change {replayed.changed_today or 'none'} of them.")
    if replayed.cut_short and (not table or len({each["decision_id"] for each in shown}) >= (replayed.limit or 0)):
        say(f"Only the first {replayed.limit:,} of each tier are listed. Raise --limit for more.")


def print_row(fields: Plain, format: Printed | None) -> None:
    row = {name: " ".join(held) if isinstance(held, list) else held for name, held in fields.items()}
    row.pop("warnings", None)
    if format == Printed.json:
        print_json(fields)
    elif format == Printed.csv:
        emit([row], list(row), OutputChoice(format))
    else:
        _print_fields(row)
    warn(fields.get("warnings", ()))


def print_exported(exported: Plain, format: Printed | None) -> None:
    print_row(exported, format)
    given, option = ("your public key or its fingerprint", "--signer KEY") if exported["signed_by"] else _BY_HEAD
    say("index.html in the bundle can be read in any browser.")
    say(f"Give the other party {given} separately. They can run: duos audit verify --bundle FILE {option}")
