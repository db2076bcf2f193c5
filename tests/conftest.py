import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference():
    """The folder of publishers' files, which may not be redistributed."""
    if not os.environ.get("RATECLI_REFERENCE"):
        pytest.skip("RATECLI_REFERENCE is not set")
    return Path(os.environ["RATECLI_REFERENCE"]).resolve()


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("RATECLI_DEBUG", "1")
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("PROMPT", raising=False)  # The tool takes it for a sign of cmd.


@pytest.fixture(scope="session", autouse=True)
def skipping_at_a_missing_complex_logarithm():
    """Wine 8 ends a process that calls clog, as statsmodels does. There a test is skipped when it gets that far."""
    probe, log = [sys.executable, "-c", "import numpy; numpy.log(1j)"], np.log

    def real_log(values, *more, **settings):
        if np.iscomplexobj(values):
            pytest.skip("the C library has no complex logarithm")
        return log(values, *more, **settings)

    with pytest.MonkeyPatch.context() as patch:
        if sys.platform == "win32" and subprocess.run(probe, capture_output=True, check=False).returncode:
            patch.setattr(np, "log", real_log)
        yield


def pytest_configure():
    if os.environ.get("RATECLI_REFERENCE"):
        os.environ["RATECLI_REFERENCE"] = str(Path(os.environ["RATECLI_REFERENCE"]).resolve())
