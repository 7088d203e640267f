"""Building and running the command and the two programs of benches/."""

import json
import resource
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import timing

ROOT = Path(__file__).resolve().parents[2]


@dataclass
class Run:
    seconds: float
    peak_bytes: int
    output: Path

    def json(self) -> Any:
        return json.loads(self.output.read_bytes())


class OutOfTimeError(Exception):
    """A process reached its limit on processor time."""


class Programs:
    def __init__(self, scratch: Path, table: Path | None) -> None:
        self.scratch, self.table, self.count = scratch, table, 0
        self.figures: dict[str, dict[str, float]] = {}
        self.plots: dict[Path, str] = {}
        command = ["cargo", "build", "--release", "--bin=orthopadic", "--bench=library"]
        command += ["--bench=process", "--message-format=json-render-diagnostics"]
        built = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
        self.paths: dict[str, str] = {
            message["target"]["name"]: message["executable"]
            for message in map(json.loads, built.splitlines())
            if message.get("executable")
        }

    def file(self, content: str = "") -> Path:
        self.count += 1
        path = self.scratch / str(self.count)
        path.write_text(content)
        return path

    def once(self, command: Sequence[object], output: Path, limit: int = 600) -> Run:
        """Runs a process to its end, unless it takes over `limit` seconds."""

        def restrict() -> None:
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_CPU, (limit, limit + 1))

        words = [self.paths["process"], str(output), *map(str, command)]
        measured = json.loads(subprocess.check_output(words, preexec_fn=restrict))
        if measured["out_of_time"]:
            raise OutOfTimeError
        return Run(measured["seconds"], measured["peak_bytes"], output)

    def command(self, *arguments: object, threads: int = 1, limit: int = 600) -> Run:
        """The fastest run of orthopadic, with JSON output to a file."""
        words = [self.paths["orthopadic"], *arguments, "--format=json", f"--threads={threads}"]
        output = self.file()

        def run() -> tuple[float, Run]:
            done = self.once(words, output, limit=limit)
            return done.seconds, done

        return timing.fastest(run)[1]

    def construct(self, p: int, q: int, e: int, *flags: object, **options: Any) -> Run:
        return self.command("construct", "-p", p, "-q", q, "-e", e, "--seed=1", *flags, **options)

    def library(self, section: str) -> dict[str, float]:
        """The seconds of each call that a section of benches/library.rs times."""
        if section not in self.figures:
            lines = subprocess.check_output([self.paths["library"], section], text=True)
            pairs = (line.rsplit(maxsplit=1) for line in lines.splitlines())
            self.figures[section] = {name: float(seconds) for name, seconds in pairs}
        return self.figures[section]
