import sys

from broodline.cli import main

sys.exit(main())
