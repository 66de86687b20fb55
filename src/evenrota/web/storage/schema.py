"""The database's tables, as the steps that make them.

A row of `rotas` is one period of a team. Someone who serves in several has a row of `people` in each, with the same
links, address and claim.
"""

from collections.abc import Sequence

MIGRATIONS: Sequence[str] = (
    """
    CREATE TABLE home (key TEXT NOT NULL);
    CREATE TABLE rotas (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        key TEXT NOT NULL UNIQUE,
        uid TEXT NOT NULL,
        title TEXT NOT NULL,
        setup_version INTEGER NOT NULL DEFAULT 0,
        draft_version INTEGER NOT NULL DEFAULT 0,
        options TEXT NOT NULL DEFAULT '{}',
        rules TEXT NOT NULL DEFAULT '{}',
        notes TEXT NOT NULL DEFAULT '[]',
        error TEXT NOT NULL DEFAULT '',
        problem TEXT NOT NULL DEFAULT ''
    );
    CREATE TABLE files (
        rota INTEGER NOT NULL REFERENCES rotas ON DELETE CASCADE,
        role TEXT NOT NULL,
        name TEXT NOT NULL,
        content BLOB NOT NULL
    );
    CREATE TABLE people (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        rota INTEGER NOT NULL REFERENCES rotas ON DELETE CASCADE,
        name TEXT NOT NULL,
        key TEXT UNIQUE,
        feed TEXT UNIQUE,
        rules TEXT NOT NULL DEFAULT '{}',
        answers INTEGER NOT NULL DEFAULT 0,
        UNIQUE (rota, name)
    );
    CREATE TABLE marks (
        person INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
        topic TEXT NOT NULL,
        word TEXT NOT NULL,
        PRIMARY KEY (person, topic)
    );
    CREATE TABLE drafts (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        rota INTEGER NOT NULL REFERENCES rotas ON DELETE CASCADE,
        draft TEXT NOT NULL
    );
    CREATE TABLE publications (
        rota INTEGER PRIMARY KEY REFERENCES rotas ON DELETE CASCADE,
        version INTEGER NOT NULL,
        draft TEXT NOT NULL,
        former TEXT NOT NULL,
        problem TEXT NOT NULL
    );
    CREATE TABLE offers (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        rota INTEGER NOT NULL REFERENCES rotas ON DELETE CASCADE,
        person TEXT NOT NULL,
        chore TEXT NOT NULL,
        other TEXT NOT NULL,
        in_return TEXT NOT NULL,
        state TEXT NOT NULL DEFAULT 'open',
        accepted_in INTEGER NOT NULL DEFAULT 0
    );
    """,
    """
    CREATE TABLE calendars (
        rota INTEGER NOT NULL REFERENCES rotas ON DELETE CASCADE,
        person TEXT NOT NULL,
        events TEXT NOT NULL,
        PRIMARY KEY (rota, person)
    );
    ALTER TABLE rotas ADD COLUMN uid_title TEXT NOT NULL DEFAULT '';
    UPDATE rotas SET uid_title = coalesce(
        (SELECT json_extract(publications.problem, '$.title') FROM publications WHERE rota = rotas.id), title
    );
    ALTER TABLE rotas ADD COLUMN choices TEXT NOT NULL DEFAULT '{}';
    """,
    """
    CREATE TABLE teams (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        group_key TEXT NOT NULL UNIQUE,
        view_key TEXT NOT NULL UNIQUE
    );
    INSERT INTO teams SELECT id, lower(hex(randomblob(16))), lower(hex(randomblob(16))) FROM rotas;
    ALTER TABLE rotas ADD COLUMN team INTEGER REFERENCES teams;
    UPDATE rotas SET team = id;
    ALTER TABLE rotas ADD COLUMN dates TEXT NOT NULL DEFAULT '';
    ALTER TABLE rotas ADD COLUMN reading TEXT NOT NULL DEFAULT '{}';
    ALTER TABLE rotas ADD COLUMN rulebook TEXT NOT NULL DEFAULT '{}';
    CREATE TABLE people_in_periods (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        rota INTEGER NOT NULL REFERENCES rotas ON DELETE CASCADE,
        name TEXT NOT NULL,
        key TEXT,
        feed TEXT,
        rules TEXT NOT NULL DEFAULT '{}',
        answers INTEGER NOT NULL DEFAULT 0,
        email TEXT NOT NULL DEFAULT '',
        claim TEXT NOT NULL DEFAULT '',
        gave_email INTEGER NOT NULL DEFAULT 0,
        UNIQUE (rota, name),
        UNIQUE (key, rota),
        UNIQUE (feed, rota)
    );
    INSERT INTO people_in_periods (id, rota, name, key, feed, rules, answers, claim)
        SELECT id, rota, name, key, feed, rules, answers, CASE WHEN answers THEN 'own link' ELSE '' END FROM people;
    DROP TABLE people;
    ALTER TABLE people_in_periods RENAME TO people;
    ALTER TABLE home ADD COLUMN mail TEXT NOT NULL DEFAULT '';
    CREATE TABLE outbox (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        person INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
        kind TEXT NOT NULL,
        once TEXT UNIQUE,
        message_id TEXT NOT NULL,
        subject TEXT NOT NULL,
        body TEXT NOT NULL,
        state TEXT NOT NULL DEFAULT 'waiting',
        attempts INTEGER NOT NULL DEFAULT 0,
        due REAL NOT NULL DEFAULT 0,
        expires REAL,
        error TEXT NOT NULL DEFAULT ''
    );
    CREATE INDEX waiting ON outbox (state, due);
    """,
)
"""Step n leads from schema n - 1 to schema n. A released step is never edited: add another."""
