"""study.json: which systems the folder's table and report were made from."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from photowigner.errors import StoreError
from photowigner.store.atomic import write_atomically
from photowigner.store.records import FORMAT_VERSION, require_readable

NAME = "study.json"


@dataclass(frozen=True)
class Manifest:
    systems: list[str]
    unfinished: list[str]  # asked for by the study, but not in the table
    digest: str


def write_manifest(output: Path, manifest: Manifest) -> None:
    content = {"format_version": FORMAT_VERSION, **asdict(manifest)}
    write_atomically(output / NAME, json.dumps(content, indent=2) + "\n")


def read_manifest(output: Path) -> Manifest:
    path = output / NAME
    if not path.is_file():
        raise StoreError(
            f"{output}: holds no finished study: there is no {NAME}. "
            "Give the study's `output` folder, and run the study first."
        )
    try:
        content = json.loads(path.read_bytes())
        require_readable(path, content.pop("format_version"))
        return Manifest(**content)
    except (ValueError, KeyError, TypeError, AttributeError):
        raise StoreError(f"{path}: is damaged. Run the study again, which redoes it.") from None
