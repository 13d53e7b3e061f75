"""Whole processes, as multiples of the time that importing scipy.optimize takes."""

import subprocess
import sys
import tempfile

from harness import Row, seconds

from support import CASES


def rows():
    with tempfile.TemporaryDirectory() as folder:

        def timed(*arguments):
            command = [sys.executable, *map(str, arguments)]
            return seconds(lambda: subprocess.run(command, cwd=folder, check=True, capture_output=True), 5)

        unit = timed("-c", "import scipy.optimize")
        for limit, *arguments in (
            (1, "--help"),
            (2.5, "profile", CASES / "helical.toml", "--json"),
            (10, "run", CASES / "helical.toml"),
        ):
            took = timed("-m", "hobwright", *arguments)
            name = " ".join(getattr(argument, "name", argument) for argument in arguments)
            yield Row(f"hobwright {name}", took / unit, at_most=limit, note=f"{took:.3g} s against {unit:.3g} s")
