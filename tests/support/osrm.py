"""A real OSRM server on a small made-up map. `python -m tests.support.osrm` installs its programs.

The map is a grid of streets astride the Greenwich meridian, so that some longitudes are tiny. Its
southern street is one-way, eastwards. One more street lies on an island, with no bridge.
"""

import subprocess
import sys
from pathlib import Path

from tests.support.stack import Client, Process, eventually, free_port
from tripsmith.regions.programs import install

PROGRAMS = Path(sys.prefix) / "osrm" / "osrm" / "bin"
SIDE = 12
ISLAND = {"lat": 51.6, "lon": 0.0}


def corner(row, column):
    return {"lat": round(51.45 + row / 250, 6), "lon": round((column - 5) / 150 + 1e-5, 6)}


def build_map(folder, profile):
    """The path to give to `OsrmServer`. `profile` is `car`, `bicycle` or `foot`."""
    points = [corner(row, column) for row in range(SIDE) for column in range(SIDE)]
    points += [ISLAND, ISLAND | {"lon": 0.01}]
    rows = [range(row * SIDE, (row + 1) * SIDE) for row in range(SIDE)]
    streets = [*rows, *zip(*rows, strict=True), [SIDE**2, SIDE**2 + 1]]
    lines = [
        f'<node id="{n + 1}" lat="{p["lat"]}" lon="{p["lon"]:f}"/>' for n, p in enumerate(points)
    ]
    for number, street in enumerate(streets, start=1):
        lines += [f'<way id="{number}">', *(f'<nd ref="{node + 1}"/>' for node in street)]
        lines += ['<tag k="oneway" v="yes"/>'] * (number == 1)
        lines += ['<tag k="highway" v="residential"/></way>']
    source = folder / f"{profile}.osm"
    source.write_text("\n".join(['<osm version="0.6">', *lines, "</osm>"]))
    rules = PROGRAMS.parent / "share" / "profiles" / f"{profile}.lua"
    # By default a point on so small an island would be moved to the mainland.
    _run("osrm-extract", source, "--profile", rules, "--small-component-size", "1")
    _run("osrm-contract", source.with_suffix(".osrm"))
    return source.with_suffix(".osrm")


def _run(program, *arguments):
    subprocess.run([PROGRAMS / program, *arguments], check=True, capture_output=True)


class OsrmServer(Process, Client):
    def __init__(self, map_path, *arguments):
        port = free_port()
        Client.__init__(self, f"http://127.0.0.1:{port}")
        command = [PROGRAMS / "osrm-routed", "-i", "127.0.0.1", "-p", str(port), "-t", "2"]
        Process.__init__(self, [*command, *arguments, map_path], map_path.with_name(f"{port}.log"))
        eventually(lambda: self.get("/nearest/v1/driving/0,51.45").ok, what="osrm-routed")

    def route_seconds(self, origin, destination):
        """From the route service, which the planner does not use."""
        path = ";".join(f"{point['lon']:f},{point['lat']:f}" for point in (origin, destination))
        return self.get(f"/route/v1/driving/{path}").json()["routes"][0]["duration"]


if __name__ == "__main__":
    install(print)
