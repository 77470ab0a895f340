package dev.phygate.gateway;

import dev.phygate.fingerprint.EnrolmentException;
import dev.phygate.fingerprint.Evidence;
import dev.phygate.link.ReplayWindow;
import dev.phygate.link.device.DeviceFrame;
import dev.phygate.link.device.Enrolled;
import dev.phygate.link.device.FrameKeys;
import dev.phygate.link.device.KeyExchange;
import dev.phygate.link.device.MalformedFrameException;
import dev.phygate.link.device.PhyId;
import dev.phygate.link.device.Reply;
import dev.phygate.link.device.Status;
import dev.phygate.store.DeviceTable.Activity;
import dev.phygate.store.StoredDevice;
import dev.phygate.store.StoredDevice.Invitation;
import dev.phygate.store.StoredDevice.Session;
import dev.phygate.trust.KeyType;
import dev.phygate.trust.VerifyingKey;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** The gateway's side of enrolment over the air, and of learning a radio again on request. */
final class Enrolment {
  private final Parts parts;
  private final Handshakes handshakes;
  private final TemplateBook book;
  private final byte[] phyIdSecret;
  private final byte[] receiptKey;
  private final Set<Long> enrolledInThisCommit = new HashSet<>();

  Enrolment(Parts parts, Handshakes handshakes, VerifyingKey receiptKey) {
    this.parts = parts;
    this.handshakes = handshakes;
    this.book = new TemplateBook(parts.authenticator(), parts.templates(), parts.calibrations());
    this.phyIdSecret = parts.secrets().phyIdSecret(parts.database());
    this.receiptKey = receiptKey.encoded();
  }

  void hello(Turn turn, KnownDevice device, DeviceFrame frame)
      throws Refusal, MalformedFrameException {
    requireOpenCode(device, frame.phyId());
    byte[] deviceKey = frame.body();
    List<Handshake> attempts = handshakes.of(frame.phyId());
    Handshake handshake =
        attempts.stream()
            .filter(attempt -> Arrays.equals(attempt.deviceKey(), deviceKey))
            .findFirst()
            .orElse(null);
    if (handshake == null) {
      if (attempts.size() >= Handshakes.MAX_ATTEMPTS_PER_CODE) {
        throw new Refusal(Outcome.RATE_LIMITED, "too many enrolment attempts with this code");
      }
      KeyExchange exchange = KeyExchange.generate(parts.environment().random());
      FrameKeys keys = exchange.agreeAsGateway(device.code().orElseThrow(), deviceKey);
      handshake =
          new Handshake(
              deviceKey,
              exchange.publicKey(),
              keys,
              new ReplayWindow(DeviceState.REPLAY_WINDOW, 0),
              newLessons());
      handshakes.add(frame.phyId(), handshake, parts.environment().nanos());
    }
    turn.end(Outcome.ANSWERED, "hello", new Reply(Status.ACCEPTED, handshake.gatewayKey()));
  }

  void finished(Turn turn, KnownDevice device, Claim.Keyed claim) throws Refusal {
    Handshake handshake = claim.sender().handshake();
    Session session = stored(device).session();
    if (session != null && isKeyOf(device, session, claim.sender().keys())) {
      turn.end(Outcome.ANSWERED, "already enrolled", enrolled(device, session));
      return;
    }
    if (handshake == null) {
      throw new Refusal(Outcome.REPLAY, "the frame is from an earlier enrolment");
    }
    requireOpenCode(device, claim.frame().phyId());
    // Or a stranger could repeat the frames to a head out of the device's range, and enrol there.
    if (!handshake.counters().isFresh(claim.frame().counter())) {
      throw new Refusal(Outcome.REPLAY);
    }
    handshake.counters().spend(claim.frame().counter());
    if (!take(turn, handshake.lessons())) {
      throw new Refusal(Outcome.INCONCLUSIVE, "the frame is too weak or too short to enrol from");
    }
    if (handshake.lessons().areEnough()) {
      complete(turn, device, handshake, session == null ? 0 : session.epoch() + 1);
    } else {
      turn.end(Outcome.ANSWERED, "enrolling", Reply.of(Status.SEND_MORE));
    }
  }

  private void complete(Turn turn, KnownDevice device, Handshake handshake, int epoch)
      throws Refusal {
    TemplateBook.Entry entry = learn(device, handshake.lessons());
    // The device's id is the paper's epsilon: it sets apart the devices that share a bin.
    long phyId = PhyId.of(phyIdSecret, entry.bin(), (int) device.id());
    Session session =
        new Session(phyId, epoch, parts.secrets().sealSession(device.name(), handshake.keys()));
    Activity activity = new Activity(0, parts.environment().clock().millis());
    parts.devices().startSession(device.id(), session, activity);
    enrolledInThisCommit.add(device.id());
    if (epoch == 0) {
      parts.authority().issue(device.prefix(), KeyType.ECDSA);
    }
    turn.changedKeys = true;
    turn.end(
        Outcome.ENROLLED,
        describe("PHY-ID " + PhyId.format(phyId), entry),
        enrolled(device, session));
  }

  /** Whether the directory still shows a session that this commit has ended. */
  boolean justReplacedSessionOf(KnownDevice device) {
    return enrolledInThisCommit.contains(device.id());
  }

  void beginCommit() {
    enrolledInThisCommit.clear();
    handshakes.expire(parts.environment().nanos());
  }

  boolean isRelearning(KnownDevice device) {
    return parts.environment().clock().millis() < device.stored().relearnUntilMs();
  }

  /**
   * Replaces a device's templates from its next frames, while an operator's request stands. Frames
   * that were refused earlier are still unspent, and anyone may have recorded them, so only a
   * counter above all that were heard counts.
   */
  void relearn(Turn turn, KnownDevice device, DeviceState state, long counter) {
    if (!isRelearning(device) || counter <= parts.devices().highestHeard(device.id())) {
      return;
    }
    Lessons lessons = Objects.requireNonNullElseGet(state.relearning, this::newLessons);
    state.relearning = lessons;
    if (take(turn, lessons) && lessons.areEnough()) {
      try {
        String detail = describe("learnt again", learn(device, lessons));
        parts.devices().setRelearnUntil(device.id(), 0);
        state.evidence = Evidence.NONE;
        state.relearning = null;
        turn.relearnt = Decision.unmeasured(Outcome.ENROLLED, device.name(), "", detail);
        turn.changedKeys = true;
      } catch (Refusal mixed) {
        parts.journal().alarm(mixed.outcome().label(), device.name(), mixed.reason());
      }
    }
  }

  private TemplateBook.Entry learn(KnownDevice device, Lessons lessons) throws Refusal {
    try {
      return book.enrol(device.id(), lessons);
    } catch (EnrolmentException e) {
      lessons.clear();
      throw new Refusal(Outcome.ENROLMENT_FAILED, String.valueOf(e.getMessage()));
    }
  }

  private static String describe(String what, TemplateBook.Entry entry) {
    String detail = what + ", at " + String.join(", ", entry.heads());
    return entry.warnings().stream()
        .reduce(detail, (text, warning) -> text + "; warning: " + warning);
  }

  /** Adds the clear copies of a frame, and says whether there was one. */
  private boolean take(Turn turn, Lessons lessons) {
    boolean any = false;
    for (Heard copy : turn.copies) {
      if (parts.authenticator().isClear(parts.calibrations().apply(copy.head(), copy.features()))) {
        lessons.add(copy.head(), turn.claim.id(), copy.features());
        any = true;
      }
    }
    return any;
  }

  private Lessons newLessons() {
    return new Lessons(parts.settings().policy().enrolmentFrames());
  }

  private void requireOpenCode(KnownDevice device, long ticket) throws Refusal {
    Invitation code = stored(device).invitation();
    if (code == null || code.ticket() != ticket || code.sealedCode() == null) {
      throw new Refusal(Outcome.CODE_EXPIRED, "the enrolment code is spent");
    }
    if (parts.environment().clock().millis() > code.expiresMs()) {
      throw new Refusal(Outcome.CODE_EXPIRED);
    }
  }

  /** From the store, since an enrolment earlier in this commit is not in the directory yet. */
  private StoredDevice stored(KnownDevice device) {
    return parts.devices().named(device.name()).orElseThrow();
  }

  private boolean isKeyOf(KnownDevice device, Session session, FrameKeys keys) {
    FrameKeys current = parts.secrets().openSession(device.name(), session.sealedKey());
    return MessageDigest.isEqual(current.secret(), keys.secret());
  }

  private Reply enrolled(KnownDevice device, Session session) {
    Enrolled enrolled =
        new Enrolled(session.phyId(), session.epoch(), device.prefix().value(), receiptKey);
    return new Reply(Status.ACCEPTED, enrolled.encode());
  }
}
