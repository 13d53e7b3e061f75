"""Result files: strict JSON, CSV, and writing a set of files whole or not at all."""

import csv
import io
import json
import math
import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from hobwright.errors import InputError

RESULT_FORMAT_VERSION = 1


def _strict(value: object) -> object:
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        # Long lists are nearly always plain finite numbers.
        if set(map(type, value)) == {float} and math.isfinite(sum(value)):
            return value
        return [_strict(item) for item in value]
    if isinstance(value, np.ndarray | np.generic):
        return _strict(value.tolist())
    return value


def json_text(result: Mapping[str, object]) -> str:
    """One JSON object with its format version; null stands for NaN and infinity."""
    return json.dumps(_strict({"format_version": RESULT_FORMAT_VERSION, **result}), allow_nan=False)


def _cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.12g}" if math.isfinite(value) else ""
    # A spreadsheet would run such text as a formula.
    if isinstance(value, str) and value.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")):
        return "'" + value
    return value


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    # Without the mark, Excel reads letters such as µ in the wrong code page.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig", errors="replace")


def write_files(folder: Path, files: Mapping[str, bytes], inputs: Iterable[Path] = ()) -> None:
    """Put all `files` into `folder`, or leave it as it was. No input is ever replaced."""
    inputs = tuple(inputs)
    try:
        for target in (folder / name for name in files):
            if target.is_dir():
                raise InputError("a folder stands where a result would go; choose another --out", target)
            if target.exists() and any(path.exists() and target.samefile(path) for path in inputs):
                raise InputError("a result would replace this input; choose another --out", target)
        _write_staged(folder, files)
    except OSError as error:
        raise InputError(
            f"cannot write here ({error.strerror}), so nothing changed; free space or write elsewhere",
            folder,
        ) from None


def _write_staged(folder: Path, files: Mapping[str, bytes]) -> None:
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    stage: Path | None = None
    touched: list[str] = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        stage = Path(tempfile.mkdtemp(prefix=".hobwright-", dir=folder))
        for name, data in files.items():
            (stage / f"new-{name}").write_bytes(data)
        for name in files:
            touched.append(name)
            if os.path.lexists(folder / name):
                (folder / name).replace(stage / f"old-{name}")
            (stage / f"new-{name}").replace(folder / name)
    except BaseException:
        if stage is not None:
            for name in touched:
                if os.path.lexists(stage / f"old-{name}"):
                    (stage / f"old-{name}").replace(folder / name)
                elif not (stage / f"new-{name}").exists():
                    (folder / name).unlink()
            shutil.rmtree(stage, ignore_errors=True)
        for path in made:
            with suppress(OSError):
                path.rmdir()
        raise
    shutil.rmtree(stage, ignore_errors=True)
