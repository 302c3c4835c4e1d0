from tests.isolation.expecting import PARTICIPANTS, pages, reads

EXPECTED = [*pages(PARTICIPANTS, "/position/?day={day}"), *reads(PARTICIPANTS, "position/?day={day}")]
