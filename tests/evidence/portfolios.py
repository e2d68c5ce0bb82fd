"""Made-up portfolios, and the commands that put them in a trail."""

import csv
import json
import random
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from allocator.engine.files import shipped_folder
from tests.portfolio.samples import mpan

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples/portfolio.csv"
ON = "2025-06-01"
# In the example: 85 kVA, rightly in band 2.
BAND_TWO = "1799010871090"


def saved(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path


def varied(size, seed=1):
    """The example's rows under new MPANs, with other figures, shared sites, odd spellings and faults."""
    chance = random.Random(seed)
    with EXAMPLE.open() as file:
        patterns = [row for row in csv.DictReader(file) if len(row["mpan"]) == 13]
    rows = []
    for number in range(size):
        row = dict(chance.choice(patterns))
        row["mpan"] = mpan(number + 1, row["mpan"][:2])
        if row["mic_kva"]:
            row["mic_kva"] = chance.choice(["80", "80.5", "150", "400", "2,000"])
        oddities = [
            {"site_id": f"S{number // 50}"},
            {"mic_kva": "lots"},
            {"mpan": f"bad {number}"},
            {"mpan": ""},
            {"domestic": "N"},
            {"effective_from": "2030-01-01"},
            {"mpan": "", "msid": f"{number % 10_000:04}"},
            {"mpan": f"00845P82{row['mpan']}"},
        ]
        rows.append(row | (chance.choice(oddities) if chance.random() < 0.2 else {}))
    return rows


def checked(duos, file=EXAMPLE, *options):
    ran = duos("check", file, "--on", ON, "--format", "csv", *options)
    assert ran.status in (0, 1), ran.err
    return ran.rows


def id_of(results, wanted):
    return next(row["decision_id"] for row in results if row["mpan"] == wanted)


def run_of(results):
    return results[0]["decision_id"].partition("-")[0]


def document(duos, *arguments, status=0):
    ran = duos("audit", *arguments, "--format", "json")
    assert ran.status == status, ran.err
    return json.loads(ran.out)


def pack_with_another_limit(folder):
    """The first LV capacity band ends at 90 kVA, not 80."""
    shutil.copytree(shipped_folder(), folder)
    parameters = folder / "parameters.yaml"
    text = parameters.read_text()
    assert "value: 80," in text
    parameters.write_text(text.replace("value: 80,", "value: 90,"))
    return folder


def alter_database(home, statement, *values):
    with closing(sqlite3.connect(home / "audit/trail.sqlite")) as connection, connection:
        connection.execute(statement, values)
