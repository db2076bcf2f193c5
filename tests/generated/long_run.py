"""python tests/generated/long_run.py COUNT [FIRST_SEED]: the properties of mixed specs, at length."""

import os
import sys
import tempfile
import traceback
import warnings
from collections import Counter
from contextlib import chdir
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))


def failures(seed, counts):
    from properties import PROPERTIES, Trial

    trial = Trial(seed)
    for holds in (Trial.loads, *PROPERTIES):
        try:
            if holds(trial) is False:
                counts["refused"] += 1
                return
        except Exception as error:
            line = traceback.extract_tb(error.__traceback__)[-1]
            yield f"seed {seed}, {holds.__name__}, {line.name}: {' '.join(repr(error).split())[:300]}"
            if holds is Trial.loads:
                return
    counts["ran"] += 1


if __name__ == "__main__":
    count, first = int(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0
    warnings.simplefilter("error", RuntimeWarning)
    counts = Counter()
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for seed in range(first, first + count):
            for failure in failures(seed, counts):
                counts["failures"] += 1
                print(failure, flush=True)
    print(dict(counts))
    sys.exit(bool(counts["failures"]))
