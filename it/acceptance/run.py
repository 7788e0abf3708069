#!/usr/bin/env python3
"""Runs .cases files against a gateway with the Python driver (pip install cassandra-driver).

Each file gets a new keyspace, which $KS names. $LONG is 70 kB of words.
A step without an expectation must succeed.

  == title             starts a case
  > CQL                a statement; lines that start with two spaces continue a step
  post PATH BODY       an HTTP request to the gateway; "get PATH" likewise
  sleep SECONDS
  with {JSON}          page, consistency, bind (prepares the statement), repeat (sets $I)
  rows [JSON]          these rows in any order; "ordered" in this order
  count N              this many rows, all different
  columns [JSON]       these column names
  json {JSON}          the HTTP reply has these values, at paths such as "response.docs.0.id"; null for none
  warning WORD ...     the statement's warnings hold every word
  error WORD ...       an Invalid error (HTTP: 400) whose text holds every word, in any letter case
"""
import argparse
import json
import sys
import time
import urllib.error
import urllib.request
import uuid
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cassandra import ConsistencyLevel, InvalidRequest
from cassandra.cluster import Cluster, Session
from cassandra.query import SimpleStatement, tuple_factory

ACTIONS = (">", "post", "get", "sleep")


@dataclass
class Step:
    action: str
    text: str
    line: int
    notes: dict = field(default_factory=dict)


def parse(path: Path) -> list[tuple[str, list[Step]]]:
    cases: list[tuple[str, list[Step]]] = []
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        word, _, rest = line.partition(" ")
        if not line.strip() or word == "#":
            continue
        if word == "==":
            cases.append((rest, []))
        elif line.startswith("  "):
            cases[-1][1][-1].text += "\n" + line
        elif word in ACTIONS:
            cases[-1][1].append(Step(word, rest, number))
        elif word in ("error", "warning"):
            cases[-1][1][-1].notes[word] = rest.lower().split()
        elif word in ("with", "rows", "ordered", "count", "columns", "json"):
            cases[-1][1][-1].notes[word] = json.loads(rest)
        else:
            sys.exit(f"{path}:{number}: unknown line")
    return cases


def plain(cell: object) -> object:
    """A cell as JSON would hold it. Text that is a JSON object, such as a facet, is parsed."""
    if isinstance(cell, str) and cell.startswith("{"):
        try:
            return json.loads(cell)
        except ValueError:
            return cell
    return cell if cell is None or isinstance(cell, (str, int, float)) else str(cell)


def query(session: Session, text: str, options: dict) -> tuple[list, list, list]:
    statement = session.prepare(text).bind(options["bind"]) if "bind" in options else SimpleStatement(text)
    statement.consistency_level = ConsistencyLevel.name_to_value[options.get("consistency", "LOCAL_ONE")]
    statement.fetch_size = options.get("page", 5000)
    result = session.execute(statement, timeout=90)
    rows = []
    while True:
        assert len(result.current_rows) <= statement.fetch_size, "a page is longer than the page size"
        rows += [[plain(cell) for cell in row] for row in result.current_rows]
        if not result.has_more_pages:
            return result.column_names, rows, result.response_future.warnings or []
        result.fetch_next_page()


def at(value: Any, path: str) -> object:
    for part in path.split("."):
        try:
            value = value[int(part) if isinstance(value, list) else part]
        except (LookupError, TypeError):
            return None
    return value


def request(base: str, text: str, action: str) -> bytes:
    path, body = (text.split(None, 1) + [""])[:2]
    data = body.encode() if action == "post" else None
    kind = "application/json" if body.startswith(("[", "{")) else "text/xml"
    try:
        return urllib.request.urlopen(urllib.request.Request(base + path, data, {"Content-Type": kind}), timeout=90).read()
    except urllib.error.HTTPError as error:
        if error.code != 400:
            raise
        raise InvalidRequest(error.read().decode()) from None


def perform(session: Session, base: str, keyspace: str, step: Step) -> None:
    notes = json.loads(json.dumps(step.notes).replace("$KS", keyspace))
    options = notes.get("with", {})
    text = step.text.replace("$KS", keyspace).replace("$LONG", "filler " * 10_000)
    columns, rows, warnings, reply = [], [], [], b""
    try:
        if step.action == "sleep":
            time.sleep(float(text))
        elif step.action == ">":
            for i in range(options.get("repeat", 1)):
                columns, rows, warnings = query(session, text.replace("$I", str(i)), options)
        else:
            reply = request(base, text, step.action)
    except InvalidRequest as error:
        if "error" not in notes:
            raise
        missing = [word for word in notes["error"] if word not in str(error).lower()]
        assert not missing, f"the error lacks {missing}: {error}"
        return
    assert "error" not in notes, f"expected an error, got {rows}"

    def canonical(table: list) -> list[str]:
        return sorted(json.dumps(row, sort_keys=True) for row in table)

    if "rows" in notes:
        assert canonical(rows) == canonical(notes["rows"]), f"expected {notes['rows']}, got {rows}"
    if "ordered" in notes:
        assert rows == notes["ordered"], f"expected {notes['ordered']} in order, got {rows}"
    if "count" in notes:
        distinct = len(set(canonical(rows)))
        assert len(rows) == distinct == notes["count"], f"expected {notes['count']} rows, got {len(rows)} ({distinct} different)"
    for path, expected in notes.get("json", {}).items():
        found = at(json.loads(reply), path)
        assert found == expected, f"expected {expected} at {path}, got {found}"
    if "columns" in notes:
        assert columns == notes["columns"], f"expected columns {notes['columns']}, got {columns}"
    missing = [word for word in notes.get("warning", []) if word not in " ".join(warnings).lower()]
    assert not missing, f"the warnings lack {missing}: {warnings}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--port", type=int, default=9042)
    parser.add_argument("--http-port", type=int, default=8983)
    parser.add_argument("--protocol", type=int, default=4)
    args = parser.parse_args()
    passed = failed = 0
    with Cluster(["127.0.0.1"], port=args.port, protocol_version=args.protocol) as cluster:
        session = cluster.connect()
        session.row_factory = tuple_factory
        for path in args.files:
            keyspace = "case_" + uuid.uuid4().hex[:8]
            replication = "{'class': 'SimpleStrategy', 'replication_factor': 1}"
            session.execute(f"CREATE KEYSPACE {keyspace} WITH replication = {replication}", timeout=90)
            session.set_keyspace(keyspace)
            for title, steps in parse(path):
                try:
                    for step in steps:
                        perform(session, f"http://127.0.0.1:{args.http_port}", keyspace, step)
                    passed += 1
                except Exception as error:
                    failed += 1
                    print(f"{path.name}:{step.line}: {title}: {type(error).__name__}: {str(error)[:300]}")
            session.execute(f"DROP KEYSPACE {keyspace}", timeout=90)
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
