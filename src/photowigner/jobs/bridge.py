"""The plan as Snakemake's rules ask for it."""

import atexit
import os
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any
from uuid import uuid4

from snakemake.io import ancient

from photowigner.errors import PhotowignerError
from photowigner.jobs import layout, lock
from photowigner.jobs.plan import Plan
from photowigner.store.atomic import write_atomically
from photowigner.store.manifest import NAME as MANIFEST
from photowigner.store.plain import digest
from photowigner.study.objects import Study
from photowigner.study.read import read_study, read_yaml

STUDY_VARIABLE = "PHOTOWIGNER_STUDY"  # how `photowigner run` names the study, to cluster jobs too


class Bridge:
    def __init__(self, workflow: Any, config: Mapping[str, Any], default_study: Path) -> None:
        self.workflow, self.started, self.token = workflow, time.time(), uuid4().hex[:12]
        with _as_message():
            self.study = _study(workflow.config_settings, config, default_study)

    @cached_property
    def plan(self) -> Plan:
        """Made on first use, since how the workflow will be run is not known while it is parsed."""
        workflow = self.workflow
        runs = workflow.execution_settings is not None and not workflow.dryrun
        with _as_message():
            if runs:
                lock.acquire(self.study.output)
            return Plan(self.study, cluster=workflow.non_local_exec, writes=runs)

    def everything(self) -> list[str]:
        return [str(path) for name in self.plan.orders for path in self.plan.products(name)]

    def report_inputs(self) -> list[str]:
        files = (layout.SPECTRUM, *layout.COMPARED)
        paths = [self.plan.folder(name) / file for name in self.plan.orders for file in files]
        return [*map(str, paths), *self._push(self.study.output / MANIFEST)]

    def inputs(self, name: str, target: str, *files: str) -> list[str]:
        """For `target` in a system's folder, which is made from `files` there."""
        folder = self.study.output / name
        if not self.workflow.is_main_process:  # a cluster job, which was planned already
            return [str(folder / file) for file in files]
        return self._needs(folder / target, [folder / file for file in files])

    def aggregate_inputs(self, name: str, checkpoint: Any) -> list[str]:
        target = self.plan.folder(name) / layout.SPECTRUM
        with _as_message():
            needed = self.plan.parts(name)
        if not needed.is_last and not self._is_kept(target):
            checkpoint.get(system=name, round=digest(self.token, *map(str, needed.parts)))
        return self._needs(target, needed.parts)

    def round_inputs(self, name: str, round_: str) -> list[str]:
        return self._rounds.setdefault(round_, [str(part) for part in self.plan.parts(name).parts])

    @cached_property
    def _rounds(self) -> dict[str, list[str]]:
        return {}

    def _needs(self, target: Path, inputs: Sequence[Path]) -> list[str]:
        """A current file is kept even if what it was made from has to be made again."""
        if self._is_kept(target):
            return [ancient(str(path)) for path in inputs if path.exists()]
        return [*map(str, inputs), *self._push(target)]

    def _is_kept(self, target: Path) -> bool:
        settings = self.workflow.dag_settings
        return target in self.plan.current and not (settings.forceall or settings.forcerun)

    def _push(self, target: Path) -> list[str]:
        """A brand-new input makes Snakemake redo a file, which stays in place until then."""
        return [self._marker] if target not in self.plan.current and target.exists() else []

    @cached_property
    def _marker(self) -> str:
        path = Path(".snakemake", f"outdated-or-damaged-{self.token}")
        with _as_message():
            write_atomically(path, self.token)
        atexit.register(path.resolve().unlink, missing_ok=True)
        return str(path)


def _study(settings: Any, config: Mapping[str, Any], default: Path) -> Study:
    """The files are read again: Snakemake's loader turns `NO` into false and hides double keys."""
    files = [os.environ[STUDY_VARIABLE]] if STUDY_VARIABLE in os.environ else settings.configfiles
    if not files:
        return read_study(config) if "systems" in config else read_study(default, config)
    later = {key: value for file in files[1:] for key, value in read_yaml(file).items()}
    return read_study(files[0], later | dict(settings.config))


@contextmanager
def _as_message() -> Iterator[None]:
    """Snakemake would wrap the error in a traceback."""
    try:
        yield
    except PhotowignerError as error:
        print(f"photowigner: {error}", file=sys.stderr)
        raise SystemExit(2) from None
