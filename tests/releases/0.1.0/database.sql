PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE _sqlx_migrations (
    version BIGINT PRIMARY KEY,
    description TEXT NOT NULL,
    installed_on TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP,
    success BOOLEAN NOT NULL,
    checksum BLOB NOT NULL,
    execution_time BIGINT NOT NULL
);
INSERT INTO _sqlx_migrations VALUES(1,'people','2026-12-20 04:20:00',1,X'7d95422d29d2d9a75027ad5e12ae2411456e5d808efd85c5bce2726f57fef2088cd55bd5446e396e8643096ea6bd2755',1397018);
INSERT INTO _sqlx_migrations VALUES(2,'progress','2026-12-20 04:20:00',1,X'3caddfc761c7e1901838eb8773eac34b27fa61b25d56f9f211e37d6d76f4c7b69abf516f0c40976c7583ea684d6d607e',1000659);
INSERT INTO _sqlx_migrations VALUES(3,'teams','2026-12-20 04:20:00',1,X'683c26a8978507dd484811b72b482e79382915c54dc382311c48012eddcda14e6386b0799ea2cbbb52b61a09ac2768f7',2152913);
INSERT INTO _sqlx_migrations VALUES(100,'final tests','2026-12-20 04:20:00',1,X'23fea7b679a138d9184e8cda8adbc1e4ee406b13070b38dd772ea4fd11be7e1e877ad95832ae0daac7966200376a6f0f',2738974);
INSERT INTO _sqlx_migrations VALUES(101,'authoring','2026-12-20 04:20:00',1,X'82814ce2fdd9f4756f94b4bc548a04206a74cdf94d5f1dcb7d1059016dfbe0ed0b1d1a09abc6b56171ac143a203278d9',1462105);
INSERT INTO _sqlx_migrations VALUES(102,'new comments','2026-12-20 04:20:00',1,X'8bdc849f0162f83e25d7f2ae57d632168511716a373f9756bbbcdec271363bccd92134de70e562d8bfb6dd676327d6e8',1047428);
CREATE TABLE settings (
    name TEXT PRIMARY KEY,
    value TEXT NOT NULL
) STRICT, WITHOUT ROWID;
INSERT INTO settings VALUES('url','http://127.0.0.1:18471');
CREATE TABLE people (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    role TEXT NOT NULL CHECK (role IN ('guest', 'student', 'instructor', 'admin')),
    login TEXT NOT NULL DEFAULT '',
    name TEXT NOT NULL DEFAULT '',
    -- Folded by the server, because SQLite does not fold Cyrillic.
    login_key TEXT UNIQUE,
    name_key TEXT NOT NULL DEFAULT '',
    password_hash TEXT,
    oidc_issuer TEXT,
    oidc_subject TEXT,
    disabled INTEGER NOT NULL DEFAULT 0,
    created_at INTEGER NOT NULL,
    seen_at INTEGER, has_new_comments INTEGER NOT NULL DEFAULT 0,
    UNIQUE (oidc_issuer, oidc_subject)
) STRICT;
INSERT INTO people VALUES(1,'admin','admin','Admin','admin','admin','$argon2id$v=19$m=19456,t=2,p=1$3zKCh/7obVsQu5iFGQQyCQ$1GvM2PpMypmMOHr3lSC0LepVl8iG5WOEYAQf6nmFgos',NULL,NULL,0,1797740401,1797740401,0);
INSERT INTO people VALUES(2,'instructor','instructor','Instructor','instructor','instructor','$argon2id$v=19$m=19456,t=2,p=1$5ZAolAUwrerozpytJc4YKQ$P+vDELEFzFEAd5gf8VMQNUiD65c0FS4mrKmkZJuWDxI',NULL,NULL,0,1797740401,1797740401,1);
INSERT INTO people VALUES(3,'student','student','Student','student','student','$argon2id$v=19$m=19456,t=2,p=1$Iae4Svad9RnfKU3XzBYiXw$RR0yV6lnUvlMTMv8QL2l+682QpYyToppncRauHpz52k',NULL,NULL,0,1797740401,1797740401,1);
INSERT INTO people VALUES(4,'student','студент','Студент','студент','студент','$argon2id$v=19$m=19456,t=2,p=1$qJ812hkHbK8YqgJtSrZ09g$FqdAQl23xZyL/6nXtiSMSPgJAkm2WNDIjku6gIDMqhc',NULL,NULL,0,1797740401,1797740401,0);
INSERT INTO people VALUES(5,'student','early','Early student','early','early student','$argon2id$v=19$m=19456,t=2,p=1$7uZR6zTBwGcqWQhfKEZAgQ$sdn0NZ7jrJLDuiCRYUUxo4yf0LD+grRE5RNJUNv00o8',NULL,NULL,0,1797740401,1797740401,0);
INSERT INTO people VALUES(6,'student','imported@example.com','Imported','imported@example.com','imported',NULL,NULL,NULL,0,1797740401,NULL,0);
INSERT INTO people VALUES(7,'guest','','',NULL,'',NULL,NULL,NULL,0,1797740404,1797740404,0);
INSERT INTO people VALUES(8,'guest','','',NULL,'',NULL,NULL,NULL,0,1797740404,1797740404,0);
CREATE TABLE sessions (
    token_hash BLOB PRIMARY KEY,
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    used_at INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
INSERT INTO sessions VALUES(X'554d53b72031cd7b1a6df37e6b451b6abbb6983eaa66b54be2057af3e441dbfe',4,1797740401);
INSERT INTO sessions VALUES(X'635aad470348c465a1271ca4dcee06dfbabd486d6dd8e73b1472481e4efa1c91',2,1797740401);
INSERT INTO sessions VALUES(X'8b7ffea9661bb8d5aef8ee3ef2836f9773ecb5fdc4680d7343da22f5828caa2f',7,1797740404);
INSERT INTO sessions VALUES(X'8fc1b86e0cacf983b08f0fa320e667855bb3fc0c0ab11a7274a85cb251b160d8',1,1797740401);
INSERT INTO sessions VALUES(X'b308399ed7c61cef4a543685c9204e0a49255487fd5bb286aa8c28ca5bb76234',3,1797740401);
INSERT INTO sessions VALUES(X'c2ffcafa6d571a3879ab2203e8a471c89b6712ef2331768af016f18550e57449',8,1797740404);
INSERT INTO sessions VALUES(X'd6e8a75c2e44ed1460d1f6b0bf12360f0e1a3eb90b430a015d13eff20d2dd4bb',5,1797740401);
CREATE TABLE attempts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    exercise TEXT NOT NULL,
    -- Made by the sender, so that a retry is stored once.
    client_id TEXT NOT NULL,
    -- The exercise's version when it was sent, and the one that gave its outcome.
    version TEXT NOT NULL,
    graded_version TEXT NOT NULL,
    lang TEXT NOT NULL,
    outcome TEXT NOT NULL,
    -- The outcome that the student was shown, once a regrade has changed it.
    first_outcome TEXT,
    reason TEXT,
    after_solution INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    answer TEXT NOT NULL,
    UNIQUE (person_id, exercise, client_id)
) STRICT;
INSERT INTO attempts VALUES(1,5,'mini-quiz','a1','b05e3f9ba2ba7c91','b05e3f9ba2ba7c91','en','failed',NULL,'option:1',0,1797740401,'{"quiz":[1]}');
INSERT INTO attempts VALUES(2,5,'mini-quiz','a2','b05e3f9ba2ba7c91','b05e3f9ba2ba7c91','en','passed',NULL,NULL,0,1797740401,'{"quiz":[0]}');
INSERT INTO attempts VALUES(3,3,'stock-quiz','a3','efabc5bab776a2a0','efabc5bab776a2a0','en','failed',NULL,'option:1',0,1797740403,'{"quiz":[1]}');
INSERT INTO attempts VALUES(4,3,'stock-quiz','a4','efabc5bab776a2a0','efabc5bab776a2a0','en','passed',NULL,NULL,0,1797740403,'{"quiz":[0]}');
INSERT INTO attempts VALUES(5,3,'mini-code','a5','fe879185deb4bc54','fe879185deb4bc54','en','failed',NULL,'goal:syntax',0,1797740404,'{"code":"// not yet"}');
INSERT INTO attempts VALUES(6,3,'mini-code','a6','fe879185deb4bc54','fe879185deb4bc54','en','passed',NULL,NULL,0,1797740404,'{"code":"Procedure Transfer(Sender, Recipient, Amount) Export\n\tBeginTransaction();\n\tTry\n\t\tAddPoints(Sender, -Amount);\n\t\tAddPoints(Recipient, Amount);\n\t\tCommitTransaction();\n\tExcept\n\t\tRollbackTransaction();\n\t\tRaise;\n\tEndTry;\nEndProcedure\n"}');
INSERT INTO attempts VALUES(7,3,'mini-break','a7','f4e6e656b6e9c34c','f4e6e656b6e9c34c','en','failed',NULL,'goal:played-out',0,1797740404,'{"break":[{"client":0,"fail":false}]}');
INSERT INTO attempts VALUES(8,3,'mini-break','a8','f4e6e656b6e9c34c','f4e6e656b6e9c34c','en','passed',NULL,NULL,0,1797740404,'{"break":[{"client":0,"fail":false},{"client":0,"fail":false},{"client":0,"fail":false},{"client":0,"fail":true}]}');
INSERT INTO attempts VALUES(9,3,'mini-predict','a9','4c569ca525d4e8ac','4c569ca525d4e8ac','en','failed',NULL,'goal:question-1',0,1797740404,'{"predict":["7","false"]}');
INSERT INTO attempts VALUES(10,3,'mini-predict','a10','4c569ca525d4e8ac','4c569ca525d4e8ac','en','passed',NULL,NULL,0,1797740404,'{"predict":["95","false"]}');
INSERT INTO attempts VALUES(11,3,'mini-review','a11','7371a7168dca294f','7371a7168dca294f','en','failed',NULL,'goal:found',0,1797740404,'{"review":[1]}');
INSERT INTO attempts VALUES(12,3,'mini-review','a12','7371a7168dca294f','7371a7168dca294f','en','passed',NULL,NULL,0,1797740404,'{"review":[5]}');
INSERT INTO attempts VALUES(13,3,'mini-order','a13','8aef649a2c0f0b6e','8aef649a2c0f0b6e','en','failed',NULL,'rule:syntax',0,1797740404,'{"order":[9,1]}');
INSERT INTO attempts VALUES(14,3,'mini-order','a14','8aef649a2c0f0b6e','8aef649a2c0f0b6e','en','passed',NULL,NULL,0,1797740404,'{"order":[9,1,2,3,7,6,4,0,5]}');
INSERT INTO attempts VALUES(15,3,'mini-quiz','a15','aa152a7f9fb7206e','aa152a7f9fb7206e','en','failed',NULL,'option:0',0,1797740404,'{"quiz":[0]}');
INSERT INTO attempts VALUES(16,3,'mini-quiz','a16','aa152a7f9fb7206e','aa152a7f9fb7206e','en','passed',NULL,NULL,0,1797740404,'{"quiz":[1]}');
INSERT INTO attempts VALUES(17,3,'transfer-all-or-nothing','a17','0e07ea915aa41f10','0e07ea915aa41f10','en','failed',NULL,'goal:syntax',0,1797740404,'{"code":"// not yet"}');
INSERT INTO attempts VALUES(18,3,'transfer-all-or-nothing','a18','0e07ea915aa41f10','0e07ea915aa41f10','en','passed',NULL,NULL,0,1797740404,'{"code":"-- Move :amount points from customer :sender to customer :receiver.\nBEGIN;\nUPDATE customers SET points = points - :amount WHERE id = :sender;\nUPDATE customers SET points = points + :amount WHERE id = :receiver;\nCOMMIT;\n"}');
INSERT INTO attempts VALUES(19,3,'transfer-vanishing-points','a19','b4de05127a280a34','b4de05127a280a34','en','failed',NULL,'goal:played-out',0,1797740404,'{"break":[{"client":0,"fail":false}]}');
INSERT INTO attempts VALUES(20,3,'transfer-vanishing-points','a20','b4de05127a280a34','b4de05127a280a34','en','passed',NULL,NULL,0,1797740404,'{"break":[{"client":0,"fail":false},{"client":0,"fail":true}]}');
INSERT INTO attempts VALUES(21,3,'transfer-caught-error','a21','9b99fc993fbd03ad','9b99fc993fbd03ad','en','failed',NULL,'goal:question-1',0,1797740404,'{"predict":["7","50"]}');
INSERT INTO attempts VALUES(22,3,'transfer-caught-error','a22','9b99fc993fbd03ad','9b99fc993fbd03ad','en','passed',NULL,NULL,0,1797740404,'{"predict":["180","50"]}');
INSERT INTO attempts VALUES(23,3,'pool-review-import','a23','330c6b82a416ee7d','330c6b82a416ee7d','en','failed',NULL,'goal:found',0,1797740404,'{"review":[1]}');
INSERT INTO attempts VALUES(24,3,'pool-review-import','a24','330c6b82a416ee7d','330c6b82a416ee7d','en','passed',NULL,NULL,0,1797740404,'{"review":[1,9,18]}');
INSERT INTO attempts VALUES(25,3,'acid-letter-last','a25','be0943bedc470160','be0943bedc470160','en','failed',NULL,'goal:done',0,1797740404,'{"order":[4,3]}');
INSERT INTO attempts VALUES(26,3,'acid-letter-last','a26','be0943bedc470160','be0943bedc470160','en','passed',NULL,NULL,0,1797740404,'{"order":[4,3,1,0,2]}');
INSERT INTO attempts VALUES(27,3,'acid-whose-fault','a27','2ec978f6b12304d4','2ec978f6b12304d4','en','failed',NULL,'option:0',0,1797740404,'{"quiz":[0]}');
INSERT INTO attempts VALUES(28,3,'acid-whose-fault','a28','2ec978f6b12304d4','2ec978f6b12304d4','en','passed',NULL,NULL,0,1797740404,'{"quiz":[2]}');
INSERT INTO attempts VALUES(29,4,'mini-code','a29','fe879185deb4bc54','fe879185deb4bc54','ru','failed',NULL,'goal:syntax',0,1797740404,'{"code":"// not yet"}');
INSERT INTO attempts VALUES(30,4,'mini-break','a30','f4e6e656b6e9c34c','f4e6e656b6e9c34c','ru','failed',NULL,'goal:played-out',0,1797740404,'{"break":[{"client":0,"fail":false}]}');
INSERT INTO attempts VALUES(31,4,'mini-predict','a31','4c569ca525d4e8ac','4c569ca525d4e8ac','ru','failed',NULL,'goal:question-1',0,1797740404,'{"predict":["7","false"]}');
INSERT INTO attempts VALUES(32,4,'mini-review','a32','7371a7168dca294f','7371a7168dca294f','ru','failed',NULL,'goal:found',0,1797740404,'{"review":[1]}');
INSERT INTO attempts VALUES(33,4,'mini-order','a33','8aef649a2c0f0b6e','8aef649a2c0f0b6e','ru','failed',NULL,'rule:syntax',0,1797740404,'{"order":[9,1]}');
INSERT INTO attempts VALUES(34,4,'mini-quiz','a34','aa152a7f9fb7206e','aa152a7f9fb7206e','ru','failed',NULL,'option:0',0,1797740404,'{"quiz":[0]}');
INSERT INTO attempts VALUES(35,4,'mini-quiz','a35','aa152a7f9fb7206e','aa152a7f9fb7206e','ru','failed',NULL,'option:0',0,1797740404,'{"quiz":[0]}');
INSERT INTO attempts VALUES(36,4,'mini-quiz','a36','aa152a7f9fb7206e','aa152a7f9fb7206e','ru','failed',NULL,'option:0',0,1797740404,'{"quiz":[0]}');
INSERT INTO attempts VALUES(37,7,'mini-quiz','a37','aa152a7f9fb7206e','aa152a7f9fb7206e','en','passed',NULL,NULL,1,1797740404,'{"quiz":[1]}');
CREATE TABLE progress (
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    exercise TEXT NOT NULL,
    attempts INTEGER NOT NULL DEFAULT 0,
    failures INTEGER NOT NULL DEFAULT 0,
    passed INTEGER NOT NULL DEFAULT 0,
    passed_after_solution INTEGER NOT NULL DEFAULT 0,
    last_passed INTEGER NOT NULL DEFAULT 0,
    last_reason TEXT,
    last_attempt_at INTEGER,
    hints INTEGER NOT NULL DEFAULT 0,
    solution_seen INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (person_id, exercise)
) STRICT, WITHOUT ROWID;
INSERT INTO progress VALUES(3,'acid-letter-last',2,1,1,0,1,'goal:done',1797740404,0,0);
INSERT INTO progress VALUES(3,'acid-whose-fault',2,1,1,0,1,'option:0',1797740404,0,0);
INSERT INTO progress VALUES(3,'mini-break',2,1,1,0,1,'goal:played-out',1797740404,0,0);
INSERT INTO progress VALUES(3,'mini-code',2,1,1,0,1,'goal:syntax',1797740404,0,0);
INSERT INTO progress VALUES(3,'mini-order',2,1,1,0,1,'rule:syntax',1797740404,0,0);
INSERT INTO progress VALUES(3,'mini-predict',2,1,1,0,1,'goal:question-1',1797740404,0,0);
INSERT INTO progress VALUES(3,'mini-quiz',2,1,1,0,1,'option:0',1797740404,0,0);
INSERT INTO progress VALUES(3,'mini-review',2,1,1,0,1,'goal:found',1797740404,0,0);
INSERT INTO progress VALUES(3,'pool-review-import',2,1,1,0,1,'goal:found',1797740404,0,0);
INSERT INTO progress VALUES(3,'stock-quiz',2,1,1,0,1,'option:1',1797740403,0,0);
INSERT INTO progress VALUES(3,'transfer-all-or-nothing',2,1,1,0,1,'goal:syntax',1797740404,0,0);
INSERT INTO progress VALUES(3,'transfer-caught-error',2,1,1,0,1,'goal:question-1',1797740404,0,0);
INSERT INTO progress VALUES(3,'transfer-vanishing-points',2,1,1,0,1,'goal:played-out',1797740404,0,0);
INSERT INTO progress VALUES(4,'mini-break',1,1,0,0,0,'goal:played-out',1797740404,0,0);
INSERT INTO progress VALUES(4,'mini-code',1,1,0,0,0,'goal:syntax',1797740404,1,0);
INSERT INTO progress VALUES(4,'mini-order',1,1,0,0,0,'rule:syntax',1797740404,0,1);
INSERT INTO progress VALUES(4,'mini-predict',1,1,0,0,0,'goal:question-1',1797740404,0,0);
INSERT INTO progress VALUES(4,'mini-quiz',3,3,0,0,0,'option:0',1797740404,0,0);
INSERT INTO progress VALUES(4,'mini-review',1,1,0,0,0,'goal:found',1797740404,0,0);
INSERT INTO progress VALUES(5,'mini-quiz',2,1,1,0,1,'option:1',1797740401,0,0);
INSERT INTO progress VALUES(7,'acid-letter-last',0,0,0,0,0,NULL,NULL,0,1);
INSERT INTO progress VALUES(7,'acid-whose-fault',0,0,0,0,0,NULL,NULL,0,1);
INSERT INTO progress VALUES(7,'mini-break',0,0,0,0,0,NULL,NULL,0,1);
INSERT INTO progress VALUES(7,'mini-code',0,0,0,0,0,NULL,NULL,0,1);
INSERT INTO progress VALUES(7,'mini-order',0,0,0,0,0,NULL,NULL,0,1);
INSERT INTO progress VALUES(7,'mini-predict',0,0,0,0,0,NULL,NULL,0,1);
INSERT INTO progress VALUES(7,'mini-quiz',1,0,1,1,1,NULL,1797740404,0,1);
INSERT INTO progress VALUES(7,'mini-review',0,0,0,0,0,NULL,NULL,0,1);
INSERT INTO progress VALUES(7,'pool-review-import',0,0,0,0,0,NULL,NULL,0,1);
INSERT INTO progress VALUES(7,'transfer-all-or-nothing',0,0,0,0,0,NULL,NULL,0,1);
INSERT INTO progress VALUES(7,'transfer-caught-error',0,0,0,0,0,NULL,NULL,0,1);
INSERT INTO progress VALUES(7,'transfer-vanishing-points',0,0,0,0,0,NULL,NULL,0,1);
INSERT INTO progress VALUES(8,'mini-break',0,0,0,0,0,NULL,NULL,0,1);
INSERT INTO progress VALUES(8,'mini-code',0,0,0,0,0,NULL,NULL,0,1);
INSERT INTO progress VALUES(8,'mini-order',0,0,0,0,0,NULL,NULL,0,1);
INSERT INTO progress VALUES(8,'mini-predict',0,0,0,0,0,NULL,NULL,0,1);
INSERT INTO progress VALUES(8,'mini-quiz',0,0,0,0,0,NULL,NULL,0,1);
INSERT INTO progress VALUES(8,'mini-review',0,0,0,0,0,NULL,NULL,0,1);
CREATE TABLE mistakes (
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    exercise TEXT NOT NULL,
    reason TEXT NOT NULL,
    times INTEGER NOT NULL,
    PRIMARY KEY (person_id, exercise, reason)
) STRICT, WITHOUT ROWID;
INSERT INTO mistakes VALUES(3,'acid-letter-last','goal:done',1);
INSERT INTO mistakes VALUES(3,'acid-whose-fault','option:0',1);
INSERT INTO mistakes VALUES(3,'mini-break','goal:played-out',1);
INSERT INTO mistakes VALUES(3,'mini-code','goal:syntax',1);
INSERT INTO mistakes VALUES(3,'mini-order','rule:syntax',1);
INSERT INTO mistakes VALUES(3,'mini-predict','goal:question-1',1);
INSERT INTO mistakes VALUES(3,'mini-quiz','option:0',1);
INSERT INTO mistakes VALUES(3,'mini-review','goal:found',1);
INSERT INTO mistakes VALUES(3,'pool-review-import','goal:found',1);
INSERT INTO mistakes VALUES(3,'stock-quiz','option:1',1);
INSERT INTO mistakes VALUES(3,'transfer-all-or-nothing','goal:syntax',1);
INSERT INTO mistakes VALUES(3,'transfer-caught-error','goal:question-1',1);
INSERT INTO mistakes VALUES(3,'transfer-vanishing-points','goal:played-out',1);
INSERT INTO mistakes VALUES(4,'mini-break','goal:played-out',1);
INSERT INTO mistakes VALUES(4,'mini-code','goal:syntax',1);
INSERT INTO mistakes VALUES(4,'mini-order','rule:syntax',1);
INSERT INTO mistakes VALUES(4,'mini-predict','goal:question-1',1);
INSERT INTO mistakes VALUES(4,'mini-quiz','option:0',3);
INSERT INTO mistakes VALUES(4,'mini-review','goal:found',1);
INSERT INTO mistakes VALUES(5,'mini-quiz','option:1',1);
CREATE TABLE drafts (
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    exercise TEXT NOT NULL,
    lang TEXT NOT NULL,
    -- Milliseconds, by the sender's clock.
    edited_at INTEGER NOT NULL,
    answer TEXT NOT NULL,
    PRIMARY KEY (person_id, exercise, lang)
) STRICT;
INSERT INTO drafts VALUES(5,'mini-quiz','en',1797740401261,'{"quiz":[]}');
INSERT INTO drafts VALUES(3,'stock-quiz','en',1797740403319,'{"quiz":[0]}');
INSERT INTO drafts VALUES(3,'mini-code','en',1797740404489,'{"code":"Procedure Transfer(Sender, Recipient, Amount) Export\n\tBeginTransaction();\n\tTry\n\t\tAddPoints(Sender, -Amount);\n\t\tAddPoints(Recipient, Amount);\n\t\tCommitTransaction();\n\tExcept\n\t\tRollbackTransaction();\n\t\tRaise;\n\tEndTry;\nEndProcedure\n"}');
INSERT INTO drafts VALUES(3,'mini-break','en',1797740404499,'{"break":[{"client":0,"fail":false},{"client":0,"fail":false},{"client":0,"fail":false},{"client":0,"fail":true}]}');
INSERT INTO drafts VALUES(3,'mini-predict','en',1797740404508,'{"predict":["95","false"]}');
INSERT INTO drafts VALUES(3,'mini-review','en',1797740404516,'{"review":[5]}');
INSERT INTO drafts VALUES(3,'mini-order','en',1797740404526,'{"order":[9,1,2,3,7,6,4,0,5]}');
INSERT INTO drafts VALUES(3,'mini-quiz','en',1797740404532,'{"quiz":[1]}');
INSERT INTO drafts VALUES(4,'mini-code','ru',1797740404582,'{"code":"Процедура Перевести(Отправитель, Получатель, Сумма) Экспорт\n\tНачатьТранзакцию();\n\tПопытка\n\t\tИзменить(Отправитель, -Сумма);\n\t\tИзменить(Получатель, Сумма);\n\t\tЗафиксироватьТранзакцию();\n\tИсключение\n\t\tОтменитьТранзакцию();\n\t\tВызватьИсключение;\n\tКонецПопытки;\nКонецПроцедуры\n"}');
INSERT INTO drafts VALUES(4,'mini-break','ru',1797740404591,'{"break":[{"client":0,"fail":false},{"client":0,"fail":false},{"client":0,"fail":false},{"client":0,"fail":true}]}');
INSERT INTO drafts VALUES(4,'mini-predict','ru',1797740404599,'{"predict":["95","false"]}');
INSERT INTO drafts VALUES(4,'mini-review','ru',1797740404607,'{"review":[5]}');
INSERT INTO drafts VALUES(4,'mini-order','ru',1797740404612,'{"order":[9,1,2,3,7,6,4,0,5]}');
INSERT INTO drafts VALUES(4,'mini-quiz','ru',1797740404618,'{"quiz":[1]}');
CREATE TABLE groups (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    created_at INTEGER NOT NULL
) STRICT;
INSERT INTO "groups" VALUES(1,'Стажёры',1797740401);
CREATE TABLE group_instructors (
    group_id INTEGER NOT NULL REFERENCES groups ON DELETE CASCADE,
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    PRIMARY KEY (group_id, person_id)
) STRICT, WITHOUT ROWID;
INSERT INTO group_instructors VALUES(1,2);
CREATE TABLE members (
    group_id INTEGER NOT NULL REFERENCES groups ON DELETE CASCADE,
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    PRIMARY KEY (group_id, person_id)
) STRICT, WITHOUT ROWID;
INSERT INTO members VALUES(1,3);
INSERT INTO members VALUES(1,4);
INSERT INTO members VALUES(1,5);
INSERT INTO members VALUES(1,6);
CREATE TABLE assignments (
    group_id INTEGER NOT NULL REFERENCES groups ON DELETE CASCADE,
    track TEXT NOT NULL,
    -- YYYY-MM-DD
    due TEXT,
    PRIMARY KEY (group_id, track)
) STRICT, WITHOUT ROWID;
INSERT INTO assignments VALUES(1,'basics',NULL);
INSERT INTO assignments VALUES(1,'mini','2030-01-31');
INSERT INTO assignments VALUES(1,'ours',NULL);
CREATE TABLE comments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    attempt_id INTEGER NOT NULL REFERENCES attempts ON DELETE CASCADE,
    author_id INTEGER REFERENCES people ON DELETE SET NULL,
    text TEXT NOT NULL,
    created_at INTEGER NOT NULL
) STRICT;
INSERT INTO comments VALUES(1,3,2,'Look at `Lock` again.',1797740404);
INSERT INTO comments VALUES(2,3,3,'Thanks.',1797740404);
CREATE TABLE links (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    token_hash BLOB NOT NULL UNIQUE,
    kind TEXT NOT NULL CHECK (kind IN ('setup', 'invite', 'reset')),
    role TEXT NOT NULL,
    group_id INTEGER REFERENCES groups ON DELETE CASCADE,
    -- Whose password it sets, or the only person who may accept it.
    person_id INTEGER REFERENCES people ON DELETE CASCADE,
    author_id INTEGER REFERENCES people ON DELETE CASCADE,
    -- NULL for any number.
    uses_left INTEGER,
    expires_at INTEGER NOT NULL
) STRICT;
INSERT INTO links VALUES(3,X'd3db11b5c08404c5f421573c68bf3e095ad8b3c25d4e1c2afa375612dc3cf71b','invite','student',1,NULL,2,NULL,1800332401);
INSERT INTO links VALUES(4,X'82037b16748d8c3bf3b8bd4b666d52e35dfb94ecd7d4c23564776ae08a2637ac','reset','student',NULL,6,2,1,1800332401);
CREATE TABLE sittings (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
    track TEXT NOT NULL,
    -- Counts this person's sittings of this track, from 1.
    number INTEGER NOT NULL,
    lang TEXT NOT NULL,
    total INTEGER NOT NULL,
    needed INTEGER NOT NULL,
    started_at INTEGER NOT NULL,
    finished_at INTEGER,
    score INTEGER,
    UNIQUE (person_id, track, number)
) STRICT;
INSERT INTO sittings VALUES(1,3,'mini',1,'en',2,2,1797740404,1797740404,2);
INSERT INTO sittings VALUES(2,4,'mini',1,'ru',2,2,1797740404,NULL,NULL);
CREATE TABLE sitting_answers (
    sitting_id INTEGER NOT NULL REFERENCES sittings ON DELETE CASCADE,
    position INTEGER NOT NULL,
    exercise TEXT NOT NULL,
    version TEXT,
    answer TEXT,
    passed INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (sitting_id, position)
) STRICT;
INSERT INTO sitting_answers VALUES(1,1,'mini-exam-predict','6539014e9870e1f3','{"predict":["117"]}',1);
INSERT INTO sitting_answers VALUES(1,2,'mini-exam-review','7371a7168dca294f','{"review":[5]}',1);
INSERT INTO sitting_answers VALUES(2,1,'mini-exam-review','7371a7168dca294f','{"review":[5]}',1);
INSERT INTO sitting_answers VALUES(2,2,'mini-exam-quiz','aa152a7f9fb7206e','{"quiz":[1]}',1);
CREATE TABLE records (
    token TEXT PRIMARY KEY,
    sitting_id INTEGER NOT NULL UNIQUE REFERENCES sittings ON DELETE CASCADE,
    holder TEXT NOT NULL,
    login TEXT NOT NULL,
    title TEXT NOT NULL
) STRICT;
INSERT INTO records VALUES('8oPGX1GQwAG78BbCeK6rd6SMwVSCJlbe',1,'Student','student','A small track');
CREATE TABLE revisions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    -- A lesson's folder, or a track's for the files that are in none of its lessons.
    folder TEXT NOT NULL,
    -- `original` is what the course's own files held before an edit; `withdrawn` goes back to those files.
    kind TEXT NOT NULL CHECK (kind IN ('original', 'draft', 'published', 'withdrawn')),
    author_id INTEGER REFERENCES people ON DELETE SET NULL,
    created_at INTEGER NOT NULL
) STRICT;
INSERT INTO revisions VALUES(1,'ours','draft',2,1797740401);
INSERT INTO revisions VALUES(2,'ours','published',2,1797740402);
INSERT INTO revisions VALUES(3,'ours/01-stock','draft',2,1797740402);
INSERT INTO revisions VALUES(4,'ours/02-unfinished','draft',2,1797740402);
INSERT INTO revisions VALUES(5,'ours/01-stock','draft',2,1797740402);
INSERT INTO revisions VALUES(6,'ours/01-stock','published',2,1797740402);
INSERT INTO revisions VALUES(7,'ours/01-stock','draft',2,1797740403);
INSERT INTO revisions VALUES(8,'ours/01-stock','published',2,1797740403);
INSERT INTO revisions VALUES(9,'ours/01-stock','draft',2,1797740404);
CREATE TABLE revision_texts (
    hash BLOB PRIMARY KEY,
    text TEXT NOT NULL
) STRICT;
INSERT INTO revision_texts VALUES(X'b4a7757dacb7dec546b6c23dae1f5152f12ffc09dcb5f21117170e4bebbb246d',replace('format = 1\norder = 100\ntitle = "Ours"\nsummary = "Our own track"\n','\n',char(10)));
INSERT INTO revision_texts VALUES(X'ae84b0c782f94443ad201d1fc24c2783aced63f30efe78117ad9a3f351181ad2',replace('# Stock\n\nTwo managers reserve the same product at once. Both read the old reservation, both write their own, and one request is lost.\n\n{{exercise stock-reserve}}\n\nLock the data that a write depends on before you read it.\n','\n',char(10)));
INSERT INTO revision_texts VALUES(X'8be2c363d12dff0089b7b14b90f11876782824c4c92ef67fc006ce3951585984',replace('format = 1\nminutes = 5\ncovers = ["guide.9.3.7.2"]\n','\n',char(10)));
INSERT INTO revision_texts VALUES(X'c503eaf9b5edbf15a418ab662eab4ef5b14bc54af9571fccd4491c69433b27b2',replace('kind = "code"\ntitle = { ru = "Не потеряйте резерв", en = "Lose no reservation" }\nstatement.ru = "Исправьте `Зарезервировать` так, чтобы одновременные резервы складывались, а разные товары не мешали друг другу."\nstatement.en = "Fix `Reserve` so that simultaneous reservations add up, and different products do not hold each other up."\nhints = [\n    { ru = "Что успеет сделать второй сеанс между запросом и записью?", en = "What can the second session do between the query and the write?" },\n    { ru = "Заблокируйте `РегистрСведений.Резервы` по товару до запроса.", en = "Lock `InformationRegister.Reservations` by product before the query." },\n]\nexplanation.ru = "Второй сеанс ждёт на блокировке и читает резерв уже после того, как первый зафиксировал свой."\nexplanation.en = "The second session waits for the lock, and reads the reservation only after the first has committed its own."\nstandard_goals = ["closed", "succeeds"]\n\n[stage.probes]\nreserved = { label = { ru = "Всего в резерве", en = "Reserved in all" }, code = "ВЫБРАТЬ СУММА(Количество) ИЗ РегистрСведений.Резервы" }\n\n[[scenarios]]\nid = "same"\ntitle = { ru = "двое резервируют один товар", en = "two people reserve one product" }\nclients.A = ''Зарезервировать(Справочники.Товары.НайтиПоКоду("001"), 2);''\nclients.B = ''Зарезервировать(Справочники.Товары.НайтиПоКоду("001"), 3);''\n\n[[scenarios]]\nid = "different"\ntitle = { ru = "двое резервируют разные товары", en = "two people reserve different products" }\nclients.A = ''Зарезервировать(Справочники.Товары.НайтиПоКоду("001"), 2);''\nclients.B = ''Зарезервировать(Справочники.Товары.НайтиПоКоду("002"), 3);''\nfailures = 0\n\n[[goals]]\nid = "total"\ntext = { ru = "В резерве всё, что подтверждено", en = "Every confirmed request is reserved" }\nexpect = "reserved = 2 * A.ok + 3 * B.ok"\n\n[[goals]]\nid = "no-waiting"\nscenarios = ["different"]\n\n[[wrong]]\nfile = "wrong-whole-register.bsl"\nfails = "no-waiting"\nfeedback.ru = "Блокировка без отбора закрывает весь регистр. Укажите товар."\nfeedback.en = "A lock with no field set covers the whole register. Set the product."\n','\n',char(10)));
INSERT INTO revision_texts VALUES(X'7768b739c2584c8d845c181f00a9e3f520c25c141dee82f904a36c7275f0aa65',replace('"Зарезервировать" = "Reserve"\n"Резерв" = "Reservation"\n','\n',char(10)));
INSERT INTO revision_texts VALUES(X'fcbab493260547990164e4ec27098a285018c3d264c0be26e39b837317eee887',replace('Процедура Зарезервировать(Товар, Количество) Экспорт\n\n	НачатьТранзакцию();\n	Попытка\n		Блокировка = Новый БлокировкаДанных;\n		ЭлементБлокировки = Блокировка.Добавить("РегистрСведений.Резервы");\n		ЭлементБлокировки.УстановитьЗначение("Товар", Товар);\n		Блокировка.Заблокировать();\n\n		Запрос = Новый Запрос("ВЫБРАТЬ Количество ИЗ РегистрСведений.Резервы ГДЕ Товар = &Товар");\n		Запрос.УстановитьПараметр("Товар", Товар);\n		Выборка = Запрос.Выполнить().Выбрать();\n\n		Резерв = РегистрыСведений.Резервы.СоздатьМенеджерЗаписи();\n		Резерв.Товар = Товар;\n		Резерв.Количество = ?(Выборка.Следующий(), Выборка.Количество, 0) + Количество;\n		Резерв.Записать();\n\n		ЗафиксироватьТранзакцию();\n	Исключение\n		ОтменитьТранзакцию();\n		ВызватьИсключение;\n	КонецПопытки;\n\nКонецПроцедуры\n','\n',char(10)));
INSERT INTO revision_texts VALUES(X'6ae0cd4795525aaabeab53d438ff45d26291e67ffbdfa9f48cf670dfd771915f',replace('Процедура Зарезервировать(Товар, Количество) Экспорт\n\n	НачатьТранзакцию();\n	Попытка\n		Запрос = Новый Запрос("ВЫБРАТЬ Количество ИЗ РегистрСведений.Резервы ГДЕ Товар = &Товар");\n		Запрос.УстановитьПараметр("Товар", Товар);\n		Выборка = Запрос.Выполнить().Выбрать();\n\n		Резерв = РегистрыСведений.Резервы.СоздатьМенеджерЗаписи();\n		Резерв.Товар = Товар;\n		Резерв.Количество = ?(Выборка.Следующий(), Выборка.Количество, 0) + Количество;\n		Резерв.Записать();\n\n		ЗафиксироватьТранзакцию();\n	Исключение\n		ОтменитьТранзакцию();\n		ВызватьИсключение;\n	КонецПопытки;\n\nКонецПроцедуры\n','\n',char(10)));
INSERT INTO revision_texts VALUES(X'7863cbcfe8c070da347ebd47407710764f07bc23cf5314e4ddea3f634ef27e05',replace('Процедура Зарезервировать(Товар, Количество) Экспорт\n\n	НачатьТранзакцию();\n	Попытка\n		Блокировка = Новый БлокировкаДанных;\n		Блокировка.Добавить("РегистрСведений.Резервы");\n		Блокировка.Заблокировать();\n\n		Запрос = Новый Запрос("ВЫБРАТЬ Количество ИЗ РегистрСведений.Резервы ГДЕ Товар = &Товар");\n		Запрос.УстановитьПараметр("Товар", Товар);\n		Выборка = Запрос.Выполнить().Выбрать();\n\n		Резерв = РегистрыСведений.Резервы.СоздатьМенеджерЗаписи();\n		Резерв.Товар = Товар;\n		Резерв.Количество = ?(Выборка.Следующий(), Выборка.Количество, 0) + Количество;\n		Резерв.Записать();\n\n		ЗафиксироватьТранзакцию();\n	Исключение\n		ОтменитьТранзакцию();\n		ВызватьИсключение;\n	КонецПопытки;\n\nКонецПроцедуры\n','\n',char(10)));
INSERT INTO revision_texts VALUES(X'd6d701f23583ca9a2918fb973069fb0ec5201f8fc5929967c27373e2fc568752',replace('# Unfinished\n\nTwo managers reserve the same product at once. Both read the old reservation, both write their own, and one request is lost.\n\n{{exercise unfinished-reserve}}\n\nLock the data that a write depends on before you read it.\n','\n',char(10)));
INSERT INTO revision_texts VALUES(X'773a2a49b0c995b83a076d1cc88a402ffecbfe144774a1734886ac9f09ebcff1',replace('# Stock\n\nTwo managers reserve the same product at once. Both read the old reservation, both write their own, and one request is lost.\n\n{{exercise stock-reserve}}\n\nLock the data that a write depends on before you read it.\n\n{{exercise stock-quiz}}\n','\n',char(10)));
INSERT INTO revision_texts VALUES(X'9eab15b1aa1894749db67c7cc650e9a7b69050723f910e8f975befaf21321264',replace('kind = "quiz"\ntitle = { ru = "Когда ставить блокировку", en = "When to lock" }\nstatement.ru = "Запись зависит от прочитанного остатка. Когда его нужно заблокировать?"\nstatement.en = "A write depends on a balance that was read. When must the balance be locked?"\n\n[[options]]\ntext = { ru = "До чтения", en = "Before it is read" }\nright = true\nexplanation = { ru = "Тогда до конца транзакции его никто не изменит.", en = "Then nobody changes it until the transaction ends." }\n\n[[options]]\ntext = { ru = "Перед записью", en = "Before the write" }\nexplanation = { ru = "Прочитанное значение к этому времени может устареть.", en = "By then the value that was read may be stale." }\n','\n',char(10)));
INSERT INTO revision_texts VALUES(X'c547ad82448594d4243b39d1c2ed9ac4070e9412952e1699951e8b429d333b0b',replace('kind = "quiz"\ntitle = { ru = "Когда ставить блокировку", en = "When to lock" }\nstatement.ru = "Запись зависит от прочитанного остатка. Когда его нужно заблокировать?"\nstatement.en = "A write depends on a balance that was read. When must the balance be locked?"\n\n[[options]]\ntext = { ru = "Перед записью", en = "Before the write" }\nexplanation = { ru = "Прочитанное значение к этому времени может устареть.", en = "By then the value that was read may be stale." }\n\n[[options]]\ntext = { ru = "До чтения", en = "Before it is read" }\nright = true\nexplanation = { ru = "Тогда до конца транзакции его никто не изменит.", en = "Then nobody changes it until the transaction ends." }\n','\n',char(10)));
INSERT INTO revision_texts VALUES(X'2e50ce341151ef7ecadcd2d7619fe433303baa326562e512ea00d0b81d273b9a',replace('# Stock\n\nTwo managers reserve the same product at once. Both read the old reservation, both write their own, and one request is lost.\n\n{{exercise stock-reserve}}\n\nLock the data that a write depends on before you read it.\n\n{{exercise stock-quiz}}\n\nA sentence that is not published yet.\n','\n',char(10)));
CREATE TABLE revision_files (
    revision_id INTEGER NOT NULL REFERENCES revisions ON DELETE CASCADE,
    name TEXT NOT NULL,
    hash BLOB NOT NULL REFERENCES revision_texts,
    PRIMARY KEY (revision_id, name)
) STRICT, WITHOUT ROWID;
INSERT INTO revision_files VALUES(1,'track.toml',X'b4a7757dacb7dec546b6c23dae1f5152f12ffc09dcb5f21117170e4bebbb246d');
INSERT INTO revision_files VALUES(2,'track.toml',X'b4a7757dacb7dec546b6c23dae1f5152f12ffc09dcb5f21117170e4bebbb246d');
INSERT INTO revision_files VALUES(3,'en.md',X'ae84b0c782f94443ad201d1fc24c2783aced63f30efe78117ad9a3f351181ad2');
INSERT INTO revision_files VALUES(3,'lesson.toml',X'8be2c363d12dff0089b7b14b90f11876782824c4c92ef67fc006ce3951585984');
INSERT INTO revision_files VALUES(3,'stock-reserve/exercise.toml',X'c503eaf9b5edbf15a418ab662eab4ef5b14bc54af9571fccd4491c69433b27b2');
INSERT INTO revision_files VALUES(3,'stock-reserve/names.toml',X'7768b739c2584c8d845c181f00a9e3f520c25c141dee82f904a36c7275f0aa65');
INSERT INTO revision_files VALUES(3,'stock-reserve/solution.bsl',X'fcbab493260547990164e4ec27098a285018c3d264c0be26e39b837317eee887');
INSERT INTO revision_files VALUES(3,'stock-reserve/starter.bsl',X'6ae0cd4795525aaabeab53d438ff45d26291e67ffbdfa9f48cf670dfd771915f');
INSERT INTO revision_files VALUES(3,'stock-reserve/wrong-whole-register.bsl',X'7863cbcfe8c070da347ebd47407710764f07bc23cf5314e4ddea3f634ef27e05');
INSERT INTO revision_files VALUES(4,'en.md',X'd6d701f23583ca9a2918fb973069fb0ec5201f8fc5929967c27373e2fc568752');
INSERT INTO revision_files VALUES(4,'lesson.toml',X'8be2c363d12dff0089b7b14b90f11876782824c4c92ef67fc006ce3951585984');
INSERT INTO revision_files VALUES(4,'unfinished-reserve/exercise.toml',X'c503eaf9b5edbf15a418ab662eab4ef5b14bc54af9571fccd4491c69433b27b2');
INSERT INTO revision_files VALUES(4,'unfinished-reserve/names.toml',X'7768b739c2584c8d845c181f00a9e3f520c25c141dee82f904a36c7275f0aa65');
INSERT INTO revision_files VALUES(4,'unfinished-reserve/solution.bsl',X'fcbab493260547990164e4ec27098a285018c3d264c0be26e39b837317eee887');
INSERT INTO revision_files VALUES(4,'unfinished-reserve/starter.bsl',X'6ae0cd4795525aaabeab53d438ff45d26291e67ffbdfa9f48cf670dfd771915f');
INSERT INTO revision_files VALUES(4,'unfinished-reserve/wrong-whole-register.bsl',X'7863cbcfe8c070da347ebd47407710764f07bc23cf5314e4ddea3f634ef27e05');
INSERT INTO revision_files VALUES(5,'en.md',X'773a2a49b0c995b83a076d1cc88a402ffecbfe144774a1734886ac9f09ebcff1');
INSERT INTO revision_files VALUES(5,'lesson.toml',X'8be2c363d12dff0089b7b14b90f11876782824c4c92ef67fc006ce3951585984');
INSERT INTO revision_files VALUES(5,'stock-quiz/exercise.toml',X'9eab15b1aa1894749db67c7cc650e9a7b69050723f910e8f975befaf21321264');
INSERT INTO revision_files VALUES(5,'stock-reserve/exercise.toml',X'c503eaf9b5edbf15a418ab662eab4ef5b14bc54af9571fccd4491c69433b27b2');
INSERT INTO revision_files VALUES(5,'stock-reserve/names.toml',X'7768b739c2584c8d845c181f00a9e3f520c25c141dee82f904a36c7275f0aa65');
INSERT INTO revision_files VALUES(5,'stock-reserve/solution.bsl',X'fcbab493260547990164e4ec27098a285018c3d264c0be26e39b837317eee887');
INSERT INTO revision_files VALUES(5,'stock-reserve/starter.bsl',X'6ae0cd4795525aaabeab53d438ff45d26291e67ffbdfa9f48cf670dfd771915f');
INSERT INTO revision_files VALUES(5,'stock-reserve/wrong-whole-register.bsl',X'7863cbcfe8c070da347ebd47407710764f07bc23cf5314e4ddea3f634ef27e05');
INSERT INTO revision_files VALUES(6,'en.md',X'773a2a49b0c995b83a076d1cc88a402ffecbfe144774a1734886ac9f09ebcff1');
INSERT INTO revision_files VALUES(6,'lesson.toml',X'8be2c363d12dff0089b7b14b90f11876782824c4c92ef67fc006ce3951585984');
INSERT INTO revision_files VALUES(6,'stock-quiz/exercise.toml',X'9eab15b1aa1894749db67c7cc650e9a7b69050723f910e8f975befaf21321264');
INSERT INTO revision_files VALUES(6,'stock-reserve/exercise.toml',X'c503eaf9b5edbf15a418ab662eab4ef5b14bc54af9571fccd4491c69433b27b2');
INSERT INTO revision_files VALUES(6,'stock-reserve/names.toml',X'7768b739c2584c8d845c181f00a9e3f520c25c141dee82f904a36c7275f0aa65');
INSERT INTO revision_files VALUES(6,'stock-reserve/solution.bsl',X'fcbab493260547990164e4ec27098a285018c3d264c0be26e39b837317eee887');
INSERT INTO revision_files VALUES(6,'stock-reserve/starter.bsl',X'6ae0cd4795525aaabeab53d438ff45d26291e67ffbdfa9f48cf670dfd771915f');
INSERT INTO revision_files VALUES(6,'stock-reserve/wrong-whole-register.bsl',X'7863cbcfe8c070da347ebd47407710764f07bc23cf5314e4ddea3f634ef27e05');
INSERT INTO revision_files VALUES(7,'en.md',X'773a2a49b0c995b83a076d1cc88a402ffecbfe144774a1734886ac9f09ebcff1');
INSERT INTO revision_files VALUES(7,'lesson.toml',X'8be2c363d12dff0089b7b14b90f11876782824c4c92ef67fc006ce3951585984');
INSERT INTO revision_files VALUES(7,'stock-quiz/exercise.toml',X'c547ad82448594d4243b39d1c2ed9ac4070e9412952e1699951e8b429d333b0b');
INSERT INTO revision_files VALUES(7,'stock-reserve/exercise.toml',X'c503eaf9b5edbf15a418ab662eab4ef5b14bc54af9571fccd4491c69433b27b2');
INSERT INTO revision_files VALUES(7,'stock-reserve/names.toml',X'7768b739c2584c8d845c181f00a9e3f520c25c141dee82f904a36c7275f0aa65');
INSERT INTO revision_files VALUES(7,'stock-reserve/solution.bsl',X'fcbab493260547990164e4ec27098a285018c3d264c0be26e39b837317eee887');
INSERT INTO revision_files VALUES(7,'stock-reserve/starter.bsl',X'6ae0cd4795525aaabeab53d438ff45d26291e67ffbdfa9f48cf670dfd771915f');
INSERT INTO revision_files VALUES(7,'stock-reserve/wrong-whole-register.bsl',X'7863cbcfe8c070da347ebd47407710764f07bc23cf5314e4ddea3f634ef27e05');
INSERT INTO revision_files VALUES(8,'en.md',X'773a2a49b0c995b83a076d1cc88a402ffecbfe144774a1734886ac9f09ebcff1');
INSERT INTO revision_files VALUES(8,'lesson.toml',X'8be2c363d12dff0089b7b14b90f11876782824c4c92ef67fc006ce3951585984');
INSERT INTO revision_files VALUES(8,'stock-quiz/exercise.toml',X'c547ad82448594d4243b39d1c2ed9ac4070e9412952e1699951e8b429d333b0b');
INSERT INTO revision_files VALUES(8,'stock-reserve/exercise.toml',X'c503eaf9b5edbf15a418ab662eab4ef5b14bc54af9571fccd4491c69433b27b2');
INSERT INTO revision_files VALUES(8,'stock-reserve/names.toml',X'7768b739c2584c8d845c181f00a9e3f520c25c141dee82f904a36c7275f0aa65');
INSERT INTO revision_files VALUES(8,'stock-reserve/solution.bsl',X'fcbab493260547990164e4ec27098a285018c3d264c0be26e39b837317eee887');
INSERT INTO revision_files VALUES(8,'stock-reserve/starter.bsl',X'6ae0cd4795525aaabeab53d438ff45d26291e67ffbdfa9f48cf670dfd771915f');
INSERT INTO revision_files VALUES(8,'stock-reserve/wrong-whole-register.bsl',X'7863cbcfe8c070da347ebd47407710764f07bc23cf5314e4ddea3f634ef27e05');
INSERT INTO revision_files VALUES(9,'en.md',X'2e50ce341151ef7ecadcd2d7619fe433303baa326562e512ea00d0b81d273b9a');
INSERT INTO revision_files VALUES(9,'lesson.toml',X'8be2c363d12dff0089b7b14b90f11876782824c4c92ef67fc006ce3951585984');
INSERT INTO revision_files VALUES(9,'stock-quiz/exercise.toml',X'c547ad82448594d4243b39d1c2ed9ac4070e9412952e1699951e8b429d333b0b');
INSERT INTO revision_files VALUES(9,'stock-reserve/exercise.toml',X'c503eaf9b5edbf15a418ab662eab4ef5b14bc54af9571fccd4491c69433b27b2');
INSERT INTO revision_files VALUES(9,'stock-reserve/names.toml',X'7768b739c2584c8d845c181f00a9e3f520c25c141dee82f904a36c7275f0aa65');
INSERT INTO revision_files VALUES(9,'stock-reserve/solution.bsl',X'fcbab493260547990164e4ec27098a285018c3d264c0be26e39b837317eee887');
INSERT INTO revision_files VALUES(9,'stock-reserve/starter.bsl',X'6ae0cd4795525aaabeab53d438ff45d26291e67ffbdfa9f48cf670dfd771915f');
INSERT INTO revision_files VALUES(9,'stock-reserve/wrong-whole-register.bsl',X'7863cbcfe8c070da347ebd47407710764f07bc23cf5314e4ddea3f634ef27e05');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('links',4);
INSERT INTO sqlite_sequence VALUES('people',8);
INSERT INTO sqlite_sequence VALUES('groups',1);
INSERT INTO sqlite_sequence VALUES('attempts',37);
INSERT INTO sqlite_sequence VALUES('revisions',9);
INSERT INTO sqlite_sequence VALUES('comments',2);
INSERT INTO sqlite_sequence VALUES('sittings',2);
CREATE INDEX people_by_role ON people (role, seen_at);
CREATE INDEX sessions_by_person ON sessions (person_id);
CREATE INDEX group_instructors_by_person ON group_instructors (person_id);
CREATE INDEX members_by_person ON members (person_id);
CREATE INDEX comments_by_attempt ON comments (attempt_id);
CREATE INDEX comments_by_author ON comments (author_id);
CREATE INDEX links_by_group ON links (group_id);
CREATE INDEX links_by_person ON links (person_id);
CREATE INDEX links_by_author ON links (author_id);
CREATE UNIQUE INDEX one_open_sitting ON sittings (person_id, track) WHERE finished_at IS NULL;
CREATE INDEX revisions_by_folder ON revisions (folder, id);
CREATE INDEX revisions_by_author ON revisions (author_id);
COMMIT;
