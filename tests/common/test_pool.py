import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.paths import ROOT
from tests.verification.batch.chores import chore
from uombb.common.errors import UnreadableError, UombbError
from uombb.common.pool import Lost, Pool, run_each

posix = pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals")


@pytest.mark.parametrize("jobs", [1, 2, 3])
def test_results_keep_the_order_of_the_items(jobs):
    items = [0.1, *range(30), "talk"]
    assert list(run_each(chore, items, jobs=jobs)) == items


def test_one_item_or_one_job_needs_no_worker():
    assert list(run_each(chore, ["pid"], jobs=4)) == [os.getpid()]
    assert set(run_each(chore, ["pid"] * 2, jobs=1)) == {os.getpid()}
    assert os.getpid() not in set(run_each(chore, ["pid"] * 2, jobs=2))


def test_a_death_or_a_hang_costs_only_its_own_item():
    results = list(run_each(chore, [1, "die", 2, "hang", "die", 3], jobs=2, seconds=4))
    causes = [result.cause if isinstance(result, Lost) else result for result in results]
    assert causes == [1, "worker_died", 2, "timed_out", "worker_died", 3]


def test_an_exception_comes_back_whole_and_the_worker_carries_on():
    with Pool(1) as pool:
        first = pool.run(chore, "pid")
        with pytest.raises(UnreadableError) as raised:
            pool.run(chore, "refuse")
        assert (raised.value.cause, str(raised.value)) == ("empty", "It is empty.")
        assert pool.run(chore, "pid") == first


def test_only_a_few_items_are_taken_ahead():
    items = iter(range(1000))
    with Pool(1) as pool:
        assert next(pool.map(chore, items)) == 0
    assert next(items) < 10


def test_threads_can_share_a_pool():
    with Pool(2) as pool, ThreadPoolExecutor(4) as threads:
        answers = threads.map(lambda start: list(pool.map(chore, range(start, start + 20))), [0, 20, 40, 60])
        assert [item for answer in answers for item in answer] == list(range(80))


def test_no_jobs_is_refused():
    with pytest.raises(UombbError, match="at least 1"):
        list(run_each(chore, [1, 2], jobs=0))


def script(tmp_path, body):
    path = tmp_path / "script.py"
    start = f"import sys\nsys.path.insert(0, {str(ROOT)!r})\n"
    imports = "from tests.verification.batch.chores import chore\nfrom uombb.common.pool import run_each\n"
    path.write_text(start + imports + body, encoding="utf-8")
    return [sys.executable, "-u", str(path)]


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    command = script(tmp_path, "print('started', list(run_each(chore, [1, 2, 3], jobs=2)))")
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert (done.stdout, done.stderr) == ("started [1, 2, 3]\n", "")


@posix
def test_ctrl_c_stops_busy_workers_quietly(tmp_path):
    body = (
        "import signal\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "try:\n    for pid in run_each(chore, ['pid', 'hang', 'hang'], jobs=2):\n        print(pid)\n"
        "except KeyboardInterrupt:\n    print('stopped')\n"
    )
    pipe = subprocess.PIPE
    with subprocess.Popen(script(tmp_path, body), stdout=pipe, stderr=pipe, text=True) as parent:
        worker = int(parent.stdout.readline())
        parent.send_signal(signal.SIGINT)
        assert parent.communicate(timeout=60) == ("stopped\n", "")
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)
