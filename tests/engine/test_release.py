import os
import subprocess
import sys


def test_a_ruleset_in_which_nothing_matched_can_be_released():
    """MALLOC_PERTURB_ keeps glibc from handing the C module zeroed memory, which would hide an unset pointer."""
    code = "from allocator.engine.durable import Ruleset\nfor _ in range(20): print(Ruleset([[0, 1]]).matches(1))"
    ran = subprocess.run(
        [sys.executable, "-c", code], env={**os.environ, "MALLOC_PERTURB_": "66"}, capture_output=True, text=True
    )
    assert (ran.returncode, ran.stdout) == (0, "[]\n" * 20)
