"""What the register's endpoints share."""

from mms.core import api
from mms.core.quantities import FACTOR_PLACES


class OnDay(api.Shape):
    day = api.Day(required=False, help_text="Only what holds on this day. Without it, the whole history.")


class FromDay(api.Shape):
    valid_from = api.Day()


class ToDay(api.Shape):
    valid_to = api.Day(help_text="The first day on which it no longer holds.")


class Period(FromDay):
    valid_to = api.Day(required=False, allow_null=True, help_text="The first day on which it no longer holds.")


class Losses(api.Shape):
    transformer_loss = api.Units(places=FACTOR_PLACES, source="transformer_loss_e8", required=False)
    line_loss = api.Units(places=FACTOR_PLACES, source="line_loss_e8", required=False)


class Correction(api.Shape):
    reason = api.Text(required=False, write_only=True, help_text="Needed for a day in the past.")


class ChangeFrom(FromDay, Correction):
    pass


class ChangeTo(ToDay, Correction):
    pass
