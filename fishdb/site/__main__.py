import sys

from fishdb.site.console import main

sys.exit(main())
