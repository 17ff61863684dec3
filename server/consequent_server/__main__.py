"""`python -m consequent_server` is the `consequent` command."""

import sys

from consequent_server.cli.main import main

sys.exit(main())
