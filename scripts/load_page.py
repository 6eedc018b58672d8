"""Put the page under load: one upload of many workbooks, then four uploads at once.

It starts a server of its own on loopback, and asks it for the first page all the while.

    python -m scripts.load_page [--workbooks 200]
"""

import argparse
import csv
import json
import statistics
import subprocess
import sys
import time
import urllib.request
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from scripts.support.invented import year_of_controls

_DISTINCT, _AT_ONCE = 10, 4
_LONGEST_SECONDS = 1800
_BOUNDARY = "uombb-load-boundary"
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def fetch(request: str | urllib.request.Request) -> tuple[str, bytes]:
    with _DIRECT.open(request, timeout=_LONGEST_SECONDS) as answer:
        return answer.url, answer.read()


def upload(address: str, workbooks: Sequence[bytes]) -> int:
    """Send workbooks, wait for their verdicts, and return how many passed."""
    heading = '--{}\r\nContent-Disposition: form-data; name="files"; filename="{}.xlsx"\r\n\r\n'
    parts = [heading.format(_BOUNDARY, place).encode() + each + b"\r\n" for place, each in enumerate(workbooks)]
    body = b"".join([*parts, f"--{_BOUNDARY}--\r\n".encode()])
    headers = {"Content-Type": f"multipart/form-data; boundary={_BOUNDARY}"}
    results, _ = fetch(urllib.request.Request(f"{address}verify", body, headers))
    deadline = time.monotonic() + _LONGEST_SECONDS
    while not json.loads(fetch(f"{results}/progress")[1])["finished"] and time.monotonic() < deadline:
        time.sleep(0.5)
    rows = csv.DictReader(fetch(f"{results}/summary")[1].decode("utf-8-sig").splitlines())
    return sum(row["status"] == "pass" for row in rows)


def load(address: str, uploads: Sequence[Sequence[bytes]]) -> bool:
    began, waits = time.monotonic(), []
    with ThreadPoolExecutor(len(uploads)) as threads:
        running = [threads.submit(upload, address, workbooks) for workbooks in uploads]
        while not all(each.done() for each in running):
            asked = time.monotonic()
            fetch(address)
            waits.append(time.monotonic() - asked)
            time.sleep(0.25)
    passed, sent = sum(each.result() for each in running), sum(map(len, uploads))
    print(
        f"{len(uploads)} x {len(uploads[0])} workbooks: {passed} of {sent} passed in {time.monotonic() - began:.0f} s. "
        f"The first page answered in {statistics.median(waits):.3f} s (median), {max(waits):.2f} s at worst."
    )
    return passed == sent


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--workbooks", type=int, default=200, help="in the one upload, and in the four together")
    number = max(_AT_ONCE, parser.parse_args().workbooks)
    distinct = [year_of_controls(seed) for seed in range(min(number, _DISTINCT))]
    workbooks = [distinct[place % len(distinct)] for place in range(number)]
    command = [sys.executable, "-m", "uombb", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            address = server.stdout.readline().strip()
            shares = [workbooks[start::_AT_ONCE] for start in range(_AT_ONCE)]
            return 0 if load(address, [workbooks]) & load(address, shares) else 1
        finally:
            server.terminate()


if __name__ == "__main__":
    sys.exit(main())
