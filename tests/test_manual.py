"""The manual's commands run, its links lead somewhere, and its generated pages are up to date."""

import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def with_blocks(language):
    return [pytest.param(page, id=page.name) for page in PAGES if blocks(page, language)]


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    return tmp_path


@pytest.mark.parametrize("page", [each for each in with_blocks("sh") if each.id != "README.md"])
def test_the_commands_run(page, folder, duos, monkeypatch):
    monkeypatch.chdir(folder)
    lines = "\n".join(blocks(page, "sh")).replace("\\\n", "").splitlines()
    for program, *arguments in filter(None, (shlex.split(line, comments=True) for line in lines)):
        assert program == "duos"
        assert arguments[0] != "update" and "://" not in "".join(arguments), "It would reach the network."
        ran = duos(*arguments)
        # duos exits with 1 when it finds errors in the data, as the examples mean it to.
        assert (ran.status in (0, 1), "Traceback" in ran.err) == (True, False), (arguments, ran.err[-2000:])


def test_the_readmes_commands_run_in_a_shell(folder):
    # make is what runs these tests, so its targets are stood in for by their own commands.
    (demo,) = re.findall(r"\$\(BIN\)/(duos .*) \|\|", (ROOT / "Makefile").read_text())
    script = "\n".join(blocks(PAGES[0], "sh")).replace("make demo", demo).replace("make test", "")
    script = script.replace(". .venv/bin/activate", "")
    # tests/reference/downloads runs the README's update against a server of its own.
    guard = 'set -e; duos() { [ "$1" = update ] || command duos "$@" || [ $? -eq 1 ]; }'
    env = os.environ | {"PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])}
    ran = subprocess.run(["bash", "-c", f"{guard}\n{script}"], cwd=folder, env=env, capture_output=True, text=True)
    assert (ran.returncode, "Traceback" in ran.stderr) == (0, False), ran.stderr[-2000:]


@pytest.mark.parametrize("page", with_blocks("python"))
def test_the_python_runs(page, folder, monkeypatch, capsys):
    monkeypatch.chdir(folder)
    Path("example.py").write_text(code := "\n".join(blocks(page, "python")))
    runpy.run_path("example.py", run_name="__main__")
    assert capsys.readouterr().out or "assert " in code, "An example shows or checks its result."


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in PAGES[0].read_text()] == []


def test_the_generated_pages_are_up_to_date():
    pages = runpy.run_path(str(ROOT / "docs/generate.py"))["pages"]()
    stale = [name for name, text in pages.items() if (ROOT / "docs" / name).read_text() != text]
    assert not stale, "Run python docs/generate.py"
