"""`python -m inseam_server` is the `inseam` command."""

import sys

from inseam_server.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
