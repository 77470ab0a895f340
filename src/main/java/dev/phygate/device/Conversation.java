package dev.phygate.device;

import dev.phygate.link.device.DeviceFrame;
import dev.phygate.link.device.FrameKeys;
import dev.phygate.link.device.FrameType;
import dev.phygate.link.device.MalformedFrameException;
import dev.phygate.link.device.Reply;
import dev.phygate.link.device.Status;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Requests and their replies under one set of keys. Every attempt is a new frame with a new
 * counter, because a frame that comes twice is a replay.
 */
final class Conversation {
  private static final Duration FIRST_PAUSE = Duration.ofMillis(20);
  private static final int MAX_PAUSE_DOUBLINGS = 6;

  /** A successful reply, and which attempt it answers. */
  record Answer(DeviceFrame request, Reply reply) {}

  private final Uplink uplink;
  private final Patience patience;
  private final long id;
  private final FrameKeys keys;
  private long counter;

  Conversation(Uplink uplink, Patience patience, long id, FrameKeys keys) {
    this.uplink = uplink;
    this.patience = patience;
    this.id = id;
    this.keys = keys;
  }

  long counter() {
    return counter;
  }

  void skipTo(long used) {
    counter = Math.max(counter, used);
  }

  /** Sends one frame and waits for nothing. */
  DeviceFrame tell(FrameType type, byte[] body) throws IOException {
    DeviceFrame frame = DeviceFrame.request(type, id, counter + 1, body, keys);
    counter++;
    uplink.send(frame.wire());
    return frame;
  }

  Answer ask(FrameType type, byte[] body) throws IOException {
    return ask(type, body, Status::isWorthRetrying);
  }

  /** Repeats a request until it succeeds, is refused for good, or patience runs out. */
  Answer ask(FrameType type, byte[] body, Predicate<Status> worthRetrying) throws IOException {
    List<DeviceFrame> sent = new ArrayList<>();
    Status refusal = null;
    while (sent.size() < patience.attempts()) {
      sent.add(tell(type, body));
      Answer answer = await(sent, patience.timeout());
      if (answer == null) {
        continue;
      }
      refusal = answer.reply().status();
      if (refusal.isSuccess()) {
        return answer;
      }
      if (!worthRetrying.test(refusal)) {
        break;
      }
      if (refusal == Status.BUSY || refusal == Status.RATE_LIMITED) {
        Answer late =
            await(sent, FIRST_PAUSE.multipliedBy(1L << Math.min(sent.size(), MAX_PAUSE_DOUBLINGS)));
        if (late != null && late.reply().status().isSuccess()) {
          return late;
        }
      }
    }
    throw refusal != null
        ? new RefusedException(refusal)
        : new SocketTimeoutException(
            "no reply after "
                + sent.size()
                + " attempts: the gateway is down, or does not know this device");
  }

  /** A success for any attempt, or a refusal of the last one. */
  private @Nullable Answer await(List<DeviceFrame> sent, Duration timeout) throws IOException {
    long deadline = System.nanoTime() + timeout.toNanos();
    for (long left = timeout.toNanos(); left > 0; left = deadline - System.nanoTime()) {
      Optional<byte[]> datagram = uplink.receive(Duration.ofNanos(left));
      if (datagram.isEmpty()) {
        break;
      }
      Answer answer = match(datagram.get(), sent);
      if (answer != null
          && (answer.reply().status().isSuccess()
              || answer.request().counter() == sent.get(sent.size() - 1).counter())) {
        return answer;
      }
    }
    return null;
  }

  private @Nullable Answer match(byte[] datagram, List<DeviceFrame> sent) {
    try {
      DeviceFrame frame = DeviceFrame.parse(datagram);
      for (DeviceFrame request : sent) {
        if (frame.counter() == request.counter() && frame.answers(request, keys)) {
          Reply reply = Reply.decode(frame.body());
          if (reply.status() == Status.REPLAY && reply.payload().length > 0) {
            skipTo(reply.counter());
          }
          return new Answer(request, reply);
        }
      }
      return null;
    } catch (MalformedFrameException junk) {
      return null;
    }
  }
}
