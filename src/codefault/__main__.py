"""`python -m codefault`, for an environment whose commands are not on PATH."""

import sys

from codefault.cli.main import main

sys.exit(main())
