"""A Snakemake logger plugin: one line of progress, failures at once, and then the findings."""

import contextlib
import logging
import re
import sys
import threading
import time
from pathlib import Path

from rich.console import Console
from rich.live import Live
from rich.spinner import Spinner
from rich.text import Text
from snakemake.common import NOTHING_TO_BE_DONE_MSG
from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

from broodline.pipeline import failures, watching
from broodline.pipeline.outcome import cause_in, summary
from broodline.pipeline.progress import Progress, stage_of

PAUSE = 20  # seconds between lines, where there is no terminal
# Snakemake's own words on a failed job, whose cause we show in their place.
COMMAND = "CalledProcessError"
ECHOES = re.compile("job execution failed|did not complete successfully|Error in group")
CONDA = "Creating conda"  # and on a wait that it is about to begin
interrupted = threading.Event()  # after Ctrl-C, jobs fail for no fault of theirs, and nothing more is shown


class LogHandler(LogHandlerBase):
    """Records are held until a job starts. If none does, as in a dry run, they are shown as they are."""

    writes_to_stream = True
    writes_to_file = has_filter = has_formatter = needs_rulegraph = False

    def __post_init__(self) -> None:
        self.console = Console(stderr=True, soft_wrap=True, markup=False, highlight=False, emoji=False)
        self.spinner = Spinner("dots")
        self.live = Live(self.spinner, console=self.console, transient=True, refresh_per_second=4)
        self.progress, self.held = Progress(Path.cwd(), []), list[logging.LogRecord]()
        self.started, self.last_line = time.time(), 0.0
        self.began = self.failed = self.closed = False
        self.causes: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        said, text = vars(record), record.getMessage()
        event = said.get("event")
        if event == LogEvent.JOB_ERROR:  # Ctrl-C can end a job before the main thread has heard it
            interrupted.wait(0.5)
        if interrupted.is_set() or (self.began and COMMAND in text):
            return
        self.failed |= record.levelno >= logging.ERROR
        if "studies" in said:
            self.progress = Progress(said["folder"], said["studies"])
        elif event == LogEvent.JOB_INFO and not self.common_settings.dryrun:
            self._begin()
            if notice := said.get("rule_msg"):
                self.console.print(notice)
            self.progress.start(said["jobid"], said["rule_name"], said["wildcards"], time.time())
            self._show()
        elif event == LogEvent.JOB_FINISHED:
            self.progress.end(said["job_id"], time.time())
            self._show()
        elif event == LogEvent.JOB_ERROR:
            self._failure(said["jobid"], said["rule_name"], said["log"])
        elif said.get("shown") or text.startswith(CONDA):
            self.console.print(text)
        elif not self.began:
            self.held.append(record)
        elif record.levelno >= logging.WARNING and not (self.causes and ECHOES.search(text)):
            self.console.print(self.format(record))

    def close(self) -> None:
        if self.closed:
            return
        self.closed = True
        if self.live.is_started:
            self.live.stop()
        if interrupted.is_set():
            return
        idle = any(record.getMessage() == NOTHING_TO_BE_DONE_MSG for record in self.held)
        if not self.began:
            self._release(logging.WARNING if idle or self.failed else logging.INFO)
        if idle:
            self.console.print("Nothing to be done: everything asked for is up to date.")
        if self.began or (idle and not self.common_settings.dryrun):
            with contextlib.chdir(self.progress.root):
                self.console.print(summary(self.progress.studies, self.started, self.failed))

    def _begin(self) -> None:
        if not self.began:
            self.began = True
            self._release(logging.WARNING)
            if self.console.is_terminal:
                self.live.start()

    def _release(self, level: int) -> None:
        for record in self.held:
            if record.levelno >= level:
                print(self.format(record), file=sys.stderr)
        self.held.clear()

    def _show(self) -> None:
        snapshot = self.progress.snapshot(now := time.time())
        watching.post(watching.Bulletin(snapshot))
        if line := snapshot.line:
            self.spinner.update(text=Text(line))
            if not self.console.is_terminal and now - self.last_line >= PAUSE:
                self.last_line = now
                self.console.print(line)

    def _failure(self, job: int, rule: str, logs: list[str]) -> None:
        study, _ = self.progress.running.get(job, ("", ""))
        self.progress.end(job, time.time(), ok=False)
        log = logs[0].split(" (")[0] if logs else ""
        cause = cause_in(self.progress.root / log)
        if not cause:
            cause = f"The {rule} job ended with no message. It may have been killed for memory or time."
            if log:
                failures.save(self.progress.root / log, [failures.killed(stage_of(rule))])
        if cause not in self.causes:
            self.causes.add(cause)
            self.console.print(f"{study or rule} failed (log: {log}).\n{cause}\n")
