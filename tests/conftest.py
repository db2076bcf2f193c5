import gc
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# As the command's own main() does, which the tests bypass. numpy reads the variable when it loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(200_000)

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
    """Wine 8 ends a process that takes one, as an ARIMA fit does. There a test is skipped when it gets that far."""
    probe = [sys.executable, "-c", "import numpy; numpy.log(1j)"]
    with pytest.MonkeyPatch.context() as patch:
        if sys.platform == "win32" and subprocess.run(probe, capture_output=True, check=False, timeout=120).returncode:
            reason = "the C library has no complex logarithm"
            patch.setattr("statsmodels.tsa.arima.model.ARIMA.fit", lambda *_, **__: pytest.skip(reason))
        yield


def pytest_configure():
    if os.environ.get("RATECLI_REFERENCE"):
        os.environ["RATECLI_REFERENCE"] = str(Path(os.environ["RATECLI_REFERENCE"]).resolve())


def pytest_collection_modifyitems(config, items):
    """A long test that started last would keep one worker busy while the others had nothing to do."""
    if hasattr(config, "workerinput"):
        items.sort(key=lambda item: item.get_closest_marker("long") is None)
