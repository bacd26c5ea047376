#!/usr/bin/env python
"""The `fishdb` command, for use in a checkout."""

import sys

from fishdb.site.console import main

if __name__ == "__main__":
    sys.exit(main())
