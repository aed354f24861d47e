#!/usr/bin/env python3
"""Measures a station that it starts itself, on loopback and in a temporary folder. For Linux.

line     drops sample labels into the watched folder at a steady rate, with a listener and an open page
history  times searches and the export in a record of many results
folder   measures the idle cost of a folder of many old files
triggers plays a Modbus controller, kills the station halfway, and tests whose verdict each answer is
"""

import argparse
import hashlib
import http.client
import itertools
import json
import os
import random
import signal
import socket
import sqlite3
import statistics
import struct
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SAMPLES = [path.read_bytes() for path in sorted((Path(__file__).parents[2] / "samples").glob("*.png"))]
GIVE_UP_SECONDS = 600


@dataclass
class Station:
    pid: int
    address: str
    camera: Path
    modbus: str

    def open(self, path: str) -> http.client.HTTPResponse:
        connection = http.client.HTTPConnection(self.address, timeout=GIVE_UP_SECONDS)
        connection.request("GET", path)
        response = connection.getresponse()
        if response.status != http.client.OK:
            raise SystemExit(f"{path}: {response.status} {response.read()!r}")
        return response

    def get(self, path: str) -> Any:
        return json.load(self.open(path))

    def wait_for(self, total: int) -> None:
        deadline = time.monotonic() + GIVE_UP_SECONDS
        while (status := self.get("/api/status"))["total"] < total or status["waiting"]:
            if time.monotonic() > deadline:
                raise SystemExit(f"only {status['total']} of {total} results came")
            time.sleep(0.02)

    def megabytes(self) -> float:
        return int(Path(f"/proc/{self.pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6

    def processor_seconds(self) -> float:
        user, system = Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


@contextmanager
def running(program: Path, folder: Path, *options: str) -> Iterator[Station]:
    camera = folder / "camera"
    camera.mkdir(exist_ok=True)
    command = [str(program), "station", "--watch", "camera", "--data", "qa", "--listen", "127.0.0.1:0", *options]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout
            address = process.stdout.readline().strip().rpartition("/")[2]
            yield Station(process.pid, address, camera, process.stdout.readline().split()[-1])
        finally:
            process.terminate()


def look_on(station: Station) -> None:
    """Asks for what an open page asks for, about as often."""
    with suppress(OSError, http.client.HTTPException):
        for turn in itertools.count():
            newest = station.get("/api/status")["total"]
            if newest and station.get(f"/api/results/{newest}")["symbols"]:
                station.open(f"/ui/results/{newest}/symbols/0/label.png").read()
            if turn % 3 == 0:
                station.get("/ui/trend")
            time.sleep(0.34)


def listen(events: http.client.HTTPResponse, heard: list[tuple[str, float]]) -> None:
    for text in events:
        if text.startswith(b"data:"):
            heard.append((json.loads(text[5:])["file"], time.monotonic()))


def line(program: Path, folder: Path, count: int, rate: int = 20) -> None:
    written: dict[str, float] = {}
    heard: list[tuple[str, float]] = []
    with running(program, folder) as station:
        listener = threading.Thread(target=listen, args=(station.open("/api/events"), heard), daemon=True)
        listener.start()
        threading.Thread(target=look_on, args=(station,), daemon=True).start()
        start = time.monotonic()
        for number in range(1, count + 1):
            time.sleep(max(0.0, start + number / rate - time.monotonic()))
            # Bytes after a PNG's end make each file differ, so that each is stored.
            (station.camera / f"{number}.png").write_bytes(SAMPLES[number % len(SAMPLES)] + str(number).encode())
            written[f"{number}.png"] = time.monotonic()
            if number % (30 * rate) == 0:
                print(
                    f"{number / rate:4.0f} s  {station.megabytes():5.1f} MB  {number - len(heard)} behind", flush=True
                )
        station.wait_for(count)
        time.sleep(1)
        print(f"processor: {1000 * station.processor_seconds() / count:.1f} ms a label")
    listener.join()
    if sorted(name for name, _ in heard) != sorted(written):
        raise SystemExit(f"{count} labels gave {len(heard)} results, and not one each")
    delays = statistics.quantiles([1000 * (at - written[name]) for name, at in heard], n=100)
    print(f"{count} labels, one result each; file to event: median {delays[49]:.0f} ms, 99 % {delays[98]:.0f} ms")
    print(f"record: {(folder / 'qa/record.sqlite').stat().st_size / count / 1000:.1f} kB a label")


def fill(record: Path, count: int) -> None:
    """Repeats the recorded reports without their drawings: one a second, in 20 products, lots of 1,000."""
    with closing(sqlite3.connect(record)) as database, database:
        database.execute("PRAGMA journal_mode = OFF")
        database.executescript(f"""
            CREATE TEMP TABLE new AS
                WITH RECURSIVE n(id) AS (SELECT {len(SAMPLES) + 1} UNION ALL SELECT id + 1 FROM n WHERE id < {count})
                SELECT id, id % {len(SAMPLES)} + 1 AS model, (unixepoch('2026-01-01') + id) * 1000 AS at,
                       printf('%014d', id / 1000 % 20 + 1) AS product, 'L' || (id / 1000) AS lot FROM n;
            INSERT INTO results SELECT new.id, at, source, file, page, verdict, grade, setup, picture
                FROM new CROSS JOIN results ON results.id = model;
            INSERT INTO reports SELECT new.id, json, x'' FROM new CROSS JOIN reports ON reports.id = model;
            INSERT INTO summaries SELECT new.id, new.id, json FROM new CROSS JOIN summaries ON summaries.id = model;
            INSERT INTO search_texts SELECT id, 'cam-' || id || '.png', 'early shift', lower(lot) FROM new;
            INSERT INTO serial_uses SELECT '(01)' || product || '(21)' || id, id FROM new;
        """)
        for keys in ["'', ''", "product, ''", "'', lot", "product, lot"]:
            database.execute(f"INSERT INTO lookup SELECT {keys}, id, at, verdict FROM new JOIN results USING (id)")


def history(program: Path, folder: Path, count: int) -> None:
    with running(program, folder) as station:
        for number, sample in enumerate(SAMPLES):
            (station.camera / f"{number}.png").write_bytes(sample)
        station.wait_for(len(SAMPLES))
    fill(folder / "qa/record.sqlite", count)
    day = "since=2026-01-02&until=2026-01-02"
    queries = ["", "product=7", "lot=L6", "product=7&lot=L6&verdict=fail", "verdict=fail", "verdict=error", day]
    queries += ["file=CAM-77777", "lot_contains=l99", "operator=early"]
    with running(program, folder) as station:
        for query in queries:
            times = []
            for _ in range(9):
                start = time.monotonic()
                answer = station.open(f"/api/results?limit=50&{query}").read()
                times.append(time.monotonic() - start)
            print(f"{1000 * statistics.median(times):5.0f} ms  {json.loads(answer)['total']:8} results  {query}")
        start = time.monotonic()
        station.open("/api/certificate.pdf").read()
        print(f"certificate of all: {time.monotonic() - start:.1f} s")
        start = time.monotonic()
        rows = sum(1 for _ in station.open("/api/results.csv?product=7")) - 1
        print(
            f"export: {rows} rows at {rows / (time.monotonic() - start):.0f} a second, in {station.megabytes():.0f} MB"
        )


def old_files(program: Path, folder: Path, count: int, idle_seconds: int = 60) -> None:
    (folder / "camera").mkdir()
    for number in range(count):
        (folder / f"camera/{number}.pgm").write_bytes(b"P5 2 2 255 wxyz")
    with running(program, folder) as station:
        station.wait_for(count)
    with running(program, folder) as station:
        time.sleep(15)
        before = station.processor_seconds()
        time.sleep(idle_seconds)
        share = (station.processor_seconds() - before) / idle_seconds
        total = station.get("/api/status")["total"]
        print(f"{count} old files, {total} results: {100 * share:.1f} % of a core, {station.megabytes():.0f} MB")


class Controller:
    def __init__(self, address: str) -> None:
        host, _, port = address.partition(":")
        self.connection = socket.create_connection((host, int(port)), timeout=GIVE_UP_SECONDS)
        self.connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def ask(self, function: int, address: int, value: int) -> bytes:
        self.connection.sendall(struct.pack(">HHHBBHH", 1, 0, 6, 1, function, address, value))
        return self.connection.recv(260)

    def trigger(self) -> None:
        self.ask(5, 0, 0xFF00)
        self.ask(5, 0, 0)

    def count_and_verdict(self) -> tuple[int, int]:
        count, verdict = struct.unpack(">HH", self.ask(4, 1, 2)[9:])
        return count, verdict


def triggers(program: Path, folder: Path, count: int, rate: int = 10) -> None:
    verdicts = ["", "pass", "fail", "inconclusive", "no-symbol", "error"]
    choose, delays = random.Random(1).choice, []
    for half in range(2):
        with running(program, folder, "--modbus", "127.0.0.1:0", "--capture", "cat view.png") as station:
            controller, start = Controller(station.modbus), time.monotonic()
            if controller.count_and_verdict()[1]:
                raise SystemExit("a verdict was there before the first trigger")
            for number in range(count // 2):
                # Bytes after a PNG's end make each picture its trigger's own.
                picture = choose(SAMPLES) + f"{half} {number}".encode()
                (folder / "view.png").write_bytes(picture)
                time.sleep(max(0.0, start + number / rate - time.monotonic()))
                triggered = time.monotonic()
                controller.trigger()
                while not (answer := controller.count_and_verdict())[1]:
                    time.sleep(0.001)
                delays.append(1000 * (time.monotonic() - triggered))
                result = station.get(f"/api/results/{answer[0]}")
                own = (hashlib.sha256(picture).hexdigest(), verdicts[answer[1]])
                if (result["picture"]["sha256"], result["verdict"]) != own:
                    raise SystemExit(f"trigger {number} got the verdict of another picture")
            controller.trigger()
            time.sleep(0.005)
            os.kill(station.pid, signal.SIGKILL)
    shares = statistics.quantiles(delays, n=100)
    print(f"{len(delays)} triggers, each with its own verdict; median {shares[49]:.0f} ms, 99 % {shares[98]:.0f} ms")


def main() -> None:
    runs = {"line": 6000, "history": 1_000_000, "folder": 100_000, "triggers": 5000}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path, help="the symgrade binary")
    parser.add_argument("run", choices=runs)
    parser.add_argument("--count", type=int, help=f"labels, results, files or triggers; by default {runs}")
    arguments = parser.parse_args()
    program, count = arguments.program.resolve(), arguments.count or runs[arguments.run]
    with tempfile.TemporaryDirectory() as folder:
        if arguments.run == "line":
            line(program, Path(folder), count)
        elif arguments.run == "history":
            history(program, Path(folder), count)
        elif arguments.run == "triggers":
            triggers(program, Path(folder), count)
        else:
            old_files(program, Path(folder), count)


if __name__ == "__main__":
    main()
