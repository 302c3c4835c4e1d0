"""The ancillary services market (ASR)."""
