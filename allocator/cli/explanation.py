"""An explanation on the terminal, or in a file."""

import json

from allocator import Explanation
from allocator.api.output import write_document
from allocator.api.text.explanation import details, opening
from allocator.cli.console import emit, print_json
from allocator.cli.options import OutputChoice
from allocator.cli.prose import line_width, print_text, styled


def show_explanation(explanation: Explanation, to: OutputChoice, full: bool) -> None:
    """JSON has the whole explanation; the other formats of a file have the result's row."""
    if to.as_table:
        print_explanation(explanation, full)
    elif to.kind != "json":
        emit([explanation.result], list(explanation.result), to)
    elif to.out:
        write_document(to.out, json.dumps(explanation.to_dict(), indent=2, default=str))
    else:
        print_json(explanation.to_dict())


def print_explanation(explanation: Explanation, full: bool) -> None:
    brief = opening(explanation, full)
    print(styled(brief.title, brief.verdict or "bold"))
    for gutter, words, each in brief.rows(line_width()):
        print(styled(gutter, "dim") + styled(words, each.level))
    if full:
        print_text(details(explanation))
