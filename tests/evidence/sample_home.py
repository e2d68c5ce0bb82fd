"""Writes a small home and a bundle through the real commands: `python -m tests.evidence.sample_home FOLDER`.

Each folder in fixtures/ was made so, and is named for its format. Once released it stays as it is; a new format gets
a new folder, which test_format.py then finds.
"""

import gc
import json
import shutil
import sys
import tempfile
from contextlib import closing
from pathlib import Path
from unittest.mock import patch

from allocator.api.audit import create_key
from allocator.cli.dispatching import runner
from audit import Trail
from tests.evidence.portfolios import ON, saved, varied
from tests.portfolio.samples import mpan
from tests.reference.made_up import table
from tests.reference.printed import workbook

DISPUTED, NEIGHBOUR, IMPORTED = mpan(900_001), mpan(900_002), mpan(900_003, 22)
DAYS = ["--from", "2025-04-01", "--to", "2025-06-30"]


def dispute_files(folder):
    """An LV site that is billed as HV, beside another customer and an MPAN that needs imported data."""
    site = {"measurement_class": "C", "voltage": "HV", "domestic": "no", "mic_kva": "120", "llfc": "P91"}
    rows = [
        site | {"mpan": DISPUTED, "effective_from": "2025-04-01", "supplier": "ALFA"},
        site | {"mpan": NEIGHBOUR, "mic_kva": "137.5", "supplier": "ZULU"},
        {"mpan": IMPORTED, "profile_class": "01", "llfc": "101"},
    ]
    case = {
        "mpan": DISPUTED,
        "requested": "2025-11-14",
        "requester": "supplier",
        "ground": "voltage",
        "explanation": f"Metered at 400 V, unlike {NEIGHBOUR} next door.",
        "incorrect_since": "2025-04-01",
        "backdating_justification": "The connection agreement has always said LV.",
        "portfolio": "sites.csv",
        "correction": {"voltage": "LV"},
    }
    (folder / "case.json").write_text(json.dumps(case))
    return saved(folder / "sites.csv", rows), folder / "case.json"


def write(folder, scratch):
    def duos(*arguments):
        assert runner("")([*map(str, arguments), "--home", str(folder)], standalone_mode=False) in (None, 0, 1)

    sites, case = dispute_files(scratch)
    (scratch / "llfcs_400.csv").write_bytes(table("llfcs", "SWEB,101,Domestic,A,01/04/2021,"))
    duos("import", workbook().save(scratch / "made-up.xlsx"), scratch / "llfcs_400.csv")
    duos("explain", IMPORTED, "--file", sites, "--on", ON)
    duos("allocate", sites, "--on", ON)
    duos("check", saved(scratch / "portfolio.csv", varied(220)), "--on", ON)
    duos("timeline", sites, *DAYS)
    duos("charges", sites, "--standing-only", *DAYS)
    duos("dispute", case)
    create_key(scratch / "key")
    shutil.copy(scratch / "key.pub", folder)
    duos("audit", "export", IMPORTED, "--out", folder / "evidence.zip", "--key", scratch / "key")
    # The trail must do without it.
    shutil.rmtree(folder / "reference")
    # Connections close as they are collected, and the last takes SQLite's log with it.
    gc.collect()
    with closing(Trail(folder / "audit")) as trail:
        (folder / "head.txt").write_text(trail.head().hash + "\n")
    (folder / "audit/lock").unlink()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, patch("audit.run._who", lambda: "user@host"):
        write(Path(sys.argv[1]), Path(scratch))
