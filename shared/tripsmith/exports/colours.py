"""A colour for each day, dark enough to carry white text."""

from colorsys import hls_to_rgb

_FIRST_WEEK = ("#0b63c5", "#c8401a", "#12794f", "#8a3ab9", "#b0246c", "#8a6500", "#0a7385")
_GOLDEN_TURN = 0.381966


def day_colour(number: int) -> str:
    if number <= len(_FIRST_WEEK):
        return _FIRST_WEEK[number - 1]
    # Turning the hue by the golden angle keeps neighbouring days far apart and never repeats.
    channels = hls_to_rgb(number * _GOLDEN_TURN % 1, 0.27, 0.7)
    return "#" + bytes(round(channel * 255) for channel in channels).hex()
