"""Where the market's notices lead, and who hears its announcements."""

from mms.core import notices
from mms.core.actors import USER_ROLES
from mms.core.text import Message

ORDERS_PAGE = "/day-ahead/orders/?day={day}"
CONFIRMATIONS_PAGE = "/day-ahead/confirmations/?day={day}"
RESULTS_PAGE = "/day-ahead/results/?day={day}"


def announce(subject: Message, *, link: str, body: Message | str = "", routine: bool = False) -> None:
    """To all who may open the market's pages, which the bank may not."""
    for role in USER_ROLES:
        notices.to_role(role, subject, body=body, link=link, routine=routine)
