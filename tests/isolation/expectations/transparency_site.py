from tests.isolation.expecting import ANYBODY, SYSTEM, pages, reads, writes

DAYS = "?first=2024-02-29&last=2024-02-29"

EXPECTED = [
    *pages(ANYBODY, f"/transparency/ /transparency/data/day-ahead-prices/{DAYS}"),
    *reads(ANYBODY, f"transparency/data/ transparency/data/day-ahead-prices/{DAYS}"),
    *reads(ANYBODY, f"transparency/data/day-ahead-prices/file/{DAYS}"),
    *pages(SYSTEM, "/reservoir-levels/"),
    *writes(SYSTEM, "reservoir-levels/"),
]
