"""Every change to the register, by subject."""
