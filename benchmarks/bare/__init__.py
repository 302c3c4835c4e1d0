"""The product's web stack with two more addresses, each of which makes one insert: the baseline for a write."""

CREATE_TABLE = "CREATE TABLE bare_row (id bigserial PRIMARY KEY, lots integer NOT NULL)"
ENDPOINT = "/api/v1/bare/"
VIEW = "/bare/"
