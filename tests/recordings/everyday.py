"""Reads a file of everyday statements, each played by one client on the same tables.

A line is one case, with `;;` between its statements. `my>` and `pg>` keep it to one
engine, and `--` starts a comment.
"""

from collections.abc import Iterator
from pathlib import Path

FILE = Path(__file__).with_name("everyday.sql")
SETUP = [
    "CREATE TABLE accounts (id INT PRIMARY KEY, owner VARCHAR(20), balance INT)",
    "INSERT INTO accounts VALUES (1,'Anna',100),(2,'boris',50),(3,NULL,0)",
    "CREATE TABLE orders (id INT PRIMARY KEY, account_id INT, amount INT)",
    "INSERT INTO orders VALUES (1,1,10),(2,1,20),(3,2,5)",
]


def cases(path: Path, engine: str) -> Iterator[list[str]]:
    own, foreign = ("my> ", "pg> ") if engine == "innodb" else ("pg> ", "my> ")
    for line in path.read_text(encoding="utf-8").splitlines():
        if line and not line.startswith(("--", foreign)):
            yield line.removeprefix(own).split(";; ")
