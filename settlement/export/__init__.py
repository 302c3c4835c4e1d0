"""A settled month in the replay format, and the parts of that format that no upload page has."""
