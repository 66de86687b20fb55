-- A database as schema 1 stored it, with its links made readable. It is never edited.
PRAGMA application_id = 1163284050;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE drafts (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        rota INTEGER NOT NULL REFERENCES rotas ON DELETE CASCADE,
        draft TEXT NOT NULL
    );
INSERT INTO "drafts" VALUES(2,1,'{"seats": [["open", "Kit"], ["bar", "Ana"], ["door", "Ben"], ["till", "Ben"], ["cook", "Ana"], ["close", "Kit"]], "pins": [["door", "Ben"]], "moved": [], "since": null, "inputs": 6}');
INSERT INTO "drafts" VALUES(3,1,'{"seats": [["open", "Kit"], ["bar", "Ana"], ["door", "Ben"], ["cook", "Ana"], ["close", "Kit"], ["till", "Kit"]], "pins": [["door", "Ben"]], "moved": [["till", "Kit"]], "since": null, "inputs": 6}');
CREATE TABLE files (
        rota INTEGER NOT NULL REFERENCES rotas ON DELETE CASCADE,
        role TEXT NOT NULL,
        name TEXT NOT NULL,
        content BLOB NOT NULL
    );
INSERT INTO "files" VALUES(1,'chores','typed chores',X'49642C5469746C652C446174652C53746172742C456E640A6F70656E2C4F70656E2C323032372D30332D30362C31303A30302C31313A30300A6261722C4261722C323032372D30332D30362C31333A30302C31343A30300A646F6F722C446F6F722C323032372D30332D30362C31333A30302C31343A30300A74696C6C2C54696C6C2C323032372D30332D30372C31303A30302C31313A30300A636F6F6B2C436F6F6B2C323032372D30332D30372C31333A30302C31343A30300A636C6F73652C436C6F73652C323032372D30332D30372C31393A30302C32303A30300A');
CREATE TABLE home (key TEXT NOT NULL);
INSERT INTO "home" VALUES('home-key');
CREATE TABLE marks (
        person INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
        topic TEXT NOT NULL,
        word TEXT NOT NULL,
        PRIMARY KEY (person, topic)
    );
INSERT INTO "marks" VALUES(1,'when:after 18:00','avoid');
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
INSERT INTO "offers" VALUES(1,1,'Ana','open','Kit','cook','accepted',2);
INSERT INTO "offers" VALUES(2,1,'Ben','till','Kit','close','open',0);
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
INSERT INTO "people" VALUES(1,1,'Ana','Ana-key','Ana-feed','{}',1);
INSERT INTO "people" VALUES(2,1,'Ben','Ben-key','Ben-feed','{"skills": "bar"}',0);
INSERT INTO "people" VALUES(3,1,'Kit','Kit-key','Kit-feed','{}',0);
INSERT INTO "people" VALUES(4,1,'Dev',NULL,NULL,'{}',0);
CREATE TABLE publications (
        rota INTEGER PRIMARY KEY REFERENCES rotas ON DELETE CASCADE,
        version INTEGER NOT NULL,
        draft TEXT NOT NULL,
        former TEXT NOT NULL,
        problem TEXT NOT NULL
    );
INSERT INTO "publications" VALUES(1,2,'{"seats": [["open", "Kit"], ["bar", "Ana"], ["door", "Ben"], ["till", "Ben"], ["cook", "Ana"], ["close", "Kit"]], "pins": [], "moved": [], "since": null, "inputs": 6}','null','{"format": 1, "title": "Sample", "timezone": "Europe/London", "rest": 30, "chores": [{"id": "open", "start": "2027-03-06T10:00:00+00:00", "end": "2027-03-06T11:00:00+00:00", "title": "Open"}, {"id": "bar", "start": "2027-03-06T13:00:00+00:00", "end": "2027-03-06T14:00:00+00:00", "title": "Bar"}, {"id": "door", "start": "2027-03-06T13:00:00+00:00", "end": "2027-03-06T14:00:00+00:00", "title": "Door"}, {"id": "till", "start": "2027-03-07T10:00:00+00:00", "end": "2027-03-07T11:00:00+00:00", "title": "Till"}, {"id": "cook", "start": "2027-03-07T13:00:00+00:00", "end": "2027-03-07T14:00:00+00:00", "title": "Cook"}, {"id": "close", "start": "2027-03-07T19:00:00+00:00", "end": "2027-03-07T20:00:00+00:00", "title": "Close"}], "people": [{"id": "Ana", "costs": {"close": 120}}, {"id": "Ben", "skills": ["bar"]}, {"id": "Kit"}]}');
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
INSERT INTO "rotas" VALUES(1,'rota-key','34143387-6787-4f67-9890-b8e494a08121','Sample',5,5,'{"timezone": "Europe/London"}','{"rest": "30m"}','[]','','{"format": 1, "timezone": "Europe/London", "rest": 0, "chores": [{"id": "open", "start": "2027-03-06T10:00:00+00:00", "end": "2027-03-06T11:00:00+00:00", "title": "Open"}, {"id": "bar", "start": "2027-03-06T13:00:00+00:00", "end": "2027-03-06T14:00:00+00:00", "title": "Bar"}, {"id": "door", "start": "2027-03-06T13:00:00+00:00", "end": "2027-03-06T14:00:00+00:00", "title": "Door"}, {"id": "till", "start": "2027-03-07T10:00:00+00:00", "end": "2027-03-07T11:00:00+00:00", "title": "Till"}, {"id": "cook", "start": "2027-03-07T13:00:00+00:00", "end": "2027-03-07T14:00:00+00:00", "title": "Cook"}, {"id": "close", "start": "2027-03-07T19:00:00+00:00", "end": "2027-03-07T20:00:00+00:00", "title": "Close"}], "people": []}');
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('rotas',1);
INSERT INTO "sqlite_sequence" VALUES('people',4);
INSERT INTO "sqlite_sequence" VALUES('drafts',3);
INSERT INTO "sqlite_sequence" VALUES('offers',2);
COMMIT;
