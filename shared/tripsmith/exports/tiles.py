"""The server of the pictures behind a map."""

import re
from dataclasses import dataclass
from urllib.parse import urlsplit

from tripsmith.environment import setting_or_empty

OPENSTREETMAP_URL = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
OPENSTREETMAP_CREDIT = "© OpenStreetMap contributors"

_TEMPLATE = re.compile(r"https?://(\{s\}\.)?[\w.-]+(:\d+)?/\S*", re.ASCII)


@dataclass(frozen=True)
class Tiles:
    url: str = OPENSTREETMAP_URL
    """A template with `{z}`, `{x}` and `{y}`. Empty for maps without tiles."""
    attribution: str = OPENSTREETMAP_CREDIT

    def __post_init__(self) -> None:
        has_fields = all(name in self.url for name in ("{z}", "{x}", "{y}"))
        if self.url and not (has_fields and _TEMPLATE.fullmatch(self.url)):
            raise ValueError(
                "TRIPSMITH_TILE_URL must be an http or https URL with {z}, {x} and {y}, "
                f"such as {OPENSTREETMAP_URL}, or empty for maps without tiles"
            )

    @classmethod
    def from_environment(cls) -> "Tiles":
        return cls(
            setting_or_empty("tile_url", OPENSTREETMAP_URL),
            setting_or_empty("tile_attribution", OPENSTREETMAP_CREDIT),
        )

    def address(self, zoom: int, x: int, y: int) -> str:
        # Providers publish templates for Leaflet, with a subdomain {s} and a retina suffix {r}.
        fields = {"z": zoom, "x": x, "y": y, "s": "a", "r": ""}
        return re.sub(r"\{([zxysr])\}", lambda match: str(fields[match[1]]), self.url)

    @property
    def policy_source(self) -> str:
        """The server as a source in a Content-Security-Policy.

        OpenStreetMap forbids requests without a Referer, which a page opened from disk cannot
        send. A source with no scheme matches only on pages that came by HTTP or HTTPS.
        """
        if not self.url:
            return ""
        scheme, host, *_ = urlsplit(self.address(0, 0, 0))
        return host if host.endswith("tile.openstreetmap.org") else f"{scheme}://{host}"
