from mms.core.text import msg
from mms.core.web import Entry, Section

MENU = [
    Entry(Section.REGISTRATION, msg("Users"), "registration:users"),
    Entry(Section.ACCOUNT, msg("Password"), "registration:password"),
]
