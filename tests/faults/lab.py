"""A lab's script, which keeps uploading while things break, and then counts what came of it."""

import itertools
import threading
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
import requests

from tests.support.rounds import table
from tests.support.servers import eventually

SENDERS = 2
MOST_UPLOADS_EACH = 100


class Lab:
    def __init__(self, url, token, query, certificate=True):
        self.url, self.query = url, query
        self.options = {"verify": certificate, "timeout": 60}
        self.headers = {"Authorization": f"Token {token}"}
        self.numbers = itertools.count(1)
        self.answers = {}
        """By upload: its answer, or None if the connection broke."""

    def get(self, path):
        return requests.get(self.url + path, headers=self.headers, **self.options)

    def upload(self, number=None):
        """A flat spectrum, whose level tells which upload a result belongs to."""
        number = number or next(self.numbers)
        sample = ("glass", "polymer")[number % 2]
        try:
            self.answers[number] = requests.post(
                f"{self.url}/api/v1/campaigns/rr/spectra/",
                data={"sample": sample, "quantity": "hemispherical", "incidence_deg": 8},
                files={"file": ("scan.csv", table(level_of(number)))},
                headers=self.headers,
                **self.options,
            )
        except requests.RequestException:
            self.answers[number] = None
        return self.answers[number]

    def sign_in(self):
        with requests.Session() as browser:
            page = f"{self.url}/sign-in/"
            form = {
                "csrfmiddlewaretoken": browser.get(page, **self.options).cookies["csrftoken"],
                "username": "alpha@example.org",
                "password": "correct horse",
            }
            return browser.post(page, form, headers={"Origin": self.url}, **self.options)

    @contextmanager
    def streaming(self):
        """Uploads go on from before the block until after it. Then all are accounted for."""
        enough = threading.Event()

        def keep_sending():
            for _ in range(MOST_UPLOADS_EACH):
                self.upload()
                if enough.wait(0.2):
                    return

        with ThreadPoolExecutor(SENDERS) as senders:
            sending = [senders.submit(keep_sending) for _ in range(SENDERS)]
            try:
                self.let_pass(3)
                yield
            finally:
                enough.set()
        for sender in sending:
            sender.result()
        self.assert_each_upload_has_one_result()

    def let_pass(self, uploads):
        """The answers to the next few uploads of the stream."""
        before = len(self.answers)
        eventually(lambda: len(self.answers) >= before + uploads)
        return list(self.answers.values())[before:]

    def assert_each_upload_has_one_result(self):
        """What was acknowledged is left alone. The rest is sent again, as a script would."""
        for number, answer in list(self.answers.items()):
            assert answer is None or answer.status_code in (200, 201, 502, 503), answer.text
            if not answer:
                eventually(lambda number=number: self.upload(number))
        unfinished = "SELECT 1 FROM jobs_job WHERE kind = 'reduce' AND status <> 'done'"
        eventually(lambda: not self.query(unfinished))
        listed = self.get("/api/v1/campaigns/rr/spectra/?page_size=1000").json()["results"]
        expected = {answer.json()["id"]: level_of(n) for n, answer in self.answers.items()}
        assert len(listed) == len(expected) == len(self.answers)
        assert {s["id"]: s["solar_weighted"] for s in listed} == pytest.approx(expected, abs=1e-9)

    def request_job(self, kind, runs):
        """Returns a function that gives the job's status and error."""
        job_id = uuid.uuid4().hex
        self.query(
            "INSERT INTO jobs_job (id, kind, subject, status, outdated, attempts, error, "
            f"requested_at, due_at) VALUES ('{job_id}', '{kind}', '{runs}', 'pending', false, 0, "
            "'', CURRENT_TIMESTAMP, CURRENT_TIMESTAMP)"
        )
        return lambda: self.query(f"SELECT status, error FROM jobs_job WHERE id = '{job_id}'")[0]


def level_of(number):
    return 0.8 + number / 10_000


def seconds_taken(action):
    started = time.monotonic()
    assert action().ok
    return time.monotonic() - started
