"""Random statements for a table with a unique key, a secondary key and a CHECK."""

from random import Random

OWNERS = {10: "ann", 20: "bob", 30: "cat", 40: "dan", 50: "fay", 60: "gus"}
BRANCHES = {10: 1, 20: 3, 30: 3, 40: 5, 50: 7, 60: 9}


def setup(_engine: str) -> list[str]:
    rows = (f"({k}, '{OWNERS[k]}', {k * 10}, {BRANCHES[k]})" for k in OWNERS)
    return [
        (
            "CREATE TABLE accounts (id INT PRIMARY KEY, owner VARCHAR(20) UNIQUE,"
            " balance INT NOT NULL CHECK (balance >= 0), branch INT)"
        ),
        "CREATE INDEX by_branch ON accounts (branch)",
        f"INSERT INTO accounts VALUES {', '.join(rows)}",
    ]


def pick(rng: Random, weights: dict[str, int]) -> str:
    return rng.choices(list(weights), list(weights.values()))[0]


def statement(rng: Random, hot: list[int], share: str) -> str:
    innodb = share != "FOR SHARE"
    key, other = rng.choice(hot), rng.choice(hot)
    owner = rng.choice((OWNERS[key], OWNERS[key], "ben", "eve"))
    branch = BRANCHES[key] + rng.choice((0, 0, 1))
    amount = rng.randrange(50, 400, 50)
    condition = pick(
        rng,
        {
            f"id = {key}": 6,
            f"owner = '{owner}'": 6,
            f"branch = {branch}": 6,
            f"branch BETWEEN {branch} AND {branch + 1}": 1,
            f"id = {key} AND balance >= {amount}": 2,
            f"branch = {branch} AND balance >= {amount}": 1,
            f"id >= {key}": 1,
            f"balance > {amount}": 1,
        },
    )
    select = f"SELECT id, balance FROM accounts WHERE {condition}"
    update = f"UPDATE accounts SET {{}} WHERE {condition}"
    row = f"({other + rng.choice((0, 5, 5))}, '{owner}', {amount}, {branch})"
    insert = f"INSERT INTO accounts VALUES {row}"
    upsert = "DUPLICATE KEY UPDATE" if innodb else "CONFLICT (owner) DO UPDATE SET"
    ignore = insert.replace("INTO", "IGNORE INTO")
    return pick(
        rng,
        {
            f"{select} ORDER BY id": 4,
            f"SELECT COUNT(*) FROM accounts WHERE {condition}": 2,
            f"{select} ORDER BY id FOR UPDATE": 4,
            f"{select} ORDER BY id {share}": 2,
            f"{select} ORDER BY id FOR UPDATE NOWAIT": 1,
            f"{select} ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED": 1,
            f"{select} ORDER BY id DESC LIMIT 1 FOR UPDATE": 1,
            update.format(f"balance = balance {rng.choice('+-')} {amount}"): 6,
            update.format(f"branch = {BRANCHES[other] + 1}"): 2,
            update.format(f"owner = '{rng.choice(('ben', 'eve'))}'"): 1,
            f"UPDATE accounts SET id = {other + 5} WHERE id = {key}": 1,
            insert: 5,
            f"{insert} ON {upsert} balance = accounts.balance + 1": 2,
            ignore if innodb else f"{insert} ON CONFLICT DO NOTHING": 1,
            f"DELETE FROM accounts WHERE {condition}": 3,
        },
    )
