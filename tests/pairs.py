"""Gear pairs that the mesh tests share."""

from hobwright.formats.case.case import load_case
from hobwright.jobs.mesh_inputs import read_pair

SPUR = {"teeth": 25, "module": 3, "face_width": 30}
HELICAL = {**SPUR, "helix_angle": 20}


def pair_case(gear, mate=None, torque=300, **mesh):
    """Unless `mate` says otherwise, it has 47 teeth, the opposite hand and the gear's other keys."""
    other = {**gear, "teeth": 47, "helix_angle": -gear.get("helix_angle", 0), **(mate or {})}
    return {"gear": gear, "mate": other, "mesh": {"torque": torque, **mesh}}


def make_pair(gear, mate=None, **mesh):
    return read_pair(load_case(pair_case(gear, mate, **mesh)))[0]


def toml_text(case):
    """For tables of numbers, text and lists."""
    return "".join(
        f"[{name}]\n" + "".join(f"{key} = {value!r}\n" for key, value in table.items()) for name, table in case.items()
    )
