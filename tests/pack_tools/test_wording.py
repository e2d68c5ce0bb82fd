"""Everything in the shipped pack that a person may be shown reads on its own."""

import re

import pytest

from allocator.engine.files import PackFiles
from allocator.engine.pack import Pack

PACK = Pack(PackFiles.shipped())
JOBS = pytest.mark.parametrize("job", PACK.job_names)
# An opening that continues another sentence, or whose subject is in one.
LEANS = re.compile(
    r"(So|Or|And|But|Nor|Then|Also|Otherwise|Such|Its?|They|That|This|These|Those|The same|One that|Until it)\b"
)


@JOBS
def test_every_fact_and_every_choice_has_a_label(job):
    folder = "" if job == "allocation" else f"{job}/"
    files = [f"{folder}facts.yaml", *PACK.files.under(f"{folder}facts")]
    sections = [each for name in files for each in PACK.files.document(name).data.values() if isinstance(each, dict)]
    assert [name for section in sections for name, entry in section.items() if not entry.get("label")] == []
    facts = PACK.job(job).vocabulary.values()
    assert [(fact.name, value) for fact in facts for value in fact.values if value not in fact.labels] == []
    words = [each for fact in facts for each in (fact.label, *fact.labels.values())]
    assert [each for each in words if re.search(r"[a-z][_.][a-z]", each)] == []


@JOBS
def test_no_sentence_leans_on_its_neighbour(job):
    assert [rule.id for rule in PACK.job(job).rules.values() if LEANS.match(rule.says)] == []
