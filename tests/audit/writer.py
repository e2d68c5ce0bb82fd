"""A process that records runs, and prints each one's id and size once it is committed.

Usage: FOLDER TIMES SIZE... With TIMES as `stall`, it stops for good with one batch written and not committed.
"""

import os
import sys
from itertools import cycle, islice

from audit import AuditError, Trail
from tests.audit.samples import batch, record_run


def stall(trail, size):
    with trail.run("check", {}) as run:
        run.add_batch(*batch(size))
        run.add_records([])
        print(run.id, flush=True)
        sys.stdin.readline()
        run.commit()


def write(trail, times, sizes):
    print("ready", flush=True)
    sys.stdin.readline()
    for size in islice(cycle(sizes), times):
        # In one piece: unbuffered, `print` writes each word apart, and a kill between them would tear the line.
        os.write(1, f"{record_run(trail, size).id} {size}\n".encode())


if __name__ == "__main__":
    folder, times, *sizes = sys.argv[1:]
    try:
        stall(Trail(folder), int(sizes[0])) if times == "stall" else write(Trail(folder), int(times), map(int, sizes))
    except AuditError as error:
        sys.exit(str(error))
