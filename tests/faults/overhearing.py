"""Listens to the messages that go into the tests' Redis, and can deliver each of them again."""

import ast
import json
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from uuid import uuid4

_PUSH = re.compile(rb'"LPUSH" "(\w+)" (".*")$')


@contextmanager
def overheard(redis, *, echo=False):
    """The messages' headers, as they come. With `echo`, each message is put into its queue a second time.

    A slow step also goes to the gates' workers, so that two processes have it at once.
    """
    heard, last_word = {}, uuid4().hex

    def listen(monitor):
        while last_word.encode() not in (line := monitor.connection.read_response()):
            if push := _PUSH.search(line):
                message = json.loads(ast.literal_eval(f"b{push[2].decode()}"))
                if heard.setdefault(message["headers"]["id"], message["headers"]) is message["headers"] and echo:
                    for queue in {push[1], b"gates"}:
                        message["properties"]["delivery_tag"] = uuid4().hex
                        redis.lpush(queue, json.dumps(message))

    with redis.monitor() as monitor, ThreadPoolExecutor(1) as pool:
        listening = pool.submit(listen, monitor)
        try:
            yield heard
        finally:
            redis.echo(last_word)
            listening.result()
