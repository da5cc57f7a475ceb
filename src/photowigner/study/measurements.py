"""The `measurements` key: users' tables of cross sections."""

from typing import Any

from photowigner.errors import StudyError
from photowigner.study.objects import Measurement


def parse_measurements(value: Any) -> tuple[Measurement, ...]:
    raise StudyError("tables cannot be read yet.")
