"""The `bnnw` command."""

import subprocess
import sys

from ._errors import BnnwError
from ._node import RUNTIME, find_node


def main() -> int:
    try:
        return subprocess.call([find_node(), RUNTIME / "cli.js", *sys.argv[1:]])
    except BnnwError as error:
        print(f"Error ({error.code}): {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
