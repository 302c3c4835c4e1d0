#!/usr/bin/env python3
"""The `mms` command, in a checkout."""

from mms.cli import main

if __name__ == "__main__":
    main()
