"""Opening hours: reading the forms that people have, and working them out for a trip's days."""

from tripsmith.hours.expression import HoursError
from tripsmith.hours.reading import read_closures, read_hours, read_weekdays

__all__ = ["HoursError", "read_closures", "read_hours", "read_weekdays"]
