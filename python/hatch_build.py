"""Puts the jars and their licences into the wheel. Building the jars needs JDK 17, Maven and bash."""

import os
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.builders.wheel import WheelBuilderConfig

# The launcher's own build, which does nothing if no source has changed.
BUILD = 'set -euo pipefail; home=$1; source "$home/deploy/lib.sh"; echo "$lib"'


class Jars(BuildHookInterface[WheelBuilderConfig]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        checkout = Path(self.root).parent
        lib = os.environ.get("STARMESH_LIB")
        if not lib:
            lib = subprocess.check_output(["bash", "-c", BUILD, "build", str(checkout)], text=True).strip()
        files = [Path(lib, "starmesh.jar"), Path(lib, "laszip4j.jar"), *checkout.glob("deploy/*.options")]
        build_data["force_include"].update({str(file): f"starmesh/lib/{file.name}" for file in files})
        for file in [checkout / "LICENSE", checkout / "NOTICE", *checkout.glob("licenses/*")]:
            build_data["extra_metadata"][str(file)] = file.relative_to(checkout).as_posix()
