from tests.isolation.expecting import PARTICIPANTS, pages, writes

EXPECTED = [*pages(PARTICIPANTS, "/imbalance-pricing/"), *writes(PARTICIPANTS, "imbalance-pricing/")]
