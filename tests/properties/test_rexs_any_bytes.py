"""Any bytes give a case that loads, or our own error."""

import json
import tempfile
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from hobwright.errors import InputError
from hobwright.formats.case.case import load_case
from hobwright.jobs.new import new_case
from rexs_models import as_json, as_xml, components

CLEAN = [write(components()).encode() for write in (as_xml, as_json)]

json_values = st.recursive(
    st.one_of(st.none(), st.booleans(), st.integers(), st.floats(), st.text(max_size=5)),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["model", "components", "relations", "refs", "id", "attributes"]), inner)
    ),
    max_leaves=10,
)


def check(data):
    with tempfile.TemporaryDirectory() as folder:
        model, case = Path(folder, "model.rexs"), Path(folder, "case.toml")
        model.write_bytes(data)
        try:
            new_case(case, model=model)
        except InputError as error:
            assert error.file == model
            assert not case.exists()
        else:
            assert load_case(case).mate is not None


@settings(max_examples=100)
@given(st.sampled_from([b"", b"<", b"{", b"\xff\xfe"]), st.binary(max_size=200))
def test_random_bytes(start, data):
    check(start + data)


@settings(max_examples=200)
@given(st.sampled_from(CLEAN), st.floats(0, 1), st.integers(0, 30), st.binary(max_size=6))
def test_damaged_models(clean, where, length, data):
    start = int(where * len(clean))
    check(clean[:start] + data + clean[start + length :])


@settings(max_examples=200)
@given(st.data(), json_values, st.text(max_size=20))
def test_any_value_of_any_attribute(data, value, name):
    parts = components()
    attributes = parts[data.draw(st.sampled_from([1, 2, 20, 31, 50]))][1]
    attributes[data.draw(st.sampled_from(list(attributes)))] = value
    check(as_json(parts, name).encode())


@settings(max_examples=100)
@given(json_values)
def test_any_json(value):
    check(json.dumps({"model": value}).encode())
