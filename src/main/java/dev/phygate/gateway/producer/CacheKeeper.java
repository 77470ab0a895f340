package dev.phygate.gateway.producer;

import dev.phygate.gateway.pki.Keyring;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.face.ForwarderFace;
import dev.phygate.ndn.face.ForwarderFace.RefusedException;
import dev.phygate.store.KeyRow;
import dev.phygate.store.KeyTable.Change;
import dev.phygate.trust.RevocationList;
import java.io.IOException;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings NFD's content store in line with the site's keys: out go superseded certificates and
 * revoked devices' Data, in go the current certificates. Each connection starts from the first key,
 * so it also catches what changed while the gateway was stopped.
 */
final class CacheKeeper {
  private static final Logger LOG = LoggerFactory.getLogger(CacheKeeper.class);

  private static final int KEYS_PER_ROUND = 50;

  private final ForwarderFace face;
  private final Keyring keyring;
  private long revision;
  private long revocationRevision;
  private int revocationsDone;
  private boolean warned;

  CacheKeeper(ForwarderFace face, Keyring keyring) {
    this.face = face;
    this.keyring = keyring;
  }

  /** Deals with some changed keys, and says whether to go on at once. */
  boolean catchUp() throws IOException, InterruptedException {
    if (!face.hasRoom()) {
      return false;
    }
    try {
      // Revocations go first, so that none waits behind thousands of renewals.
      return revocationsDone < keyring.revokedCount() ? eraseRevoked() : refreshCertificates();
    } finally {
      face.flush();
    }
  }

  private boolean eraseRevoked() throws IOException, InterruptedException {
    List<Change> changes = keyring.revocationsAfter(revocationRevision, KEYS_PER_ROUND);
    // Before erasing, or the gateway could put a revoked device's readings back.
    keyring.refresh();
    for (Change change : changes) {
      if (!update(change.key())) {
        return false;
      }
      revocationRevision = change.revision();
      revocationsDone++;
    }
    return !changes.isEmpty();
  }

  private boolean refreshCertificates() throws IOException, InterruptedException {
    List<Change> changes = keyring.changesAfter(revision, KEYS_PER_ROUND);
    for (Change change : changes) {
      if (change.key().state() != KeyRow.State.REVOKED && !update(change.key())) {
        return false;
      }
      revision = change.revision();
    }
    return !changes.isEmpty();
  }

  /** False if it must be tried again: NFD did not answer, or had no room for the certificate. */
  private boolean update(KeyRow key) throws IOException, InterruptedException {
    try {
      if (key.role() == KeyRow.Role.AUTHORITY && key.state() == KeyRow.State.ACTIVE) {
        face.register(key.name()); // Its name lies outside the gateway's prefix.
      }
      if (face.isLocal()) {
        eraseOutdated(key);
      }
    } catch (IOException e) {
      if (!face.isOpen()) {
        throw e;
      }
      if (!warned) {
        warned = true;
        LOG.warn(
            "the forwarder may hold outdated certificates or revoked Data: {}", e.getMessage());
      }
      if (!(e instanceof RefusedException)) {
        return false;
      }
    }
    return !face.isLocal()
        || key.state() == KeyRow.State.PENDING
        || key.role() == KeyRow.Role.ANCHOR
        || face.push(DataPacket.stored(key.certificate()));
  }

  private void eraseOutdated(KeyRow key) throws IOException, InterruptedException {
    if (key.state() == KeyRow.State.REVOKED) {
      Name list = keyring.gateway().identity().append(RevocationList.KEYWORD);
      face.erase(list);
      face.erase(key.identity());
    } else if (key.reissued()) {
      face.erase(key.name());
    }
  }
}
