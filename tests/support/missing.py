import os

import pytest


def skip_for_lack_of(what, how):
    message = f"{what} is not installed. {how}"
    if os.environ.get("TESTS_ALLOW_NO_SKIPS"):
        pytest.fail(message)
    pytest.skip(message)
