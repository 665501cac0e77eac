"""What the commands in this folder do before they import the project."""

import importlib
import sys


def exit_if_not_installed() -> None:
    """Exit with 2. A traceback would give 1, which means that the port is wrong."""
    try:
        importlib.import_module("msc_ubqp")
    except ModuleNotFoundError as error:
        missing = f"this Python has no module {error.name}"
        remedy = "install the project first: run 'pip install .' in its folder"
        print(f"error: {missing}; {remedy}", file=sys.stderr)
        sys.exit(2)
