import sys

from syntagma.cli.main import main

sys.exit(main())
