import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import ampturn
from tests.helpers import ampturn as command

ROOT = Path(__file__).resolve().parents[1]
PAGE = (ROOT / "docs/python-api.md").read_text()
EXAMPLE = ROOT / "examples/wye-delta.yaml"


@pytest.mark.parametrize("name", ampturn.__all__)
def test_every_public_name_exists_and_is_documented(name):
    assert callable(getattr(ampturn, name))
    assert re.search(rf"^\| `{name}\b", PAGE, re.M)


def test_the_documented_example_runs():
    code = re.search(r"```python\n(.*?)```", PAGE, re.S)[1]
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True)
    assert done.stdout == "trip at 0.12 s\n"


def test_replay_takes_plain_strings(tmp_path):
    command("inject", EXAMPLE, "internal", "--save", tmp_path / "fault.cfg")
    assert ampturn.replay(ampturn.load_config(str(EXAMPLE)), str(tmp_path / "fault.cfg")).trip


def test_bad_input_raises_one_kind_of_error(tmp_path):
    config = ampturn.load_config(EXAMPLE)
    with pytest.raises(ampturn.InputError, match="absent"):
        ampturn.replay(config, tmp_path / "absent.pcap")
    with pytest.raises(ampturn.InputError, match="samples a second"):
        ampturn.Relay(config, 500)
    with pytest.raises(ampturn.InputError, match="columns"):
        ampturn.Relay(config).run(np.zeros(10))
