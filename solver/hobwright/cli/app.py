"""The `hobwright` command. Each command imports its heavy modules itself, so that help is quick."""

import atexit
import gc
import io
import sys

import typer

from hobwright.cli import mesh, new, ripple, tool
from hobwright.errors import InputError

app = typer.Typer(
    help="Exact hob profiles, the gear that they cut, its ripple and its loaded mesh.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (tool.run, tool.profile, tool.cut, ripple.ripple, mesh.mesh, mesh.study, tool.derive, new.new):
    app.command()(command)


def main() -> None:
    # Imports and figures make many objects but little garbage, and none needs collecting at exit.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        # A Windows code page lacks the Greek letters.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app()
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    except MemoryError:
        print("error: out of memory; ask for fewer points, orders or variants", file=sys.stderr)
        sys.exit(2)
