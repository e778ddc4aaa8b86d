"""Builds the street network of one travel mode, with OSRM's programs (the MLD pipeline)."""

import re
import shutil
import signal
import tempfile
from pathlib import Path

from tripsmith.children import Child
from tripsmith.regions.programs import Programs
from tripsmith.regions.region import Region, RegionError

_PROFILE = Path(__file__).with_name("profile.lua")
_NO_STREETS = re.compile(
    r"no edges remaining|input data is empty|no (snappable )?(edges|segments)", re.I
)
_CELL_SIZES = "32,256,2048,16384,131072,2097152"
"""With more levels than OSRM's four, a city's table takes half as long."""
_NOT_FOR_SERVING = ("cnbg", "cnbg_to_ebg", "ebg", "enw", "restrictions", "turn_penalties_index")


def build_network(programs: Programs, source: Path, mode: str, region: Region) -> bool:
    """False if the map has no street for this mode."""
    path = region.streets_path(mode)
    path.parent.mkdir()
    link = path.with_suffix(".osm.pbf")  # OSRM writes beside its input, and names files after it.
    link.symlink_to(source.resolve())
    variables = {"TRIPSMITH_PROFILES": str(programs.profiles), "TRIPSMITH_PROFILE": mode}
    steps: dict[str, list[str | Path]] = {
        "osrm-extract": [link, "--profile", _PROFILE],
        "osrm-partition": [path, "--max-cell-sizes", _CELL_SIZES],
        "osrm-customize": [path],
    }
    for program, arguments in steps.items():
        status, printed = _run([programs.folder / program, *arguments], variables)
        if status and _NO_STREETS.search(printed):
            shutil.rmtree(path.parent)
            return False
        if status:
            cause = " ".join(printed.strip().splitlines()[-2:])
            if status == -signal.SIGKILL:
                cause = "it was killed, probably for want of memory"
            raise RegionError(f"{program} failed on the {mode} streets: {cause}")
    link.unlink()
    for suffix in _NOT_FOR_SERVING:
        path.with_name(f"{path.name}.{suffix}").unlink(missing_ok=True)
    # OSRM lets only its owner read this one, and a service often runs as another user.
    shutil.copymode(f"{path}.geometry", f"{path}.fileIndex")
    return True


def _run(command: list[str | Path], variables: dict[str, str]) -> tuple[int, str]:
    with tempfile.TemporaryFile() as log:
        child = Child(command, log, variables)
        try:
            status = child.wait()
        finally:
            child.stop()
        log.seek(0)
        return status, log.read()[-2_000:].decode(errors="replace")
