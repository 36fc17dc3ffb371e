"""What a test may need beyond Python. A missing thing skips the test.

Under CI it fails the test instead, unless there is no reference data at all, as on a new owner's machine.
"""

import os
import shutil
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parent.parent
SHARED = PROJECT.parent / "shared"


def missing(reason):
    if os.environ.get("CI") and SHARED.exists():
        pytest.fail(reason)
    pytest.skip(reason)


def shared_file(name):
    """A file of the reference data that lies beside the checkout, such as "data/ise100.csv"."""
    path = SHARED / name
    if not path.exists():
        missing(f"needs ../shared/{name}, reference data that we may not ship")
    return path


def program(name):
    path = shutil.which(name)
    if path is None:
        missing(f"needs {name} on the PATH")
    return path
