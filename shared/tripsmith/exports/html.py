"""One page to read on a phone or to print. It has no script, and loads nothing but map tiles."""

from base64 import b64encode
from functools import cache
from hashlib import sha256

from jinja2 import Environment, PackageLoader, StrictUndefined

from tripsmith import text
from tripsmith.exports.colours import day_colour
from tripsmith.exports.maps import lay_out
from tripsmith.exports.options import Options
from tripsmith.exports.steps import metadata_lines, nearby_facts
from tripsmith.exports.tiles import Tiles
from tripsmith.exports.timeline import OPENSTREETMAP_COPYRIGHT, Timeline
from tripsmith.limits import MAX_DAYS
from tripsmith.model.tags import kinds_among

_TEMPLATES = Environment(
    loader=PackageLoader("tripsmith.exports"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters.update(
    clock=text.watch,
    duration=text.duration,
    count_of=text.counted,
    kinds=kinds_among,
    metadata_lines=metadata_lines,
    nearby_facts=nearby_facts,
)
_TEMPLATES.globals.update(lay_out=lay_out, copyright_url=OPENSTREETMAP_COPYRIGHT)


def write(timeline: Timeline, options: Options) -> bytes:
    page = _TEMPLATES.get_template("itinerary.html").render(
        trip=timeline,
        tiles=options.tiles,
        downloads=options.downloads,
        sends_referrer=options.sends_referrer,
        stylesheet=_stylesheet(),
        policy=content_security_policy(options.tiles),
    )
    return page.encode()


def content_security_policy(tiles: Tiles) -> str:
    """Allows the page's own stylesheet and the tile server's pictures, and nothing else."""
    digest = b64encode(sha256(_stylesheet().encode()).digest()).decode()
    return (
        f"default-src 'none'; style-src 'sha256-{digest}'; "
        f"img-src {f'data: {tiles.policy_source}'.strip()}; base-uri 'none'; form-action 'none'"
    )


@cache
def _stylesheet() -> str:
    colours = (f".day-{n}{{--day:{day_colour(n)}}}" for n in range(1, MAX_DAYS + 1))
    return f"{_TEMPLATES.get_template('itinerary.css').render()}\n{''.join(colours)}"
