"""The pages that need no sign-in, and the system operator's page for reservoir levels."""
