"""The `mms` command.

Django reads its settings once, from the environment. The commands that decide what that environment is, such as
`demo`, are therefore plain modules, each with `add_arguments` and `run`. All others are management commands.
"""

import argparse
import os
import signal
import sys
from importlib import import_module, metadata

from mms import processes
from mms.core.errors import Refusal

_OWN_COMMANDS = {
    "demo": "mms.sandbox.commands.demo",
    "replay": "mms.sandbox.commands.replay",
    "init": "mms.commands.init",
    "serve": "mms.commands.serve",
    "worker": "mms.commands.worker",
    "beat": "mms.commands.beat",
    "probe": "mms.commands.probe",
}

_USAGE = """\
usage: mms COMMAND [options]

Try it, with nothing to set up:
  demo     Run a sandbox with an invented market, until Ctrl-C
  clear    Clear a day-ahead order book
  replay   Play a market month from its files, and write prices, statements and invoices
  prices   Print a price file of the transparency platform as clean CSV

Run a market, with DATABASE_URL, REDIS_URL and MMS_SECRET_KEY set:
  init     Prepare the database, open the market and create its first operator
  serve    Serve the pages and the API
  worker   Run the timed steps
  beat     Hand due steps to the workers
  probe    Say whether a web server, a worker or beat is at work
  audit    Recheck auction results, statements, invoices and the ledger
  backup   Write the whole database to a new file, while the market runs
  restore  Fill an empty database from such a file
  migrate  Bring the database up to this version, after an upgrade
  reset_second_factor
           Let in an operator who has lost phone and recovery codes

Work on MMS itself:
  translations
           Bring the Turkish catalogues up to date with the source

`mms COMMAND --help` gives a command's options. `mms help --commands` lists Django's management commands."""


def main() -> None:
    """Bad input ends with its cause on standard error and exit status 1; a bad command line, with status 2."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "mms.settings")
    processes.collect_garbage_rarely()
    try:
        _dispatch(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(128 + signal.SIGPIPE)
    except Exception as error:
        if "--traceback" in sys.argv or (cause := _cause(error)) is None:
            raise
        sys.exit(cause)


def _dispatch(arguments: list[str]) -> None:
    match arguments:
        case [] | ["help" | "--help" | "-h"]:
            print(_USAGE)
        case ["version" | "--version"]:
            print(f"mms {metadata.version('mms')}")
        case ["help", name] if name in _OWN_COMMANDS:
            _dispatch([name, "--help"])
        case [name, *options] if name in _OWN_COMMANDS:
            command = import_module(_OWN_COMMANDS[name])
            parser = argparse.ArgumentParser(prog=f"mms {name}", description=command.__doc__)
            parser.add_argument("--traceback", action="store_true", help="show where a refusal was raised")
            command.add_arguments(parser)
            command.run(parser.parse_args(options))
        case _:
            import_module("mms.commands.management").run(arguments)


def _cause(error: Exception) -> str | None:
    """What to tell the user, or None for a fault of the program, which keeps its traceback."""
    if isinstance(error, Refusal):
        return str(error)
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}." if error.filename else str(error)

    from django.core.exceptions import ImproperlyConfigured
    from django.db import OperationalError
    from redis import RedisError

    if isinstance(error, OperationalError):
        return f"PostgreSQL: {error}"
    if isinstance(error, RedisError):
        return f"Redis: {error}"
    return str(error) if isinstance(error, ImproperlyConfigured) else None
