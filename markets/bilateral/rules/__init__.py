"""Contract notification as pure rules (DUY 87–89)."""
