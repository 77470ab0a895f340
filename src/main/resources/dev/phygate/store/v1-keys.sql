-- Every key that the site knows, with its newest certificate. Names are NDN name values, and times
-- are seconds since 1970.
CREATE TABLE keys (
  name        BLOB NOT NULL UNIQUE,
  identity    BLOB NOT NULL,
  role        TEXT NOT NULL,     -- ANCHOR, AUTHORITY, GATEWAY or DEVICE
  state       TEXT NOT NULL,     -- PENDING, ACTIVE, RETIRED or REVOKED
  digest      BLOB NOT NULL,     -- SHA-256 of the public key
  secret      BLOB,              -- PKCS#8 sealed under the site key; NULL where it is not held
  certificate BLOB NOT NULL,
  reissued    INTEGER NOT NULL,  -- 1 if caches may hold an earlier certificate
  not_before  INTEGER NOT NULL,
  not_after   INTEGER NOT NULL,
  renew_at    INTEGER NOT NULL,
  revision    INTEGER PRIMARY KEY AUTOINCREMENT  -- rises with each change, for other processes
) STRICT;

CREATE INDEX keys_by_identity ON keys (identity);
CREATE INDEX keys_by_digest ON keys (digest);
CREATE INDEX keys_of_site ON keys (role) WHERE role <> 'DEVICE';
CREATE INDEX keys_revoked ON keys (name, digest) WHERE state = 'REVOKED';
CREATE INDEX keys_by_renewal ON keys (renew_at) WHERE role = 'DEVICE' AND state <> 'REVOKED';
CREATE INDEX keys_by_start ON keys (not_before) WHERE role = 'DEVICE' AND state <> 'REVOKED';
CREATE INDEX keys_by_end ON keys (not_after) WHERE role = 'DEVICE' AND state <> 'REVOKED';
