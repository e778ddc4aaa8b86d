"""Marshmallow fields for what describes a place: hours, tags and links."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlsplit

from marshmallow import ValidationError, fields

from tripsmith.errors import MOST_FAULTS
from tripsmith.hours import HoursError, read_hours
from tripsmith.hours.when import WHEN_WORDS
from tripsmith.limits import MAX_INTERESTS, MAX_TAG_CHARACTERS, MAX_URL_CHARACTERS
from tripsmith.model.tags import tag_key
from tripsmith.request.fields import Number, Text
from tripsmith.shapes import Shape
from tripsmith.text import quoted, suggestion


class Hours(Shape, frozen=True):
    expression: str
    """In OpenStreetMap's syntax."""
    as_given: Any = None
    """If that was in another form."""


class OpeningHours(fields.Field[Hours]):
    """Any form that `read_hours` takes."""

    def __init__(self) -> None:
        kinds = ["string", "array", "object"]
        super().__init__(metadata={"type": kinds, "examples": ["Tu-Su 10:00-18:00"]})

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Hours:
        try:
            expression = read_hours(value)
        except HoursError as error:
            raise ValidationError(str(error)) from None
        return Hours(expression, None if value == expression else value)

    def _serialize(self, value: Hours | None, *_: Any, **__: Any) -> Any:
        return value and (value.as_given or value.expression)


class When(fields.String):
    """One of `WHEN_WORDS`, or hours."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> str:
        word = value.strip().lower() if isinstance(value, str) else None
        if word in WHEN_WORDS:
            return str(word)
        try:
            return read_hours(value)
        except HoursError as error:
            if word and any(map(str.isdigit, word)):
                raise ValidationError(str(error)) from None
            raise ValidationError(
                f'Must be one of {", ".join(WHEN_WORDS)}, or hours such as "10:00-13:00".'
                f"{suggestion(word or '', WHEN_WORDS)}"
            ) from None


class Tag(Text):
    def __init__(self, **options: Any) -> None:
        super().__init__(MAX_TAG_CHARACTERS, 1, **options)


class Url(Text):
    """Only an address that is safe to link to."""

    def __init__(self, **options: Any) -> None:
        super().__init__(MAX_URL_CHARACTERS, 1, **options)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> str:
        url = super()._deserialize(value).strip()
        try:
            parts = urlsplit(url)
            is_web = parts.scheme in ("http", "https") and bool(parts.hostname)
        except ValueError:
            is_web = False
        if not is_web or not url.isprintable() or " " in url:
            raise ValidationError(
                'Must be an http or https address with no spaces, such as "https://example.com".'
            )
        return url


class Interests(fields.Dict):
    """A factor for each tag, loaded under its `tag_key`."""

    def __init__(self, **options: Any) -> None:
        self._factor = Number(0, 4)
        super().__init__(values=self._factor, **options)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> dict[str, float]:
        if not isinstance(value, Mapping) or len(value) > MAX_INTERESTS:
            raise ValidationError(
                f'Must be an object of at most {MAX_INTERESTS} tags, such as {{"museum": 2}}.'
            )
        factors: dict[str, float] = {}
        errors: dict[str, Any] = {}
        for tag, factor in value.items():
            if factor is None or len(errors) == MOST_FAULTS:
                continue
            try:
                key = tag_key(str(Tag().deserialize(tag)))
                if key in factors:
                    raise ValidationError(f"The tag {quoted(key)} is given twice.")
                factors[key] = self._factor.deserialize(factor) or 0.0
            except ValidationError as error:
                errors[str(tag)] = error.messages
        if errors:
            raise ValidationError(errors)
        return factors
