from mms.core.text import msg
from mms.core.web import Entry, Section

MENU = [
    Entry(Section.REGISTRATION, msg("My company"), "registration:company"),
    Entry(Section.REGISTRATION, msg("Participants"), "registration:participants"),
    Entry(Section.REGISTRATION, msg("Groups"), "registration:groups"),
    Entry(Section.REGISTRATION, msg("Units"), "registration:units"),
    Entry(Section.REGISTRATION, msg("Meters"), "registration:meters"),
    Entry(Section.REGISTRATION, msg("Zones and regions"), "registration:areas"),
    Entry(Section.REGISTRATION, msg("Users"), "registration:users"),
]
