"""Run the programs of docs/experiments.md, and save the picture that each one shows.

Usage: python docs/scripts/experiments.py
"""

import re
from pathlib import Path
from typing import Any
from unittest.mock import patch

import matplotlib.pyplot as plt

from common import ROOT

STYLE: Any = {
    "figure.figsize": (6.4, 3.8),
    "figure.constrained_layout.use": True,
    "svg.fonttype": "none",
    "svg.hashsalt": "the same file each time",
}


def run_page(folder: Path) -> dict[str, Any]:
    """Draw the page's pictures in `folder`, and give back the programs' variables."""
    page = (ROOT / "docs/experiments.md").read_text("utf-8")
    names = iter(re.findall(r"\(figures/(.*)\)", page))

    def save() -> None:
        plt.savefig(folder / next(names), metadata={"Date": None, "Creator": None})
        plt.close()

    variables: dict[str, Any] = {}
    plt.switch_backend("agg")
    with plt.rc_context(STYLE), patch.object(plt, "show", save):
        for program in re.findall(r"(?s)```python\n(.*?)```", page):
            exec(program, variables)
    return variables


if __name__ == "__main__":
    run_page(ROOT / "docs/figures")
