"""Run the programs of docs/experiments.md, and save the picture that each one shows.

Usage: python docs/scripts/experiments.py
"""

import io
import re
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any
from unittest.mock import patch

import matplotlib.pyplot as plt

from common import ROOT

PROGRAM_AND_OUTPUT = r"(?s)```python\n(.*?)```\n(?:\n```text\n(.*?)```)?"
STYLE: Any = {
    "figure.figsize": (6.4, 3.8),
    "figure.constrained_layout.use": True,
    "svg.fonttype": "none",
    "svg.hashsalt": "the same file each time",
}


def run_page(folder: Path) -> dict[str, Any]:
    """Draw the pictures in `folder`, check what each program prints, and give the variables."""
    page = (ROOT / "docs/experiments.md").read_text("utf-8")
    names = iter(re.findall(r"\(figures/(.*)\)", page))

    def save() -> None:
        plt.savefig(folder / next(names), metadata={"Date": None, "Creator": None})
        plt.close()

    variables: dict[str, Any] = {}
    plt.switch_backend("agg")
    with plt.rc_context(STYLE), patch.object(plt, "show", save):
        for program, shown in re.findall(PROGRAM_AND_OUTPUT, page):
            with redirect_stdout(io.StringIO()) as out:
                exec(program, variables)
            if out.getvalue() != shown:
                raise SystemExit(
                    f"The page shows:\n{shown}But the program prints:\n{out.getvalue()}"
                )
    return variables


if __name__ == "__main__":
    run_page(ROOT / "docs/figures")
