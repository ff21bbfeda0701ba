"""The entry point of the `fieldweek` command."""

import sys
from collections.abc import Sequence

from gui.command_line.run import run_command


def main(arguments: Sequence[str] | None = None) -> int:
    return run_command(list(sys.argv[1:] if arguments is None else arguments))


if __name__ == "__main__":
    sys.exit(main())
