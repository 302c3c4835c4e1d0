"""A market of national size. Import its modules once Django is set up and the database is migrated."""
