"""The invented dams' levels, which the system operator publishes each morning."""

from datetime import date

from mms.sandbox.demo import cast, nature
from mms.sandbox.demo.turns import Turn
from mms.transparency.operations import enter_reservoir_level
from registration.queries import register

_LOWEST_CM = {"Örnek Baraj": 81_000, "Örnek Vadi": 52_500}


def enter(turn: Turn, day: date) -> None:
    if (actor := turn.actors.get(cast.SYSTEM_OPERATOR)) is None:
        return
    for name, lowest_cm in _LOWEST_CM.items():
        fullness_bp = nature.dice(name, day, 0).randrange(6_100, 6_300)
        with turn.attempt():
            enter_reservoir_level(
                actor=actor,
                zone=register.zones()[0].code,
                day=day,
                reservoir=name,
                level_cm=lowest_cm + fullness_bp // 4,
                fullness_bp=fullness_bp,
            )
