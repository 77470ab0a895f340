package dev.phygate.gateway;

import dev.phygate.link.device.DeviceFrame;
import dev.phygate.link.device.FrameType;
import dev.phygate.link.device.MalformedFrameException;
import dev.phygate.link.device.Reply;
import dev.phygate.link.device.SigningGrant;
import dev.phygate.link.device.SigningRequest;
import dev.phygate.link.device.Status;
import dev.phygate.ndn.Component;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.Name;
import dev.phygate.ndn.PacketTooLargeException;
import dev.phygate.store.DeviceTable.Activity;
import java.time.Duration;

/**
 * The stages that a demodulated frame passes: admit, authenticate, sign, store. It runs on one
 * thread inside the store's transaction, so what it decides counts only once that commits, and no
 * reading is stored after a revocation.
 */
final class Pipeline {
  private static final Duration PASSIVE_FRESHNESS = Duration.ofSeconds(10);

  private final Parts parts;
  private final DeviceStates states;
  private final RadioCheck radioCheck;
  private final Enrolment enrolment;
  private final Offloader offloader;
  private final Publisher publisher;

  Pipeline(Parts parts, Enrolment enrolment, Offloader offloader) {
    this.parts = parts;
    this.states = new DeviceStates(parts.devices(), parts.settings().policy(), parts.environment());
    this.radioCheck = new RadioCheck(parts);
    this.enrolment = enrolment;
    this.offloader = offloader;
    this.publisher = new Publisher(parts, offloader);
  }

  void decide(Turn turn) {
    KnownDevice device = parts.directory().current(turn.claim.device());
    try {
      if (device.stored().revoked()) {
        throw new Refusal(Outcome.REVOKED);
      }
      if (!turn.copies.stream().map(Heard::head).allMatch(parts.directory().heads()::contains)) {
        throw new Refusal(Outcome.BUSY, "a radio head that heard it has just been revoked");
      }
      if (turn.claim instanceof Claim.Keyed keyed) {
        keyed(turn, device, keyed);
      } else if (turn.claim instanceof Claim.Passive passive) {
        passive(turn, device, passive);
      }
    } catch (Refusal refusal) {
      turn.end(refusal.outcome(), refusal.reason());
    } catch (MalformedFrameException fault) {
      turn.end(Outcome.MALFORMED, String.valueOf(fault.getMessage()));
    }
  }

  /** Undoes, in memory, a turn whose commit failed. */
  void forget(Turn turn) {
    states.forget(turn.claim.device());
  }

  private void keyed(Turn turn, KnownDevice device, Claim.Keyed claim)
      throws Refusal, MalformedFrameException {
    switch (claim.frame().type()) {
      case HELLO -> enrolment.hello(turn, device, claim.frame());
      case FINISHED -> enrolment.finished(turn, device, claim);
      default -> inSession(turn, device, claim);
    }
  }

  private void inSession(Turn turn, KnownDevice device, Claim.Keyed claim)
      throws Refusal, MalformedFrameException {
    if (claim.device().epoch() != device.epoch() || enrolment.justReplacedSessionOf(device)) {
      throw new Refusal(Outcome.REPLAY, "the frame is from an earlier enrolment");
    }
    DeviceFrame frame = claim.frame();
    DeviceState state = states.of(device);
    long highest = state.counters.highest();
    if (frame.type() == FrameType.RESUME) {
      turn.end(Outcome.ANSWERED, "resumed", Reply.withCounter(Status.ACCEPTED, highest));
      return;
    }
    if (!state.isFresh(frame)) {
      String detail = "counter " + frame.counter() + " was used before";
      turn.end(Outcome.REPLAY, detail, Reply.withCounter(Status.REPLAY, highest));
      return;
    }
    boolean shadow = parts.settings().policy().shadows(device.stored());
    switch (frame.type()) {
      case DATA -> {
        DataPacket data = publisher.admit(device, frame.body());
        authenticate(turn, device, state, frame, shadow);
        publisher.publish(turn, device, data);
      }
      case SIGNING_REQUEST -> {
        SigningRequest request = SigningRequest.decode(frame.body());
        authenticate(turn, device, state, frame, shadow);
        SigningGrant grant = offloader.grant(frame, request, parts.signerOf(device).key());
        String detail = "takes " + grant.gatewayPackets() + " of " + request.packets() + " packets";
        turn.end(Outcome.ANSWERED, detail, new Reply(Status.ACCEPTED, grant.encode()));
      }
      case KEY_HANDOVER -> {
        Publisher.requireOwnKey(device);
        byte[] pkcs8 = claim.sender().keys().openSigningKey(frame.body());
        // Never in shadow: a certificate for a thief's key would outlast the pilot.
        authenticate(turn, device, state, frame, false);
        publisher.adopt(turn, device, state, pkcs8);
      }
      default -> throw new Refusal(Outcome.MALFORMED, "a device does not send " + frame.type());
    }
  }

  private void authenticate(
      Turn turn, KnownDevice device, DeviceState state, DeviceFrame frame, boolean shadow)
      throws Refusal {
    parts.metrics().pass(Metrics.Stage.ADMITTED);
    enrolment.relearn(turn, device, state, frame.counter());
    long began = parts.environment().nanos();
    try {
      radioCheck.keyed(turn, device, state, shadow);
    } catch (Refusal refusal) {
      if (frame.counter() > parts.devices().highestHeard(device.id())) {
        parts.devices().setRefusedCounter(device.id(), frame.counter());
      }
      throw refusal;
    }
    parts.metrics().time(Metrics.Timing.AUTHENTICATE, parts.environment().nanos() - began);
    spend(device, state, frame.counter());
  }

  private void passive(Turn turn, KnownDevice device, Claim.Passive claim) throws Refusal {
    DeviceState state = states.of(device);
    long nowNanos = parts.environment().nanos();
    parts.metrics().pass(Metrics.Stage.ADMITTED);
    radioCheck.passive(turn, device);
    state.published.expire(nowNanos);
    if (state.published.get(claim.id()) != null) {
      turn.end(Outcome.REPEAT, "the same frame again");
      return;
    }
    // The timestamp only ever rises, whatever the clock does, so no name comes twice.
    long micros =
        Math.max(parts.environment().clock().millis() * 1000, state.counters.highest() + 1);
    spend(device, state, micros);
    Name name = device.prefix().append(Component.timestamp(micros));
    try {
      publisher.publish(turn, device, DataPacket.unsigned(name, PASSIVE_FRESHNESS, claim.body()));
    } catch (PacketTooLargeException e) {
      throw new Refusal(Outcome.MALFORMED, "the frame's body exceeds NDN's packet size");
    }
    state.published.put(claim.id(), true, nowNanos);
  }

  /** Only a frame that passed spends a counter or a token, so no outsider can use them up. */
  private void spend(KnownDevice device, DeviceState state, long counter) throws Refusal {
    parts.metrics().pass(Metrics.Stage.AUTHENTICATED);
    state.counters.spend(counter);
    long nowMs = parts.environment().clock().millis();
    parts.devices().setActivity(device.id(), new Activity(state.counters.highest(), nowMs));
    if (!state.rate.take(parts.environment().nanos())) {
      throw new Refusal(Outcome.RATE_LIMITED);
    }
  }
}
