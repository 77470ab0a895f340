-- Times are milliseconds since 1970. A sealed value is encrypted under the site key.
-- Each change to a device or head takes a higher revision, which a running gateway watches for.

CREATE TABLE devices (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE,
  revision INTEGER NOT NULL,
  added_ms INTEGER NOT NULL,
  note TEXT NOT NULL,
  custody TEXT NOT NULL CHECK (custody IN ('GATEWAY', 'DEVICE')),
  shadow INTEGER NOT NULL DEFAULT 0,
  revoked INTEGER NOT NULL DEFAULT 0,
  relearn_until_ms INTEGER NOT NULL DEFAULT 0,
  mac_address TEXT, -- passive devices only
  ticket INTEGER UNIQUE,
  sealed_code BLOB, -- erased once used
  code_expires_ms INTEGER,
  phy_id INTEGER UNIQUE,
  epoch INTEGER,
  sealed_session BLOB
);
CREATE INDEX devices_by_revision ON devices (revision);
CREATE UNIQUE INDEX devices_by_address ON devices (mac_address)
  WHERE mac_address IS NOT NULL AND NOT revoked;

-- Apart from devices because it changes with every reading. For a passive device, counter is the
-- timestamp in its last name.
CREATE TABLE activity (
  device INTEGER PRIMARY KEY,
  counter INTEGER NOT NULL,
  last_seen_ms INTEGER NOT NULL,
  refused_counter INTEGER NOT NULL DEFAULT 0 -- the highest with a good MAC that did not pass
);

CREATE TABLE templates (
  device INTEGER NOT NULL,
  head TEXT NOT NULL,
  template BLOB NOT NULL,
  PRIMARY KEY (device, head)
);

CREATE TABLE heads (
  name TEXT PRIMARY KEY,
  revision INTEGER NOT NULL,
  added_ms INTEGER NOT NULL,
  revoked INTEGER NOT NULL DEFAULT 0,
  sealed_key BLOB NOT NULL,
  calibration BLOB
);

CREATE TABLE secrets (
  name TEXT PRIMARY KEY,
  sealed BLOB NOT NULL
);

CREATE TABLE readings (
  id INTEGER PRIMARY KEY AUTOINCREMENT, -- the feed position, never reused
  device INTEGER NOT NULL,
  received_ms INTEGER NOT NULL,
  bytes_before INTEGER NOT NULL, -- running total of wire sizes, for retention by size
  name BLOB NOT NULL UNIQUE, -- the Name TLV's value, so a name prefix is a byte prefix
  digest BLOB NOT NULL, -- of Name, MetaInfo and Content
  wire BLOB NOT NULL
);
CREATE INDEX readings_by_device ON readings (device, id);

-- What retention leaves of a reading, so that its name never gets other content.
CREATE TABLE retired_names (
  name_digest BLOB PRIMARY KEY,
  digest BLOB NOT NULL
) WITHOUT ROWID;

-- Each kind is bounded by itself, and so are the frames that failed the fingerprint test, so that
-- traffic cannot push out what an operator needs.
CREATE TABLE audit (
  id INTEGER PRIMARY KEY,
  kind TEXT NOT NULL,
  time_ms INTEGER NOT NULL,
  event TEXT NOT NULL,
  device TEXT NOT NULL,
  head TEXT NOT NULL,
  detail TEXT NOT NULL,
  verdict TEXT,
  image_re REAL,
  image_im REAL,
  cfo_hz REAL,
  snr_db REAL
);
CREATE INDEX audit_by_kind ON audit (kind, id);
CREATE INDEX audit_doubts ON audit (id) WHERE verdict != 'ACCEPT';
