package dev.phygate.gateway.fleet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decodes a saved sheet. A code page is never guessed: a wrong name would last for ever. */
final class SheetText {
  static final String BYTE_ORDER_MARK = "\uFEFF";

  private static final int SNIFFED_BYTES = 512;
  private static final List<String> WORKBOOKS = List.of("PK\3\4", "\u00d0\u00cf\u0011\u00e0");

  // UTF-32LE's mark begins with UTF-16LE's, so it comes first.
  private static final List<Charset> UNICODE =
      List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  private SheetText() {}

  /** The text, with each line ended by a line feed. A byte-order mark overrules {@code stated}. */
  static String decode(byte[] bytes, @Nullable Charset stated) throws IOException {
    String start = new String(bytes, 0, Math.min(bytes.length, SNIFFED_BYTES), ISO_8859_1);
    if (WORKBOOKS.stream().anyMatch(start::startsWith)) {
      throw new IOException("it is a workbook or an archive: save the sheet as CSV");
    }
    Charset charset =
        marked(start).orElseGet(() -> Objects.requireNonNullElse(stated, unmarked(start)));
    CharsetDecoder decoder = charset.newDecoder();
    CharBuffer text = CharBuffer.allocate((int) (bytes.length * decoder.maxCharsPerByte()) + 1);
    boolean failed = decoder.decode(ByteBuffer.wrap(bytes), text, true).isError();
    String decoded = withLineFeeds(text.flip().toString());
    if (failed) {
      throw new IOException(
          "line %d is not %s: save it as CSV UTF-8, or name its encoding, as in --encoding windows-1252"
              .formatted(lineFeedsIn(decoded) + 1, charset));
    }
    // Ctrl-Z ends a file on DOS.
    return decoded.replaceFirst("^\uFEFF+", "").replaceFirst("\032\n?\\z", "");
  }

  static String withLineFeeds(String text) {
    return text.replaceAll("\r\r\n|\r\n?", "\n");
  }

  static int lineFeedsIn(String text) {
    return (int) text.chars().filter(c -> c == '\n').count();
  }

  private static Optional<Charset> marked(String start) {
    return UNICODE.stream()
        .filter(each -> start.startsWith(new String(BYTE_ORDER_MARK.getBytes(each), ISO_8859_1)))
        .findFirst();
  }

  /** A header is ASCII, so in UTF-16 every other byte of it is zero. A stray zero is not that. */
  private static Charset unmarked(String start) {
    int[] zeros = new int[2];
    for (int i = 0; i < start.length(); i++) {
      zeros[i % 2] += start.charAt(i) == 0 ? 1 : 0;
    }
    if (zeros[0] + zeros[1] <= start.length() / 8) {
      return UTF_8;
    }
    return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
  }
}
