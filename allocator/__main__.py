"""`python -m allocator` is `duos`, for machines on which pip's commands are not on the PATH or may not be run."""

from allocator.cli.main import run

if __name__ == "__main__":
    run()
