-- Written by Evenrota 0.1.0 through its own pages. served.json holds what it answered. Neither is ever edited.
PRAGMA application_id = 1163284050;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE drafts (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        rota INTEGER NOT NULL REFERENCES rotas ON DELETE CASCADE,
        draft TEXT NOT NULL
    );
INSERT INTO "drafts" VALUES(2,2,'{"seats": [["school-mon", "Ben"], ["cook-mon", "Ana"], ["bins", "Ben"], ["school-wed", "Ben"], ["cook-wed", "Ana"], ["cook-fri", "Ana"], ["shop", "Kit"], ["bathroom", "Ben"], ["laundry", "Kit"]], "pins": [], "moved": [], "since": null, "inputs": 0}');
CREATE TABLE files (
        rota INTEGER NOT NULL REFERENCES rotas ON DELETE CASCADE,
        role TEXT NOT NULL,
        name TEXT NOT NULL,
        content BLOB NOT NULL
    );
INSERT INTO "files" VALUES(1,'chores','Sundays.csv',X'446174652C447574792C53746172742C456E642C4E6565642C536B696C6C730A323032372D30312D30332C57656C636F6D652C31303A30302C31313A33302C322C0A323032372D30312D30332C536F756E642C31303A30302C31313A33302C312C736F756E640A323032372D30312D31302C57656C636F6D652C31303A30302C31313A33302C322C0A323032372D30312D31302C536F756E642C31303A30302C31313A33302C312C736F756E640A323032372D30312D31372C57656C636F6D652C31303A30302C31313A33302C322C0A323032372D30312D31372C536F756E642C31303A30302C31313A33302C312C736F756E640A323032372D30312D32342C57656C636F6D652C31303A30302C31313A33302C322C0A323032372D30312D32342C536F756E642C31303A30302C31313A33302C312C736F756E640A');
INSERT INTO "files" VALUES(1,'people','people.csv',X'4E616D652C536B696C6C732C417761790A4164612C736F756E642C3130204A616E0A426572742C736F756E642C0A436172612C2C0A44616E2C2C0AC38976612C2C0A46656D692C2C0A');
INSERT INTO "files" VALUES(2,'chores','chores.csv',X'49642C5469746C652C5768656E2C4566666F72740A7363686F6F6C2D6D6F6E2C5363686F6F6C2072756E2C4D6F6E2030383A30302D30393A30302C320A636F6F6B2D6D6F6E2C436F6F6B2C4D6F6E2031383A30302D31393A30302C330A62696E732C42696E732C5475652030373A30302D30373A31352C310A7363686F6F6C2D7765642C5363686F6F6C2072756E2C5765642030383A30302D30393A30302C320A636F6F6B2D7765642C436F6F6B2C5765642031383A30302D31393A30302C330A636F6F6B2D6672692C436F6F6B2C4672692031383A30302D31393A30302C330A73686F702C53686F7070696E672C5361742031303A30302D31323A30302C340A62617468726F6F6D2C42617468726F6F6D2C5361742031303A30302D31313A30302C340A6C61756E6472792C4C61756E6472792C53756E2031303A30302D31313A30302C320A');
INSERT INTO "files" VALUES(2,'preferences','preferences.csv',X'43686F72652C416E612C42656E2C4B69740A436F6F6B2C7072656665722C61766F69642C0A5363686F6F6C2072756E2C2C2C6E657665720A6265666F72652030393A30302C61766F69642C7072656665722C0A7765656B656E64732C2C2C7072656665720A42617468726F6F6D2C61766F69642C2C61766F69640A');
INSERT INTO "files" VALUES(3,'chores','typed chores',X'5469746C652C446174652C53746172742C456E640A4261722C312F322F323032372C393A30302C31303A3030');
CREATE TABLE home (key TEXT NOT NULL);
INSERT INTO "home" VALUES('b2a83029ec0cc792ced3a76bde124c1e');
CREATE TABLE marks (
        person INTEGER NOT NULL REFERENCES people ON DELETE CASCADE,
        topic TEXT NOT NULL,
        word TEXT NOT NULL,
        PRIMARY KEY (person, topic)
    );
INSERT INTO "marks" VALUES(3,'when:2027-01-17','never');
INSERT INTO "marks" VALUES(2,'title:sound','prefer');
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
INSERT INTO "offers" VALUES(1,1,'Ada','welcome-3jan-1000-hgfm','Bert','sound-3jan-1000-btwp','open',0);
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
INSERT INTO "people" VALUES(1,1,'Ada','1109b8cb9fccaa7641d4833de72819a1','0afb6b9793ae290d6a4baae8b6615528','{}',0);
INSERT INTO "people" VALUES(2,1,'Bert','e10cf53c1fd61f91859e193667ae1f83','d736e780071bbe0e3772aff050657eb2','{}',1);
INSERT INTO "people" VALUES(3,1,'Cara','401c3ccee5b1fdaa833e3f221efe92c4','2d1074e4a97f1ab99f9226030cfa0462','{}',1);
INSERT INTO "people" VALUES(4,1,'Dan','388aa6626b393b6b20e9184005ee52df','4a2457da748484037143db9c6069a78f','{"share": "0.5", "max_chores": "2"}',0);
INSERT INTO "people" VALUES(5,1,'Éva','19b1c8e0ebbc450250b2ca1482239857','9b4f60ade1eeb8518986638b1d71962c','{}',0);
INSERT INTO "people" VALUES(6,1,'Femi',NULL,NULL,'{}',0);
INSERT INTO "people" VALUES(7,2,'Ana','329d45fc15d0744bd2dcefd83a2146f8','d0df65c7d94c57d60eb5854b6329f294','{}',0);
INSERT INTO "people" VALUES(8,2,'Ben','23c9437ca3707763a05928b7650d0b1e','304738654bb5c22db6190d10c2e9266e','{}',0);
INSERT INTO "people" VALUES(9,2,'Kit','95ea093b2421feea9606fdd4b5efbd16','ce7adf250724653641d94874935bf9a3','{}',0);
CREATE TABLE publications (
        rota INTEGER PRIMARY KEY REFERENCES rotas ON DELETE CASCADE,
        version INTEGER NOT NULL,
        draft TEXT NOT NULL,
        former TEXT NOT NULL,
        problem TEXT NOT NULL
    );
INSERT INTO "publications" VALUES(1,1,'{"seats": [["welcome-3jan-1000-hgfm", "Ada"], ["welcome-3jan-1000-hgfm", "Cara"], ["sound-3jan-1000-btwp", "Bert"], ["welcome-10jan-1000-xzkj", "Dan"], ["welcome-10jan-1000-xzkj", "\u00c9va"], ["sound-10jan-1000-rwkp", "Bert"], ["welcome-17jan-1000-mpht", "Ada"], ["welcome-17jan-1000-mpht", "\u00c9va"], ["sound-17jan-1000-ngvf", "Bert"], ["welcome-24jan-1000-hssv", "Ada"], ["welcome-24jan-1000-hssv", "Cara"], ["sound-24jan-1000-zrrg", "Bert"]], "pins": [], "moved": [], "since": null, "inputs": 6}','null','{"format": 1, "title": "Sundays", "timezone": "Europe/London", "rest": 60, "chores": [{"id": "welcome-3jan-1000-hgfm", "start": "2027-01-03T10:00:00+00:00", "end": "2027-01-03T11:30:00+00:00", "title": "Welcome", "need": 2}, {"id": "sound-3jan-1000-btwp", "start": "2027-01-03T10:00:00+00:00", "end": "2027-01-03T11:30:00+00:00", "title": "Sound", "skills": ["sound"]}, {"id": "welcome-10jan-1000-xzkj", "start": "2027-01-10T10:00:00+00:00", "end": "2027-01-10T11:30:00+00:00", "title": "Welcome", "need": 2}, {"id": "sound-10jan-1000-rwkp", "start": "2027-01-10T10:00:00+00:00", "end": "2027-01-10T11:30:00+00:00", "title": "Sound", "skills": ["sound"]}, {"id": "welcome-17jan-1000-mpht", "start": "2027-01-17T10:00:00+00:00", "end": "2027-01-17T11:30:00+00:00", "title": "Welcome", "need": 2}, {"id": "sound-17jan-1000-ngvf", "start": "2027-01-17T10:00:00+00:00", "end": "2027-01-17T11:30:00+00:00", "title": "Sound", "skills": ["sound"]}, {"id": "welcome-24jan-1000-hssv", "start": "2027-01-24T10:00:00+00:00", "end": "2027-01-24T11:30:00+00:00", "title": "Welcome", "need": 2}, {"id": "sound-24jan-1000-zrrg", "start": "2027-01-24T10:00:00+00:00", "end": "2027-01-24T11:30:00+00:00", "title": "Sound", "skills": ["sound"]}], "people": [{"id": "Ada", "skills": ["sound"], "unavailable": [["2027-01-10T00:00:00+00:00", "2027-01-11T00:00:00+00:00"]]}, {"id": "Bert", "costs": {"sound-3jan-1000-btwp": 45, "sound-10jan-1000-rwkp": 45, "sound-17jan-1000-ngvf": 45, "sound-24jan-1000-zrrg": 45}, "skills": ["sound"]}, {"id": "Cara", "never": ["welcome-17jan-1000-mpht", "sound-17jan-1000-ngvf"]}, {"id": "Dan", "share": 0.5, "max_chores": 2}, {"id": "\u00c9va"}]}');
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
INSERT INTO "rotas" VALUES(1,'8500d8ff537f130e04e662e57d49443b','aa58787b-49b7-4a1a-8ac1-4b537e542a08','Sundays',4,2,'{"timezone": "Europe/London"}','{"rest": "1h"}','[]','','{"format": 1, "timezone": "Europe/London", "rest": 0, "chores": [{"id": "welcome-3jan-1000-hgfm", "start": "2027-01-03T10:00:00+00:00", "end": "2027-01-03T11:30:00+00:00", "title": "Welcome", "need": 2}, {"id": "sound-3jan-1000-btwp", "start": "2027-01-03T10:00:00+00:00", "end": "2027-01-03T11:30:00+00:00", "title": "Sound", "skills": ["sound"]}, {"id": "welcome-10jan-1000-xzkj", "start": "2027-01-10T10:00:00+00:00", "end": "2027-01-10T11:30:00+00:00", "title": "Welcome", "need": 2}, {"id": "sound-10jan-1000-rwkp", "start": "2027-01-10T10:00:00+00:00", "end": "2027-01-10T11:30:00+00:00", "title": "Sound", "skills": ["sound"]}, {"id": "welcome-17jan-1000-mpht", "start": "2027-01-17T10:00:00+00:00", "end": "2027-01-17T11:30:00+00:00", "title": "Welcome", "need": 2}, {"id": "sound-17jan-1000-ngvf", "start": "2027-01-17T10:00:00+00:00", "end": "2027-01-17T11:30:00+00:00", "title": "Sound", "skills": ["sound"]}, {"id": "welcome-24jan-1000-hssv", "start": "2027-01-24T10:00:00+00:00", "end": "2027-01-24T11:30:00+00:00", "title": "Welcome", "need": 2}, {"id": "sound-24jan-1000-zrrg", "start": "2027-01-24T10:00:00+00:00", "end": "2027-01-24T11:30:00+00:00", "title": "Sound", "skills": ["sound"]}], "people": [{"id": "Ada", "skills": ["sound"], "unavailable": [["2027-01-10T00:00:00+00:00", "2027-01-11T00:00:00+00:00"]]}, {"id": "Bert", "skills": ["sound"]}, {"id": "Cara"}, {"id": "Dan"}, {"id": "\u00c9va"}, {"id": "Femi"}]}');
INSERT INTO "rotas" VALUES(2,'63c617e1d3d6b9d093a51a7ca807ab2f','b1ed5ce9-3a1e-4553-bc9a-d2f7a8917e6c','Household week',0,1,'{}','{}','[]','','{"format": 1, "calendar": "week", "rest": 0, "chores": [{"id": "school-mon", "start": "2001-01-01T08:00:00", "end": "2001-01-01T09:00:00", "title": "School run", "effort": 2}, {"id": "cook-mon", "start": "2001-01-01T18:00:00", "end": "2001-01-01T19:00:00", "title": "Cook", "effort": 3}, {"id": "bins", "start": "2001-01-02T07:00:00", "end": "2001-01-02T07:15:00", "title": "Bins", "effort": 1}, {"id": "school-wed", "start": "2001-01-03T08:00:00", "end": "2001-01-03T09:00:00", "title": "School run", "effort": 2}, {"id": "cook-wed", "start": "2001-01-03T18:00:00", "end": "2001-01-03T19:00:00", "title": "Cook", "effort": 3}, {"id": "cook-fri", "start": "2001-01-05T18:00:00", "end": "2001-01-05T19:00:00", "title": "Cook", "effort": 3}, {"id": "shop", "start": "2001-01-06T10:00:00", "end": "2001-01-06T12:00:00", "title": "Shopping", "effort": 4}, {"id": "bathroom", "start": "2001-01-06T10:00:00", "end": "2001-01-06T11:00:00", "title": "Bathroom", "effort": 4}, {"id": "laundry", "start": "2001-01-07T10:00:00", "end": "2001-01-07T11:00:00", "title": "Laundry", "effort": 2}], "people": [{"id": "Ana", "costs": {"school-mon": 4, "cook-mon": 1.5, "bins": 2, "school-wed": 4, "cook-wed": 1.5, "cook-fri": 1.5, "bathroom": 8}}, {"id": "Ben", "costs": {"school-mon": 1, "cook-mon": 6, "bins": 0.5, "school-wed": 1, "cook-wed": 6, "cook-fri": 6}}, {"id": "Kit", "costs": {"shop": 2, "bathroom": 8, "laundry": 1}, "never": ["school-mon", "school-wed"]}]}');
INSERT INTO "rotas" VALUES(3,'793ecce2a704950745f354c391de37e9','d94dbb21-7846-4239-a825-93163bbd8a0c','New rota',0,0,'{}','{}','[]','typed chores, row 2, column "Date": "1/2/2027" could be 1 February or 2 January. Add --dates dmy if the day comes first, or --dates mdy if the month does.','');
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('rotas',3);
INSERT INTO "sqlite_sequence" VALUES('people',9);
INSERT INTO "sqlite_sequence" VALUES('drafts',2);
INSERT INTO "sqlite_sequence" VALUES('offers',1);
COMMIT;
