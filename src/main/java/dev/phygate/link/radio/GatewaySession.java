package dev.phygate.link.radio;

import com.google.protobuf.CodedInputStream;
import dev.phygate.link.ReplayWindow;
import dev.phygate.link.radio.Invitations.Invitation;
import dev.phygate.link.radio.Messages.Piece;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The gateway's end of one session: from genuine pieces to the sink, and acknowledgements back. */
final class GatewaySession {
  private static final int REPLAY_WINDOW = 1024;

  /** How many captures the sink may have unfinished before the head is held back. */
  static final int MAX_UNFINISHED_CAPTURES = 4096;

  private static final int PIECES_PER_ACK = 32;

  private final Invitation origin;
  private final LinkServer.Ports ports;
  private final HeadTally tally;
  private final DatagramCipher up;
  private final DatagramCipher down;
  private final ReplayWindow counters = new ReplayWindow(REPLAY_WINDOW, 0);
  private final Reassembly reassembly = new Reassembly();
  private final Queue<AtomicBoolean> unfinished = new ArrayDeque<>();
  private InetSocketAddress address;
  private @Nullable Capture refused;
  private @Nullable ReceiverReport receiver;
  private boolean saidGoodbye;
  private long heardNanos;
  private long downCounter;
  private long done;
  private long droppedByHead;
  private int unacknowledged;
  private boolean hasNews;
  private boolean isUrgent;
  private volatile boolean failed;

  GatewaySession(
      Invitation origin, InetSocketAddress address, HeadTally tally, LinkServer.Ports ports) {
    this.origin = origin;
    this.address = address;
    this.tally = tally;
    this.ports = ports;
    this.up = new DatagramCipher(origin.handshake(), Wire.UP, origin.session());
    this.down = new DatagramCipher(origin.handshake(), Wire.DOWN, origin.session());
  }

  Invitation origin() {
    return origin;
  }

  InetSocketAddress address() {
    return address;
  }

  long heardNanos() {
    return heardNanos;
  }

  /** The piece in a datagram that is genuine and new; otherwise null, and the drop is reported. */
  @Nullable Piece open(ByteBuffer datagram, InetSocketAddress from, long nowNanos) {
    long counter = datagram.getLong(Wire.COUNTER_AT);
    if (!counters.isFresh(counter)) {
      return refuse(LinkDrop.REPLAY, from);
    }
    CodedInputStream message = up.open(datagram);
    if (message == null) {
      return refuse(LinkDrop.BAD_TAG, from);
    }
    if (counter > counters.highest()) {
      address = from;
    }
    counters.spend(counter);
    heardNanos = nowNanos;
    try {
      return Piece.parseFrom(message);
    } catch (IOException e) {
      return refuse(LinkDrop.MALFORMED, from);
    }
  }

  void accept(Piece piece) {
    hasNews = true;
    saidGoodbye = piece.getGoodbye();
    if (piece.hasReport()) {
      receiver = ReceiverReport.of(piece.getReport());
      tally.reported(origin.session(), receiver);
    }
    if (piece.getDropped() > droppedByHead) {
      tally.addLost(piece.getDropped() - droppedByHead);
      droppedByHead = piece.getDropped();
    }
    if (piece.getData().isEmpty()) {
      isUrgent = true;
    } else if (reassembly.add(piece)) {
      isUrgent |= ++unacknowledged >= PIECES_PER_ACK || reassembly.hasHole();
      if (refused == null) {
        deliver();
      }
    } else {
      report(LinkDrop.BEYOND_WINDOW);
    }
  }

  /** Offers a refused capture again, and sends whatever the head has not been told. */
  void advance() {
    countFinished();
    deliver();
    if (hasNews) {
      acknowledge();
    }
  }

  /** Acknowledges now if the head is likely to be waiting for it. */
  void acknowledgeIfUrgent() {
    if (isUrgent) {
      acknowledge();
    }
  }

  boolean needsAdvancing() {
    return hasNews || refused != null;
  }

  /** Whether the sink failed on a capture, which only a new session can bring again. */
  boolean hasFailed() {
    return failed;
  }

  void end() {
    if (failed) {
      // The head is still there, and should not send again what did succeed.
      acknowledge();
    }
    // Of a head that sends no reports, only its goodbye shows that it meant to leave.
    boolean wasLive = receiver == null ? !saidGoodbye : receiver.live();
    tally.ended(origin.session(), heardNanos, wasLive);
    int cutOff = reassembly.unfinished() + (refused == null ? 0 : 1);
    for (int lost = failed ? 0 : cutOff; lost > 0; lost--) {
      tally.addLost(1);
      report(LinkDrop.REASSEMBLY_LOSS);
    }
  }

  private void deliver() {
    while (!failed && unfinished.size() < MAX_UNFINISHED_CAPTURES) {
      Capture capture = refused != null ? refused : nextCapture();
      if (capture == null) {
        return;
      }
      AtomicBoolean finished = new AtomicBoolean();
      if (!ports.sink().offer(capture, dealtWith -> finish(finished, dealtWith))) {
        if (refused == null) {
          report(LinkDrop.OVERLOADED);
        }
        refused = capture;
        return;
      }
      refused = null;
      hasNews = true;
      unfinished.add(finished);
      tally.addCapture();
    }
  }

  private @Nullable Capture nextCapture() {
    while (unfinished.size() < MAX_UNFINISHED_CAPTURES) {
      try {
        byte[] bytes = reassembly.next();
        return bytes == null ? null : Capture.parse(origin.head(), origin.phy(), bytes);
      } catch (IOException e) {
        tally.addLost(1);
        report(LinkDrop.BAD_CAPTURE);
        unfinished.add(new AtomicBoolean(true));
      }
    }
    return null;
  }

  private void finish(AtomicBoolean finished, boolean dealtWith) {
    if (dealtWith) {
      finished.set(true);
    } else {
      failed = true;
    }
    ports.wake().run();
  }

  private void countFinished() {
    while (!unfinished.isEmpty() && unfinished.element().get()) {
      unfinished.remove();
      done++;
      hasNews = true;
    }
  }

  private void acknowledge() {
    countFinished();
    byte[] ack =
        reassembly
            .acknowledgement()
            .setCounter(counters.highest())
            .setDone(done)
            .build()
            .toByteArray();
    ports.out().accept(down.seal(++downCounter, ack), address);
    unacknowledged = 0;
    hasNews = false;
    isUrgent = false;
  }

  private @Nullable Piece refuse(LinkDrop reason, InetSocketAddress from) {
    ports.drops().dropped(reason, origin.head(), from);
    return null;
  }

  private void report(LinkDrop reason) {
    ports.drops().dropped(reason, origin.head(), address);
  }
}
