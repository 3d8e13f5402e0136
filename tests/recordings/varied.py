"""Random statements of more kinds than `schedules.py` writes, for the same table."""

from random import Random

from keyed import pick


def condition(rng: Random, hot: list[int]) -> str:
    key, other = rng.choice(hot), rng.randrange(5, 50, 5)
    amount = rng.randrange(100, 450, 50)
    compare = rng.choice(("<", "<=", ">", ">="))
    keys = ", ".join(map(str, rng.sample(range(5, 50, 5), rng.randint(1, 4))))
    return pick(
        rng,
        {
            f"id = {key}": 10,
            f"id = {other}": 2,
            f"id {compare} {other}": 4,
            f"id >= {key} AND id < {key + rng.choice((5, 10, 20))}": 1,
            f"id BETWEEN {key} AND {other}": 1,
            f"id IN ({keys})": 3,
            f"id NOT IN ({keys})": 1,
            f"id <> {key}": 1,
            f"id = {key} OR id = {other}": 2,
            f"id = {key} OR balance {compare} {amount}": 1,
            f"id = {key} AND balance {compare} {amount}": 3,
            f"id {compare} {other} AND owner <> 'bob'": 1,
            f"balance {compare} {amount}": 2,
            f"balance BETWEEN {amount} AND {amount + 100}": 1,
            "balance % 200 = 0": 1,
            f"owner IN ('eve', '{rng.choice(('ann', 'cat'))}')": 1,
        },
    )


def statement(rng: Random, hot: list[int], share: str) -> str:
    where, key = f"WHERE {condition(rng, hot)}", rng.choice(hot)
    amount = rng.randrange(50, 500, 50)
    columns = rng.choice(("id, balance", "id, balance", "*", "id"))
    order = rng.choice(("id", "id", "id", "id DESC", "balance, id"))
    limit = rng.choice(("", "", "", " LIMIT 1", " LIMIT 2"))
    select = f"SELECT {columns} FROM accounts {where} ORDER BY {order}{limit}"
    total = rng.choice(("COUNT(*)", "SUM(balance)", "MAX(balance)", "MIN(id)"))
    first, second = (
        f"({key + offset}, 'eve', {amount})" for offset in rng.sample((-5, 0, 2, 5), 2)
    )
    innodb = share != "FOR SHARE"
    upsert = "DUPLICATE KEY UPDATE" if innodb else "CONFLICT (id) DO UPDATE SET"
    insert = f"INSERT INTO accounts VALUES {first}"
    return pick(
        rng,
        {
            select: 5,
            f"SELECT {total} FROM accounts {where}": 3,
            f"{select} FOR UPDATE": 4,
            f"{select} {share}": 3,
            f"UPDATE accounts SET balance = balance + {amount} {where}": 5,
            f"UPDATE accounts SET balance = balance {where}": 1,
            f"UPDATE accounts SET owner = 'eve', balance = {amount} {where}": 2,
            f"UPDATE accounts SET id = {key + 5} WHERE id = {rng.choice(hot)}": 1,
            insert: 3,
            f"{insert}, {second}": 1,
            f"{insert} ON {upsert} balance = accounts.balance + 1": 1,
            f"DELETE FROM accounts {where}": 3,
        },
    )
