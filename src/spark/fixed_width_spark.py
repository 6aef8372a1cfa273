"""Fixed-width files as a PySpark 4 data source. It plans partitions, and the command `fwf` does the rest.

    spark.dataSource.register(FixedWidthDataSource)
    spark.read.format("fixedwidth").option("layout", "book.cpy").load("data/*.dat")

The manual is docs/guides/spark.md.
"""

from __future__ import annotations

import difflib
import glob
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import chain, compress
from pathlib import PurePath
from typing import IO, Any, NamedTuple
from urllib.parse import unquote

import pyarrow as pa
import pyarrow.compute as pc
from pyspark import cloudpickle
from pyspark.sql.datasource import (
    DataSource,
    DataSourceArrowWriter,
    DataSourceReader,
    InputPartition,
    WriterCommitMessage,
)
from pyspark.sql.pandas.types import from_arrow_schema
from pyspark.sql.types import StructType

__all__ = ["FixedWidthDataSource", "FixedWidthError"]

FINE, BAD_DATA = 0, 1
NOT_STARTED = (126, 127)
LONGEST_MESSAGE = 4000
PIPE_BYTES = 2**20
STAGING = ".temporary-"

# Flags that this module sets itself, or that have no meaning for a part of a file.
RESERVED_FLAGS = ("to", "from", "output", "range", "threads")


class FixedWidthError(Exception):
    """A wrong option, a bad row, or a command that cannot be run."""


# Running fwf


class Outcome(NamedTuple):
    status: int
    stdout: bytes
    stderr: str

    def finished(self) -> bool:
        """Node also exits with 1 when it crashes, but fwf lists errors only after the last of its output."""
        return self.status == FINE or (self.status == BAD_DATA and bool(re.search(r"(?m)^error\[", self.stderr)))

    def failure(self, doing: str) -> FixedWidthError:
        """Most of a long list of issues is left to the executor's log."""
        said = self.stderr.strip()
        if len(said) > LONGEST_MESSAGE:
            said = said[:LONGEST_MESSAGE].rsplit("\n", 1)[0] + "\n..."
        if self.status in NOT_STARTED:
            doing += f": fwf did not start on {host()}; Node.js 20.19 or later must be on the PATH of every machine"
        elif self.status < 0:
            doing += f": fwf was stopped by signal {-self.status}"
        flags = dict.fromkeys(re.findall(r"(?<!\S)--([a-z][a-z-]+)", re.sub(r"(?m)^ .*", "", said)))
        hints = [f'--{flag} is the option "{camel_case(flag)}"' for flag in flags if flag not in RESERVED_FLAGS]
        if hints:
            said += f"\nIn Spark, {' and '.join(hints)}."
        return FixedWidthError(f"{doing}\n{said}".strip())


def host() -> str:
    return platform.node()


def widen(pipe: IO[bytes]) -> None:
    """With room for a whole batch, the two processes need not take turns."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError, AttributeError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, PIPE_BYTES)


class Fwf(NamedTuple):
    """The command with its layout. `home` is the driver's working folder."""

    command: list[str]
    layout: str
    home: str

    def folder(self) -> str | None:
        """Relative names start at the driver's folder or, if the layout is only there, among the shipped files."""
        folders = [self.home]
        with suppress(ImportError, AssertionError):  # Spark Connect's client has no SparkFiles.
            from pyspark import SparkFiles

            folders.append(SparkFiles.getRootDirectory())
        holding = [folder for folder in folders if os.path.isfile(os.path.join(folder, self.layout))]
        return next(filter(os.path.isdir, holding + folders), None)

    def line(self, verb: str, flags: Sequence[str], file: str = "-") -> list[str]:
        return [verb, *flags, "--", self.layout, file]

    def start(self, arguments: Sequence[str], **how: Any) -> subprocess.Popen[bytes]:
        try:
            return subprocess.Popen([*self.command, *arguments], cwd=self.folder(), **how)
        except OSError as error:
            raise FixedWidthError(
                f'cannot run "{self.command[0]}" on {host()}: {error.strerror}. Install Node.js and fixed-width-ts on '
                'the driver and every executor, and put fwf on the PATH or give its path as the option "command"'
            ) from None

    def ask(self, arguments: Sequence[str], given: bytes = b"") -> Outcome:
        """A short run, for planning."""
        with self.start(arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
            stdout, stderr = child.communicate(given)
        return Outcome(child.returncode, stdout, stderr.decode(errors="replace"))

    @contextmanager
    def streaming(self, arguments: Sequence[str], pipe: str) -> Iterator[tuple[IO[bytes], Callable[[], Outcome]]]:
        """Gives the child's "stdin" or "stdout", and a function that waits for it. It does not outlive the block."""
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, pipe: subprocess.PIPE}
        # Issues go to a file, which unlike a pipe is never full.
        with tempfile.TemporaryFile() as issues:
            child = self.start(arguments, stderr=issues, **streams)
            stream: IO[bytes] = getattr(child, pipe)

            def close() -> None:
                with suppress(BrokenPipeError):
                    stream.close()

            def finish() -> Outcome:
                close()
                status = child.wait()
                issues.seek(0)
                return Outcome(status, b"", issues.read().decode(errors="replace"))

            try:
                widen(stream)
                yield stream, finish
            finally:
                child.kill()
                close()
                child.wait()


def log(subject: str, outcome: Outcome) -> None:
    if outcome.stderr:
        print(f"fixedwidth: {subject}\n{outcome.stderr}", end="", file=sys.stderr, flush=True)


# Options


def camel_case(flag: str) -> str:
    return re.sub(r"-(.)", lambda match: match[1].upper(), flag)


def values_of(text: str) -> list[str]:
    """Spark keeps one value of an option, so several come as a JSON array."""
    with suppress(ValueError):
        values = json.loads(text)
        if isinstance(values, list) and values and all(isinstance(value, str) for value in values):
            return values
    return [text]


def flags_for(fwf: Fwf, verb: str, options: Mapping[str, str], own: Sequence[str]) -> list[str]:
    """The options as flags, but for our `own`. fwf says which flags it has."""
    if set(options) <= {name.lower() for name in own}:
        return []
    answer = fwf.ask(["help", verb, "--json"])
    if answer.status != FINE or not answer.stdout.startswith(b"{"):
        raise answer.failure(f'cannot use "{" ".join(fwf.command)}", which must be the fwf of this data source')
    declared = {
        flag: form
        for group, members in json.loads(answer.stdout).items()
        for flag, form in members.items()
        if (group != "csv" or flag == "ignore-column") and flag not in RESERVED_FLAGS
    }
    offered = {flag.replace("-", ""): flag for flag in declared if not flag.startswith("no-")}
    names = {name.lower(): name for name in chain(own, map(camel_case, offered.values()))}
    flags: list[str] = []
    for key, text in options.items():
        if key not in names:
            likely = difflib.get_close_matches(key, names, 1, 0.75)
            advice = f'did you mean "{names[likely[0]]}"?' if likely else f"there are {', '.join(names.values())}"
            raise FixedWidthError(
                f'unknown option "{key}" for {"reading" if verb == "decode" else "writing"}; {advice}'
            )
        flag = offered.get(key)
        if flag is None:
            continue
        if "value" in declared[flag]:
            values = values_of(text) if declared[flag].get("repeats") else [text]
            if flag == "carry":
                values = [path.strip() for value in values for path in value.split(",")]
            flags += [f"--{flag}={value}" for value in values]
        elif text.lower() == "true":
            flags.append(f"--{flag}")
        elif text.lower() != "false":
            raise FixedWidthError(f'the option "{names[key]}" is true or false, not "{text}"')
        elif f"no-{flag}" in declared:
            flags.append(f"--no-{flag}")
    return flags


def bytes_of(text: str) -> int:
    match = re.fullmatch(r"0*([1-9][0-9]*) ?([kmg]?)b?", text.lower())
    if not match:
        raise FixedWidthError(f'the option "partitionBytes" is a size such as 1000000 or 64m, not "{text}"')
    return int(match[1]) << {"": 0, "k": 10, "m": 20, "g": 30}[match[2]]


# Paths


def local_path(name: str) -> str:
    if match := re.fullmatch(r"file:(?://(?:localhost)?)?(/(?!/).*)", name, re.IGNORECASE | re.DOTALL):
        return unquote(match[1])
    if re.match(r"[a-z][a-z0-9+.-]+:/", name, re.IGNORECASE):
        raise FixedWidthError(
            f"cannot open {name}: only paths and file: URIs with no host are supported; "
            "mount the storage at the same path on every machine"
        )
    if not name:
        raise FixedWidthError("a path is empty")
    return name


def is_hidden(name: str) -> bool:
    """As Spark passes over _SUCCESS and checksums."""
    return name.startswith((".", "_"))


def files_in(path: str) -> list[str]:
    if not os.path.isdir(path):
        return [path]
    return [file for name in sorted(os.listdir(path)) if not is_hidden(name) for file in files_in(f"{path}/{name}")]


def matches_of(pattern: str) -> Iterator[str]:
    """No wildcard stands for a hidden name, at any depth. Spark's globs negate with ^, and Python's with !."""
    wild = [bool(re.search(r"[*?[]", part)) for part in PurePath(pattern).parts]
    for match in glob.glob(pattern.replace("[^", "[!")):
        if not any(map(is_hidden, compress(PurePath(match).parts, wild))):
            yield match


def files_of(name: str) -> list[str]:
    """A name that exists is never taken for a pattern."""
    path = local_path(name)
    found = [path] if os.path.exists(path) else sorted(matches_of(path))
    if not found:
        advice = "; a glob has no {a,b}, so give a list of paths" if "{" in path else ""
        raise FixedWidthError(f"no file matches {os.path.join(os.getcwd(), path)} on {host()}{advice}")
    return [file for match in found for file in files_in(os.path.join(os.getcwd(), match).rstrip("/") or "/")]


# Types


def spark_type(kind: pa.DataType) -> pa.DataType:
    """Spark has no nanoseconds, and by default no time of day, so those become text. All is nullable, as from files."""
    if isinstance(kind, pa.StructType):
        return pa.struct([(field.name, spark_type(field.type)) for field in kind])
    if isinstance(kind, pa.ListType):
        return pa.list_(pa.field("element", spark_type(kind.value_type)))
    lacking = pa.types.is_time(kind) or (isinstance(kind, pa.TimestampType) and kind.unit == "ns")
    return pa.string() if lacking else kind


def converted(column: pa.Array, kind: pa.DataType) -> pa.Array:
    """The column as its `spark_type`. Only times are copied."""
    if pa.types.is_struct(kind):
        children = [converted(column.field(i), field.type) for i, field in enumerate(kind)]
        return pa.StructArray.from_arrays(children, fields=list(kind), mask=column.is_null())
    if pa.types.is_list(kind):
        items = converted(column.values, kind.value_type)
        return pa.ListArray.from_arrays(column.offsets, items, type=kind, mask=column.is_null())
    if column.type == kind:
        return column
    if pa.types.is_time(column.type):
        return column.cast(kind)
    text = pc.replace_substring(column.cast(pa.timestamp("ns")).cast(kind), " ", "T")
    return pc.binary_join_element_wise(text, "Z", "") if column.type.tz else text


def table_schema(schema: pa.Schema) -> pa.Schema:
    return pa.schema([(field.name, spark_type(field.type)) for field in schema])


def spark_schema(schema: pa.Schema) -> StructType:
    return from_arrow_schema(schema, prefer_timestamp_ntz=True)


# Reading


class Share(NamedTuple):
    """A whole file, or the `span` of one that had `size` bytes when it was split."""

    path: str
    size: int
    span: str | None = None


@dataclass
class Reader(DataSourceReader):
    fwf: Fwf
    flags: list[str]
    schema: pa.Schema
    names: list[str]
    partition_bytes: int

    def can_split(self, path: str) -> bool:
        """An empty range is refused as any other would be. Any other fault shows when the file is read whole."""
        return self.fwf.ask(self.fwf.line("decode", [*self.flags, "--to=jsonl", "--range=0:0"], path)).status == FINE

    def shares_of(self, path: str) -> list[Share]:
        size = os.path.getsize(path)
        count = -(-size // self.partition_bytes)
        if count < 2 or not self.can_split(path):
            return [Share(path, size)]
        return [Share(path, size, f"{size * i // count}:{size * (i + 1) // count}") for i in range(count)]

    def partitions(self) -> list[InputPartition]:
        # A file is read once, however its path is spelled.
        files = {os.path.realpath(file): file for name in self.names for file in files_of(name)}.values()
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return [InputPartition(tuple(share)) for shares in pool.map(self.shares_of, files) for share in shares]

    def read(self, partition: InputPartition | None) -> Iterator[pa.RecordBatch]:
        # Spark makes up one partition where there are none.
        if partition is None or partition.value is None:
            return
        path, size, span = Share(*partition.value)
        if not os.path.exists(path):
            raise FixedWidthError(f"{path} is not on {host()}; every executor must see it at the driver's path")
        if span and os.path.getsize(path) != size:
            raise FixedWidthError(f"{path} had {size} bytes when it was split, but now has another size; load it again")
        flags = [*self.flags, "--to=arrow", "--threads=1", *([f"--range={span}"] if span else [])]
        with self.fwf.streaming(self.fwf.line("decode", flags, path), "stdout") as (stdout, finish):
            damage = ""
            try:
                yield from self.batches(pa.ipc.open_stream(stdout))
            except (pa.ArrowInvalid, OSError) as error:
                # fwf stops printing at an error, and says why.
                damage = str(error)
            outcome = finish()
        log(f"reading {path}", outcome)
        if outcome.status != FINE and (damage or not outcome.finished() or "--keep-going" not in flags):
            raise outcome.failure(f"cannot read {path}")
        if damage:
            raise outcome.failure(f"cannot read {path}: {damage}")

    def batches(self, stream: pa.RecordBatchStreamReader) -> Iterator[pa.RecordBatch]:
        if table_schema(stream.schema) != self.schema:
            raise FixedWidthError(f"on {host()}, {self.fwf.layout} has other columns than when it was loaded")
        for batch in stream:
            yield pa.RecordBatch.from_arrays(list(map(converted, batch.columns, self.schema.types)), schema=self.schema)


# Writing


class Part(WriterCommitMessage):
    """`staged` is the file's name in the staging folder, or None for a partition with no rows."""

    def __init__(self, index: int, staged: str | None) -> None:
        self.index, self.staged = index, staged


class Writer(DataSourceArrowWriter):
    """Each attempt at a task writes its own file in a hidden folder. Those that Spark chose move out at the end."""

    def __init__(self, fwf: Fwf, flags: list[str], folder: str, overwrite: bool) -> None:
        self.fwf, self.flags, self.folder, self.overwrite = fwf, flags, folder, overwrite
        self.job = uuid.uuid4().hex
        self.staging = os.path.join(folder, STAGING + self.job)
        self.is_new = not os.path.exists(folder)
        # Only the driver makes it, so a task that outlives its job has nowhere to write.
        try:
            os.makedirs(self.staging)
        except OSError as error:
            raise FixedWidthError(f"cannot write parts in the folder {folder}: {error.strerror}") from None

    def write(self, iterator: Iterator[pa.RecordBatch]) -> Part:
        from pyspark import TaskContext

        task = TaskContext.get()
        index = task.partitionId() if task else 0
        first = next((batch for batch in iterator if batch.num_rows), None)
        if first is None:
            return Part(index, None)
        if not os.path.isdir(self.staging):
            raise FixedWidthError(f"{self.staging} is not on {host()}; every executor must share the driver's folder")
        staged = uuid.uuid4().hex
        out = os.path.join(self.staging, staged)
        flags = [*self.flags, "--from=arrow", f"--output={out}"]
        with self.fwf.streaming(self.fwf.line("encode", flags), "stdin") as (stdin, finish):
            # If fwf gives up, it says why.
            with suppress(BrokenPipeError):
                stream = pa.ipc.new_stream(stdin, first.schema)
                for batch in chain([first], iterator):
                    stream.write_batch(batch)
                stream.close()
            outcome = finish()
        subject = f"partition {index} to {self.folder}"
        log(f"writing {subject}", outcome)
        # fwf leaves a file after bad data only if it was told to keep going, and that mended it.
        if not outcome.finished() or not os.path.exists(out):
            raise outcome.failure(f"cannot write {subject}")
        return Part(index, staged)

    def commit(self, messages: list[WriterCommitMessage | None]) -> None:
        old = [name for name in os.listdir(self.folder) if self.overwrite and not name.startswith(STAGING)]
        moves = [(f"{self.folder}/{name}", f"{self.staging}/old-{i}") for i, name in enumerate(old)]
        moves += [
            (f"{self.staging}/{part.staged}", f"{self.folder}/part-{part.index:05}-{self.job}")
            for part in messages
            if isinstance(part, Part) and part.staged
        ]
        done: list[tuple[str, str]] = []
        try:
            for move in moves:
                os.rename(*move)
                done.append(move)
            open(f"{self.folder}/_SUCCESS", "wb").close()
        except OSError:
            for source, target in reversed(done):
                os.rename(target, source)
            raise
        self.discard_staging()

    def abort(self, messages: list[WriterCommitMessage | None]) -> None:
        self.discard_staging()
        if self.is_new:
            with suppress(OSError):
                os.rmdir(self.folder)

    def discard_staging(self) -> None:
        """It is renamed first, since tasks that Spark has given up on may still be adding files."""
        with suppress(FileNotFoundError):
            os.rename(self.staging, f"{self.staging}-discarded")
        shutil.rmtree(f"{self.staging}-discarded", ignore_errors=True)


class FixedWidthDataSource(DataSource):
    """The format "fixedwidth". Its options are `layout`, `command`, `partitionBytes` and fwf's flags in camel case."""

    planned: tuple[Fwf, list[str], pa.Schema] | None = None

    @classmethod
    def name(cls) -> str:
        return "fixedwidth"

    def fwf(self) -> Fwf:
        if not self.options.get("layout"):
            raise FixedWidthError('the option "layout" is needed: a built-in name, a layout file or a copybook')
        return Fwf(values_of(self.options.get("command", "fwf")), local_path(self.options["layout"]), os.getcwd())

    def names(self) -> list[str]:
        names: list[str] = json.loads(self.options.get("paths", "[]"))
        names += [self.options["path"]] if "path" in self.options else []
        if not names:
            raise FixedWidthError("give a path to load() or save()")
        return names

    def partition_bytes(self) -> int:
        return bytes_of(self.options.get("partitionbytes", "128m"))

    def plan(self) -> tuple[Fwf, list[str], pa.Schema]:
        """An empty input gives the schema, whether or not the layout allows one."""
        if self.planned is None:
            fwf = self.fwf()
            flags = flags_for(fwf, "decode", self.options, ["layout", "command", "partitionBytes", "path", "paths"])
            answer = fwf.ask(fwf.line("decode", [*flags, "--to=arrow", "--keep-going"]))
            if not answer.finished() or not answer.stdout:
                raise answer.failure(f"cannot read with the layout {fwf.layout}")
            self.planned = fwf, flags, table_schema(pa.ipc.open_stream(answer.stdout).schema)
        return self.planned

    def schema(self) -> StructType:
        # What is plainly wrong fails at load(), and not at the first action.
        self.partition_bytes()
        for name in self.names():
            files_of(name)
        return spark_schema(self.plan()[2])

    def reader(self, schema: StructType) -> Reader:
        fwf, flags, own = self.plan()
        columns = spark_schema(own).simpleString()
        if schema.simpleString() != columns:
            raise FixedWidthError(f"the schema comes from the layout, and is {columns}; select or cast after load()")
        return Reader(fwf, flags, own, self.names(), self.partition_bytes())

    def writer(self, schema: StructType, overwrite: bool) -> Writer:
        fwf = self.fwf()
        folder = os.path.join(os.getcwd(), local_path(self.names()[0]))
        flags = flags_for(fwf, "encode", self.options, ["layout", "command", "path"])
        # With no input there is bad data at best, but a bad layout or option shows before any task starts.
        answer = fwf.ask(fwf.line("encode", [*flags, "--from=arrow"]))
        if not answer.finished():
            raise answer.failure(f"cannot write with the layout {fwf.layout}")
        return Writer(fwf, flags, folder, overwrite)


# Spark then sends this code along with each job, so the file need not be installed on the executors.
cloudpickle.register_pickle_by_value(sys.modules[__name__])  # type: ignore[no-untyped-call]
