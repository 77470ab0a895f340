package dev.phygate.link.radio;

import com.google.protobuf.ByteString;
import dev.phygate.link.radio.Messages.Ack;
import dev.phygate.link.radio.Messages.Piece;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Puts one session's pieces back in order and joins them into captures. It holds at most a window
 * of pieces and one capture; while nobody takes captures out, the window stays shut.
 */
final class Reassembly {
  private static final int FIRST_BUFFER_BYTES = 16 << 10;

  private final @Nullable Piece[] window = new Piece[Wire.WINDOW_PIECES];
  private long used;
  private long received;
  private long highest;
  private byte[] joined = new byte[FIRST_BUFFER_BYTES];
  private long joinedBytes;

  /**
   * Returns false if the piece lies beyond the window. A repeat is ignored. The piece's data is
   * copied, so it may change afterwards.
   */
  boolean add(Piece piece) {
    long sequence = piece.getSequence();
    if (sequence <= 0 || sequence > limit()) {
      return false;
    }
    if (sequence == used + 1 && highest == used && !piece.getLast()) {
      // Most pieces come in order with none waiting before them, and need no place in the window.
      append(piece.getData());
      used = sequence;
      received = sequence;
      highest = sequence;
    } else if (sequence > received && window[slot(sequence)] == null) {
      ByteString copy = ByteString.copyFrom(piece.getData().asReadOnlyByteBuffer());
      window[slot(sequence)] = Piece.newBuilder().setData(copy).setLast(piece.getLast()).build();
      highest = Math.max(highest, sequence);
      while (received < highest && window[slot(received + 1)] != null) {
        received++;
      }
    }
    return true;
  }

  /**
   * The bytes of the next capture, or null until more pieces arrive.
   *
   * @throws IOException if the next capture is too long; the one after it is unharmed
   */
  byte @Nullable [] next() throws IOException {
    for (Piece piece; (piece = window[slot(used + 1)]) != null; ) {
      window[slot(++used)] = null;
      append(piece.getData());
      if (piece.getLast()) {
        long length = joinedBytes;
        joinedBytes = 0;
        if (length > EncodedBurst.MAX_BYTES) {
          throw new IOException("a capture is too long");
        }
        return Arrays.copyOf(joined, (int) length);
      }
    }
    return null;
  }

  boolean hasHole() {
    return received < highest;
  }

  /** How many captures have begun to arrive and not been taken out, as far as can be told. */
  int unfinished() {
    int captures = 0;
    boolean open = joinedBytes > 0;
    for (long sequence = used + 1; sequence <= highest; sequence++) {
      Piece piece = window[slot(sequence)];
      open = piece == null || !piece.getLast();
      captures += open ? 0 : 1;
    }
    return captures + (open ? 1 : 0);
  }

  Ack.Builder acknowledgement() {
    BitSet arrived = new BitSet();
    for (long sequence = received + 1; sequence <= highest; sequence++) {
      arrived.set((int) (sequence - received - 1), window[slot(sequence)] != null);
    }
    return Ack.newBuilder()
        .setReceived(received)
        .setAlsoReceived(ByteString.copyFrom(arrived.toByteArray()))
        .setLimit(limit());
  }

  private long limit() {
    return used + Wire.WINDOW_PIECES;
  }

  private void append(ByteString data) {
    long end = joinedBytes + data.size();
    if (end <= EncodedBurst.MAX_BYTES) {
      if (end > joined.length) {
        joined = Arrays.copyOf(joined, (int) Math.min(2 * end, EncodedBurst.MAX_BYTES));
      }
      data.asReadOnlyByteBuffer().get(joined, (int) joinedBytes, data.size());
    }
    joinedBytes = end;
  }

  private static int slot(long sequence) {
    return (int) (sequence % Wire.WINDOW_PIECES);
  }
}
