"""The markets. They read the register and know nothing of settlement."""
