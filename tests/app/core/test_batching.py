from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from app.core.batching import Batcher
from tests.support.server import wait_until


def outcomes_of_one_batch(items, fault):
    """Holds a first item in `run` until the others wait, so that they form one batch."""
    batches, release = [], Event()

    def run(batch):
        batches.append(sorted(batch))
        release.wait()
        if 13 in batch:
            raise fault
        return [KeyError(item) if item < 0 else 2 * item for item in batch]

    batcher = Batcher(run, common_faults=OSError)
    with ThreadPoolExecutor(len(items) + 1) as pool:
        pool.submit(batcher.submit, 0)
        wait_until(lambda: batches)
        futures = [pool.submit(batcher.submit, item) for item in items]
        wait_until(lambda: len(batcher._waiting) == len(items))
        release.set()
    return batches[1:], [type(each.exception()) if each.exception() else each.result() for each in futures]


def test_waiting_items_share_one_run_and_each_gets_its_own_outcome():
    assert outcomes_of_one_batch([1, -2, 3], None) == ([[-2, 1, 3]], [2, KeyError, 6])


@pytest.mark.parametrize(("fault", "expected"), [(ValueError, [2, ValueError, 6]), (OSError, [OSError] * 3)])
def test_one_items_crash_spares_the_others_but_a_common_fault_is_not_retried(fault, expected):
    assert outcomes_of_one_batch([1, 13, 3], fault())[1] == expected
