package dev.phygate.link.radio;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import dev.phygate.link.radio.Messages.Ack;
import dev.phygate.link.radio.Messages.Piece;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The head's end of one session: cuts captures into pieces and sends each until it has arrived.
 *
 * <p>A piece counts as lost only when the gateway has had a later datagram and not that piece, so a
 * gateway that merely stalls is sent nothing twice. The number of pieces in flight grows while all
 * arrive and halves when some are lost, as in TCP.
 */
final class HeadSession {
  private static final int MIN_IN_FLIGHT = 32;
  private static final int FIRST_IN_FLIGHT = 64;

  /** A piece may be overtaken by this many datagrams, or for this long, and still arrive. */
  private static final int REORDER_DATAGRAMS = 8;

  private static final long REORDER_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

  private record Sent(Piece piece, long counter, long nanos) {}

  private final long id;
  private final DatagramCipher up;
  private final DatagramCipher down;
  private final Consumer<byte[]> out;
  private final Queue<EncodedBurst> unsent;
  private final Queue<Sent> inFlight = new ArrayDeque<>();
  private final Queue<Piece> lost = new ArrayDeque<>();
  private int unsentOffset;
  private long sequence;
  private long limit = Wire.WINDOW_PIECES;
  private long upCounter;
  private long downCounter;
  private long capturesSent;
  private long done;
  private double allowedInFlight = FIRST_IN_FLIGHT;
  private long slowedAtCounter;
  private long resent;

  HeadSession(long id, Handshake handshake, Collection<EncodedBurst> owed, Consumer<byte[]> out) {
    this.id = id;
    this.up = new DatagramCipher(handshake, Wire.UP, id);
    this.down = new DatagramCipher(handshake, Wire.DOWN, id);
    this.unsent = new ArrayDeque<>(owed);
    this.out = out;
  }

  long id() {
    return id;
  }

  /** How many of this session's captures the gateway has dealt with. */
  long done() {
    return done;
  }

  long resent() {
    return resent;
  }

  void add(EncodedBurst capture) {
    unsent.add(capture);
  }

  /** Sends as much as the gateway and the path allow. */
  void transmit(long nowNanos) {
    while (inFlight.size() < allowedInFlight) {
      Piece piece = lost.poll();
      if (piece != null) {
        resent++;
      } else if (!unsent.isEmpty() && sequence < limit) {
        piece = cutPiece();
      } else {
        return;
      }
      send(piece);
      inFlight.add(new Sent(piece, upCounter, nowNanos));
    }
  }

  void probe(long dropped, boolean goodbye, @Nullable ReceiverReport report) {
    Piece.Builder probe = Piece.newBuilder().setDropped(dropped).setGoodbye(goodbye);
    if (report != null) {
      probe.setReport(report.toMessage());
    }
    send(probe.build());
  }

  /** Returns whether the datagram was a genuine acknowledgement, newer than any before it. */
  boolean receive(ByteBuffer datagram, long nowNanos) {
    long counter = datagram.getLong(Wire.COUNTER_AT);
    boolean isNew = datagram.getLong(Wire.SESSION_AT) == id && counter > downCounter;
    CodedInputStream message = isNew ? down.open(datagram) : null;
    if (message == null) {
      return false;
    }
    try {
      apply(Ack.parseFrom(message), nowNanos);
    } catch (IOException e) {
      return false;
    }
    downCounter = counter;
    return true;
  }

  private void apply(Ack ack, long nowNanos) {
    limit = Math.max(limit, ack.getLimit());
    done = Math.max(done, Math.min(ack.getDone(), capturesSent));
    BitSet also = BitSet.valueOf(ack.getAlsoReceived().asReadOnlyByteBuffer());
    lost.removeIf(piece -> hasArrived(piece, ack, also));
    for (Iterator<Sent> flying = inFlight.iterator(); flying.hasNext(); ) {
      Sent sent = flying.next();
      long overtakenBy = ack.getCounter() - sent.counter();
      if (overtakenBy < 0) {
        break;
      }
      if (hasArrived(sent.piece(), ack, also)) {
        flying.remove();
        double growth = slowedAtCounter == 0 ? 1 : 1 / allowedInFlight;
        allowedInFlight = Math.min(Wire.WINDOW_PIECES, allowedInFlight + growth);
      } else if (overtakenBy >= REORDER_DATAGRAMS || nowNanos - sent.nanos() >= REORDER_NANOS) {
        flying.remove();
        lost.add(sent.piece());
        slowDown(sent);
      }
    }
  }

  private static boolean hasArrived(Piece piece, Ack ack, BitSet also) {
    long bit = piece.getSequence() - ack.getReceived() - 1;
    return bit < 0 || (bit < also.length() && also.get((int) bit));
  }

  /** Losses among pieces that were in flight together count as one. */
  private void slowDown(Sent casualty) {
    if (casualty.counter() > slowedAtCounter) {
      slowedAtCounter = upCounter;
      allowedInFlight = Math.max(MIN_IN_FLIGHT, allowedInFlight / 2);
    }
  }

  private Piece cutPiece() {
    EncodedBurst capture = unsent.element();
    ByteString data = capture.pieceAt(unsentOffset);
    unsentOffset += data.size();
    boolean last = unsentOffset == capture.size();
    if (last) {
      unsent.remove();
      unsentOffset = 0;
      capturesSent++;
    }
    return Piece.newBuilder().setSequence(++sequence).setData(data).setLast(last).build();
  }

  private void send(Piece piece) {
    out.accept(up.seal(++upCounter, piece.toByteArray()));
  }
}
