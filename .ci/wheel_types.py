"""A build hook that lets a user's type checker see the module's types.

A lone module cannot carry a py.typed marker (PEP 561), so the wheel holds a second copy of
it as its stub package. Hatchling includes a path only once, so that copy is a scratch file.
"""

import shutil
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class TypesHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        if version == "standard":  # in an editable install the copy would go stale
            copy = shutil.copy(Path(self.root, "msc_ubqp.py"), self.scratch.name)
            build_data["force_include"][copy] = "msc_ubqp-stubs/__init__.pyi"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
