import os
from pathlib import Path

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


def pytest_configure():
    if os.environ.get("RATECLI_REFERENCE"):
        os.environ["RATECLI_REFERENCE"] = str(Path(os.environ["RATECLI_REFERENCE"]).resolve())
