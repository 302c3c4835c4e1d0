"""The register's files. Those of supplier switching are in `switching`."""

from registration.imports.register import (
    METER_FILE,
    METERS,
    PARTICIPANT_FILE,
    PARTICIPANTS,
    UNIT_FILE,
    UNITS,
    import_meters,
    import_participants,
    import_units,
)

__all__ = [
    "METERS",
    "METER_FILE",
    "PARTICIPANTS",
    "PARTICIPANT_FILE",
    "UNITS",
    "UNIT_FILE",
    "import_meters",
    "import_participants",
    "import_units",
]
