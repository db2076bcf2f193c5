"""The day on which a timestamp falls, which depends on the time zone."""

import re
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from typing import Any

import numpy as np

from rate_cli.arrays import Ints
from rate_cli.errors import InputError, quoted
from rate_cli.reading.options import ReadOptions
from rate_cli.units import plain

DAY_SECONDS = 86_400
UNIX_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_HOUR = 3600
# Outside these a timestamp is a mark for "never", which no zone should move.
_EARLIEST, _LATEST = ((datetime(year, 1, 2, tzinfo=UTC) - UNIX_EPOCH).days * DAY_SECONDS for year in (1900, 2201))
_NEVER = (date.max - UNIX_EPOCH.date()).days
_UTC_NAMES = re.compile(r"(etc/)?(utc|uct|gmt|z|zulu|universal)|(utc|gmt)?[+-]00?(:?00)?", re.IGNORECASE)
_OFFSET = re.compile(r"(?:utc|gmt)?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?", re.IGNORECASE)
_WRITTEN = re.compile(
    r"(.+?)[t ]\s*([上下]午)?\s*(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*([ap]m)?\s*"
    r"(z|utc|gmt|(?:utc|gmt)?[+-]\d\d?(?::?\d\d)?)"
)


def local_days(seconds: Ints, own_zone: str, place: str, options: ReadOptions) -> Ints:
    """Days since 1970, in the zone that the user names, or else the file.

    UTC says little: most tools store every instant so, wherever it was recorded.
    """
    real = (seconds >= _EARLIEST) & (seconds < _LATEST)
    days: Ints = np.where(seconds >= _LATEST, _NEVER, seconds // DAY_SECONDS)
    seconds = seconds[real]
    if not options.time_zone and _UTC_NAMES.fullmatch(own_zone):
        if (doubtful := _is_doubtful(seconds % DAY_SECONDS)).any():
            raise _which_zone(UNIX_EPOCH + timedelta(seconds=int(seconds[doubtful][0])), place, options)
    else:
        days[real] = (seconds + _offsets(seconds, _chosen_zone(own_zone, place, options))) // DAY_SECONDS
    return days


def _written(cell: str) -> re.Match[str] | None:
    return _WRITTEN.fullmatch(plain(cell).casefold()) if len(cell) < 80 and (":" in cell or "：" in cell) else None


def date_part(cell: str) -> str:
    """Of a timestamp that is written out with its zone. Any other cell comes back as it is."""
    return written[1].strip() if (written := _written(cell)) else cell


def local_date(day: date, cell: str, place: str, options: ReadOptions) -> date | None:
    """The date of a cell whose `date_part` is `day`, however that is written. None if there is no such time or zone."""
    if not (written := _written(cell)):
        return day
    _, before, hour, minute, second, after, own_zone = written.groups()
    half = before or after
    hours = int(hour) % 12 + 12 * (half in ("pm", "下午")) if half and int(hour) <= 12 else int(hour)
    if hours > 23 or int(minute) > 59 or (zone := _zone(own_zone)) is None:
        return None
    instant = datetime(day.year, day.month, day.day, hours, int(minute), min(int(second or 0), 59), tzinfo=zone)
    if options.time_zone:
        instant = instant.astimezone(_chosen_zone(own_zone, place, options))
    elif _UTC_NAMES.fullmatch(own_zone) and _is_doubtful(int(instant.timestamp()) % DAY_SECONDS):
        raise _which_zone(instant, place, options)
    return instant.date()


def _is_doubtful(second_of_day: Any) -> Any:
    """In UTC: already the next day in Taipei, or midnight in a zone further east."""
    return (second_of_day >= 16 * _HOUR) | ((second_of_day > 12 * _HOUR) & (second_of_day % _HOUR == 0))


def _which_zone(instant: datetime, place: str, options: ReadOptions) -> InputError:
    return InputError(
        place,
        f"{instant:%Y-%m-%d %H:%M} UTC could be {instant.date()} or {instant.date() + timedelta(1)}, by the time zone",
        f"Give the zone of the records: {options.how_to_set('time-zone', 'Asia/Taipei')},"
        f" or {options.how_to_set('time-zone', 'UTC')} to keep the days as stored.",
    )


def _chosen_zone(own_zone: str, place: str, options: ReadOptions) -> tzinfo:
    name = options.time_zone or own_zone
    if (zone := _zone(name)) is None:
        raise InputError(
            "--time-zone" if options.time_zone else place,
            f"the time zone {quoted(name)} is unknown",
            f"Give a name like Asia/Taipei, or an offset: {options.how_to_set('time-zone', '+08:00')}.",
        )
    return zone


@lru_cache(maxsize=100)
def _zone(name: str) -> tzinfo | None:
    """Arrow is never asked: on Windows it has no database of zones, where Python has that of `tzdata`."""
    from zoneinfo import ZoneInfo

    if _UTC_NAMES.fullmatch(name):
        return UTC
    if offset := _OFFSET.fullmatch(name):
        shift = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(-shift if offset[1] == "-" else shift)
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        return None


def _offsets(seconds: Ints, zone: tzinfo) -> Ints:
    """Looked up by the day, and one by one only on a day when the clocks change."""

    def at(instants: Ints) -> Ints:
        shifts = ((UNIX_EPOCH + timedelta(seconds=each)).astimezone(zone).utcoffset() for each in instants.tolist())
        return np.array([shift.total_seconds() if shift else 0 for shift in shifts], dtype=np.int64)

    days, rows = np.unique(seconds // DAY_SECONDS, return_inverse=True)
    offsets: Ints = at(days * DAY_SECONDS)[rows]
    changing = offsets != at((days + 1) * DAY_SECONDS)[rows]
    offsets[changing] = at(seconds[changing])
    return offsets
