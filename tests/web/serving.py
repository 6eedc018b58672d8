"""The page for tests: in this process with no workers, or really served, on a free port of loopback."""

import contextlib
import io
import os
import subprocess
import sys
import threading
import time

from tests.support.paths import ROOT
from uombb.web.app import create_app
from uombb.web.service import Service
from uombb.web.uploads import Uploads

SMALL_AND_OLD = ROOT / "tests" / "issued" / "target-1.xlsx"


class NoPool:
    """Does the work at once, but for a batch, which waits for `gate`."""

    def __init__(self):
        self.gate = threading.Event()
        self.gate.set()

    def run(self, function, item):
        return function(item)

    def map(self, function, items):
        for item in items:
            assert self.gate.wait(60)
            yield function(item)

    def close(self):
        self.gate.set()


class Page:
    def __init__(self, *names, any_address=False):
        self.now = 0.0
        self.service = Service(NoPool(), NoPool(), Uploads(lambda: self.now))
        self.client = create_app(self.service, names, any_address=any_address).test_client()
        self.get = self.client.get

    def post(self, address, files, headers=None, **fields):
        pairs = files.items() if isinstance(files, dict) else files
        data = {"files": [(io.BytesIO(content), name) for name, content in pairs], **fields}
        return self.client.post(address, data=data, headers=headers, content_type="multipart/form-data")

    def verified(self, files, **fields):
        """The address of the results, once they are there."""
        address = self.post("/verify", files, **fields).location
        self.finished(address)
        return address

    def finished(self, address):
        """The page at this address, once it is no longer the waiting page."""
        for _ in range(2400):
            if "data-progress" not in (text := self.get(address).text):
                return text
            time.sleep(0.05)
        raise TimeoutError

    def kept_files(self):
        return [path for path in self.service.uploads.root.rglob("*") if path.is_file()]


@contextlib.contextmanager
def served(temporary_folder):
    """A running `uombb serve`, and its address."""
    command = [sys.executable, "-m", "uombb", "serve", "--port", "0", "--jobs", "1"]
    environment = os.environ | {"TMPDIR": str(temporary_folder)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as server:
        try:
            yield server, server.stdout.readline().strip()
        finally:
            server.terminate()
