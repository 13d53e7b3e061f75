"""Files of every released format still open, and no JSON key of theirs has gone."""

import pytest

from hobwright import run_case
from support import ROOT


def key_paths(value, path=""):
    if isinstance(value, dict):
        return {found for key, item in value.items() for found in key_paths(item, f"{path}.{key}".lstrip("."))}
    if isinstance(value, list | tuple) and value and isinstance(value[0], dict):
        return key_paths(value[0], path)
    return {path}


@pytest.mark.parametrize("folder", sorted((ROOT / "tests/stored").iterdir()), ids=lambda folder: folder.name)
def test_stored_case_and_tool_profile(folder):
    result = run_case(folder / "case.toml")
    assert set((folder / "result-keys.txt").read_text().split()) <= key_paths(result.to_dict())
    assert max(result.cut.findings, key=lambda finding: finding.amplitude).order == 31
    assert result.cut.tool.tooth_thickness == pytest.approx(result.profile.tool.tooth_thickness, abs=1e-5)
