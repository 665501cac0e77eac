"""Run someone's program, and read its trace while it runs.

The program may crash, hang or flood its output. When we are done with it, it is ended together
with the processes that it started.
"""

import io
import os
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import IO, Any, cast

CHUNK = 2**16  # bytes
CHUNKS_AHEAD = 256  # after so many unread chunks, the program has to wait for us
MOST_BLANKS = 2**20  # bytes in a row
KEPT_OF_STDERR = 2000  # bytes, from its end


class Crash(Exception):
    """The program ended with a status other than 0."""


class Runaway(Exception):
    """The program hangs, or floods its output with blanks."""


@contextmanager
def interrupts_held_back() -> Iterator[None]:
    """Put off Ctrl-C, and the signals that act like it, until the end of the block."""
    held = []
    if threading.current_thread() is threading.main_thread():  # no other is interrupted
        numbers = signal.valid_signals()  # on Windows, `signal.Signals` has other members too
        held = [s for s in numbers if signal.getsignal(s) is signal.default_int_handler]
    arrived = []
    for number in held:
        signal.signal(number, lambda sent, frame: arrived.append(sent))
    try:
        yield
    finally:
        for number in held:
            signal.signal(number, signal.default_int_handler)
    if arrived:
        raise KeyboardInterrupt


class PortProcess(io.RawIOBase):
    """A running program, as the stream of its output. What is read also goes to `copy`."""

    def __init__(self, command: Sequence[str], timeout: float, copy: IO[bytes]) -> None:
        self.timeout = timeout  # in seconds, for each line
        self.copy = copy
        self.chunks: queue.Queue[bytes] = queue.Queue(CHUNKS_AHEAD)
        self.unread = b""  # of the latest chunk
        self.at_end = False
        self.waited = 0.0  # seconds, since the latest line
        self.blanks = 0
        self.stderr = b""
        self.is_stopped = False
        self.process = subprocess.Popen(
            command,
            bufsize=0,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,  # so that one signal reaches its children too
        )
        self.readers = [
            threading.Thread(target=self.collect_stdout, daemon=True),
            threading.Thread(target=self.collect_stderr, daemon=True),
        ]
        for reader in self.readers:
            reader.start()

    # A read from a pipe cannot time out, so each pipe has a thread.

    def collect_stdout(self) -> None:
        with cast(IO[bytes], self.process.stdout) as pipe:
            while not self.is_stopped:
                chunk = pipe.read(CHUNK)
                self.chunks.put(chunk)
                if not chunk:
                    return

    def collect_stderr(self) -> None:
        with cast(IO[bytes], self.process.stderr) as pipe:
            while chunk := pipe.read(CHUNK):
                self.stderr = (self.stderr + chunk)[-KEPT_OF_STDERR:]

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if not self.unread and not self.at_end:
            self.unread = self.next_chunk()
        size = min(len(buffer), len(self.unread))
        buffer[:size] = self.unread[:size]
        self.unread = self.unread[size:]
        return size

    def next_chunk(self) -> bytes:
        """More output, or nothing at its end. Any flood but one of blanks fails the replay."""
        chunk = self.awaited_chunk()
        self.copy.write(chunk)
        if not chunk:
            self.at_end = True
            self.check_exit()
        elif chunk.strip(b" \t\r\n\0"):  # UTF-16 has a zero byte in each blank
            self.blanks = 0
            if b"\n" in chunk:
                self.waited = 0
        else:
            self.blanks += len(chunk)
        if self.blanks > MOST_BLANKS:
            raise Runaway(f"the port floods its output: over {MOST_BLANKS:,} blanks in a row")
        return chunk

    def awaited_chunk(self) -> bytes:
        while self.waited < self.timeout:
            start = time.monotonic()
            try:
                return self.chunks.get(timeout=0.1)
            except queue.Empty:
                if self.process.poll() is not None:
                    self.kill()  # a child of the program may still hold the pipe open
            finally:
                self.waited += time.monotonic() - start
        raise self.hang()

    def check_exit(self) -> None:
        try:
            status = self.process.wait(self.timeout)
        except subprocess.TimeoutExpired:
            raise self.hang() from None
        if status < 0:
            raise Crash(f"the port crashed with signal {-status} ({signal.strsignal(-status)})")
        if status > 0:
            raise Crash(f"the port crashed, or gave up: it exited with status {status}, not 0")

    def hang(self) -> Runaway:
        return Runaway(
            f"the port hangs: for {self.timeout:g} seconds it has neither printed a line nor "
            "ended. If it is only slow, or holds back its output, raise --timeout"
        )

    def kill(self) -> None:
        if sys.platform == "win32":
            if self.process.poll() is not None:
                return  # Windows finds children only through a living parent
            tree = ["taskkill", "/F", "/T", "/PID", str(self.process.pid)]
            subprocess.run(tree, capture_output=True)
            self.process.kill()  # in case that failed, as it does under Wine
        else:
            with suppress(ProcessLookupError, PermissionError):  # all have ended already
                os.killpg(self.process.pid, signal.SIGKILL)

    def stop(self) -> None:
        """End the program and its children. After that, `stderr` has its last words."""
        self.is_stopped = True
        self.kill()
        self.process.wait()
        with suppress(queue.Empty):
            self.chunks.get_nowait()  # a thread may be waiting for room in the queue
        for reader in self.readers:
            reader.join(timeout=1)
