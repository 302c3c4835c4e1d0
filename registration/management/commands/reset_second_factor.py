from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from mms.core.actors import Actor, Role
from registration.operations import users

_CONSOLE = Actor(Role.MARKET_OPERATOR, "command line")


class Command(BaseCommand):
    help = "Remove a user's second factor, sessions and tokens, when no administrator is left who can sign in."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username", metavar="USER")

    def handle(self, *args: Any, **options: Any) -> None:
        users.reset_second_factor(actor=_CONSOLE, username=options["username"])
        self.stdout.write(f"{options['username']} can now sign in with the password, and set up a new second factor.")
