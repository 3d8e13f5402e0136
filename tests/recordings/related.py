"""Random statements for a parent table and a child that refers to it."""

from random import Random

from keyed import pick

PARENTS = [
    "CREATE TABLE accounts (id INT PRIMARY KEY, owner VARCHAR(20), balance INT)",
    (
        "INSERT INTO accounts VALUES"
        " (10, 'ann', 100), (20, 'bob', 200), (30, 'cat', 300), (40, 'dan', 400)"
    ),
]
CHILDREN = "SELECT * FROM orders ORDER BY id"
ACTIONS = ("NO ACTION", "RESTRICT", "CASCADE", "CASCADE", "SET NULL")


def setup(rng: Random) -> list[str]:
    return [
        *PARENTS,
        (
            "CREATE TABLE orders (id INT PRIMARY KEY, account INT, total INT,"
            " FOREIGN KEY (account) REFERENCES accounts (id)"
            f" ON DELETE {rng.choice(ACTIONS)} ON UPDATE {rng.choice(ACTIONS)})"
        ),
        "INSERT INTO orders VALUES (10, 10, 1), (20, 10, 2), (30, 30, 3)",
    ]


def statement(rng: Random, hot: list[int], share: str) -> str:
    innodb = share != "FOR SHARE"
    key, child = rng.choice(hot), rng.choice((10, 20, 30))
    parent, new = key + rng.choice((0, 0, 0, 5)), rng.randint(1, 45)
    weak = () if innodb else ("FOR KEY SHARE", "FOR NO KEY UPDATE")
    lock = rng.choice(("FOR UPDATE", share, *weak))
    row = f"INTO accounts VALUES ({parent}, 'eve', {new})"
    upsert = f"INSERT {row} ON CONFLICT (id) DO UPDATE SET balance = {new}"
    return pick(
        rng,
        {
            f"INSERT INTO orders VALUES ({new}, {parent}, 0)": 7,
            f"UPDATE accounts SET balance = balance + 1 WHERE id = {key}": 5,
            f"SELECT id, balance FROM accounts WHERE id = {key} {lock}": 3,
            f"SELECT COUNT(*) FROM orders WHERE account = {key}": 2,
            f"UPDATE orders SET total = total + 1 WHERE id = {child}": 2,
            f"UPDATE orders SET account = {parent} WHERE id = {child}": 2,
            f"DELETE FROM orders WHERE id = {child}": 2,
            f"DELETE FROM accounts WHERE id = {key}": 2,
            f"UPDATE accounts SET id = {key + 5} WHERE id = {key}": 1,
            f"INSERT INTO accounts VALUES ({key + 5}, 'fay', 0)": 1,
            f"REPLACE {row}" if innodb else upsert: 1,
        },
    )
