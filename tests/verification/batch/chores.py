"""Work for the pool's tests. A worker imports this, so it imports little."""

import os
import time

from uombb.common.errors import UnreadableError


def chore(item):
    if item == "die":
        os._exit(3)
    if item == "hang":
        time.sleep(600)
    if item == "refuse":
        raise UnreadableError("empty", "It is empty.")
    if item == "talk":
        print("noise")
    if item == "pid":
        return os.getpid()
    if isinstance(item, float):
        time.sleep(item)
    return item
