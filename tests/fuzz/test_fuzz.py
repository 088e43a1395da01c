import re

import pytest

from tests.helpers import need


@pytest.mark.parametrize(("name", "runs"), [("sv", 10_000), ("goose", 20_000), ("comtrade", 1500)])
def test_a_short_seeded_run_finds_nothing(tmp_path, name, runs):
    pytest.importorskip("atheris")
    need("clang")
    from tests.fuzz.run import fuzz

    result = fuzz(name, tmp_path, f"-runs={runs}", optimise=False, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr[-4000:]
    first, last = (re.search(rf"#(\d+)\s+{stage}\s+cov: (\d+)", result.stderr) for stage in ("INITED", "DONE"))
    assert int(last[1]) == runs
    assert int(last[2]) > int(first[2]) > 100  # the parser is instrumented, and the run went beyond its seeds
