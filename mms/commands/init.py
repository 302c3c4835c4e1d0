"""Prepare an empty database, open the market in it and create its first market operator."""

import os
import sys
from argparse import ArgumentParser, Namespace
from getpass import getpass

from django.conf import settings
from django.core.management import call_command

from mms.commands import arguments, installation
from mms.core.errors import refusal
from mms.core.text import msg


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--first-day", type=arguments.day, required=True, metavar="DAY", help="the first delivery day; it never changes"
    )
    parser.add_argument("--operator", required=True, metavar="NAME", help="the first market operator's user name")
    parser.add_argument("--email", default="", help="that user's e-mail address")
    parser.epilog = "The password is asked for, or read from MMS_OPERATOR_PASSWORD or a pipe."


def run(options: Namespace) -> None:
    installation.configure()
    from mms import opening

    if installation.is_open():
        raise refusal(msg("This database already holds a market. After an upgrade, run `mms migrate`."))
    password = _password()
    call_command("migrate", verbosity=0)
    opening.open_market(first_day=options.first_day, operator=options.operator, password=password, email=options.email)
    print(f"The market is open, for delivery from {options.first_day}.")
    print(f"Start `mms serve`, `mms worker` and `mms beat`, and sign in as {options.operator}.")
    if settings.SECOND_FACTOR_REQUIRED:
        print("Have an authenticator app at hand: the first sign-in sets up the second factor.")


def _password() -> str:
    if password := os.environ.get("MMS_OPERATOR_PASSWORD"):
        return password
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    try:
        password, repeated = getpass("The operator's password: "), getpass("Once more: ")
    except EOFError:
        raise KeyboardInterrupt from None
    if repeated != password:
        raise refusal(msg("The two passwords differ."))
    return password
