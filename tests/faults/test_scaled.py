"""One part after another fails, on one scaled site, during a stream of uploads."""

import os
import signal
import time

import pytest
import redis

from tests.faults.lab import seconds_taken
from tests.support.deployment import children_of
from tests.support.servers import eventually

pytestmark = pytest.mark.slow

FULL_DISK = """
    CREATE FUNCTION full_disk() RETURNS trigger LANGUAGE plpgsql AS
    $$ BEGIN RAISE disk_full USING MESSAGE = 'No space left on device'; END $$;
    CREATE TRIGGER full_disk BEFORE INSERT ON computations_weightedvalue
    EXECUTE FUNCTION full_disk();
"""


@pytest.fixture
def lab(scaled):
    return scaled.lab


@pytest.fixture
def runs(tmp_path):
    (tmp_path / "runs").touch()
    return tmp_path / "runs"


def assert_clean_503(answer):
    assert (answer.status_code, answer.headers["Retry-After"]) == (503, "5")
    assert "safe to send the same again" in answer.json()["detail"]


def assert_usable_without_redis(lab):
    assert max(seconds_taken(action) for action in [lab.upload, lab.sign_in] * 3) < 2
    assert lab.get("/readyz").json() == {"status": "degraded", "broker": "away", "jobs": "ok"}


def test_a_killed_workers_jobs_return(scaled, lab, runs):
    with lab.streaming():
        state = lab.request_job("long", runs)
        eventually(runs.read_text)
        scaled.kill("worker-quick")
        lab.let_pass(3)
        scaled.start("worker-quick")
    eventually(lambda: state() == ("done", ""))
    assert len(runs.read_text().split()) == 2


def test_a_job_that_outlasts_its_lease_is_run_once(lab, runs):
    state = lab.request_job("long", runs)
    eventually(lambda: state() == ("done", ""))
    assert len(runs.read_text().split()) == 1


def test_a_job_that_kills_its_worker_is_given_up_and_the_others_go_on(lab, runs):
    with lab.streaming():
        state = lab.request_job("fatal", runs)
        eventually(runs.read_text)
    eventually(lambda: state() == ("failed", "Given up: the worker stopped on each of 3 tries."))
    assert len(runs.read_text().split()) == 3


def test_heavy_jobs_hold_up_no_result_and_end_at_their_time_limit(lab, runs):
    states = [lab.request_job("endless", f"{runs}-{n}") for n in range(2)]
    eventually(lambda: all(state()[0] == "running" for state in states))
    lab.upload()
    lab.assert_each_upload_has_one_result()
    assert [state()[0] for state in states] == ["running", "running"]
    given_up = ("failed", "Given up: it took longer than the limit of 8 s.")
    eventually(lambda: all(state() == given_up for state in states))


def test_a_killed_web_process_loses_nothing(scaled, lab):
    with lab.streaming():
        processes = children_of(scaled.processes["web"].process.pid)
        assert len(processes) == 2
        for pid in processes:
            os.kill(pid, signal.SIGKILL)
            lab.let_pass(4)


def test_work_goes_on_while_redis_is_stopped_and_workers_find_it_again(scaled, lab):
    for _ in range(3):  # only some losses meet a worker between a message and its acknowledgement
        with lab.streaming():
            scaled.redis.stop(signal.SIGKILL)
            assert_usable_without_redis(lab)
            scaled.start_redis()


def test_work_goes_on_while_redis_is_frozen(scaled, lab):
    with lab.streaming():
        scaled.redis.process.send_signal(signal.SIGSTOP)
        try:
            assert_usable_without_redis(lab)
        finally:
            scaled.redis.process.send_signal(signal.SIGCONT)


def test_a_queue_with_no_worker_does_not_grow_and_survives_a_flush(scaled, lab):
    broker = redis.Redis.from_url(scaled.redis.url)

    def messages():
        return sum(broker.llen(key) for key in broker.keys("*:quick"))

    scaled.kill("worker-quick")
    with lab.streaming():
        eventually(messages)
        time.sleep(4)  # a dozen sweeps
        waiting = messages()
        broker.flushall()
        scaled.start("worker-quick")
    assert waiting <= 6  # for two jobs, which the dead worker may have held


def test_a_crash_of_postgresql_gives_503_and_then_all_goes_on(postgres, lab):
    with lab.streaming():
        postgres.crash()
        try:
            assert_clean_503(lab.upload())
            assert [lab.get(path).status_code for path in ("/healthz", "/readyz")] == [503, 503]
        finally:
            postgres.start()
        lab.let_pass(3)


def test_a_full_disk_refuses_uploads_whole_and_only_delays_results(scaled, lab):
    worker = scaled.processes["worker-quick"]
    with lab.streaming():
        scaled.query(FULL_DISK)
        try:
            eventually(lambda: worker.output.count("No space left") > 8)  # past every job's tries
            scaled.query(
                "CREATE TRIGGER full_disk BEFORE INSERT ON spectra_spectrum "
                "EXECUTE FUNCTION full_disk()"
            )
            assert_clean_503(lab.upload())
            files = scaled.query("SELECT count(*) FROM spectra_storedfile")
            assert files == scaled.query("SELECT count(*) FROM spectra_spectrum")
        finally:
            scaled.query("DROP FUNCTION full_disk CASCADE")


def test_after_all_this_the_site_verifies_and_is_evaluated(scaled, lab):
    lab.upload()
    evaluating = "SELECT status FROM jobs_job WHERE kind IN ('evaluate', 'reduce')"
    eventually(lambda: set(scaled.query(evaluating)) == {("done",)})
    assert "No fault was found." in scaled.run("sunconic", "verify")
