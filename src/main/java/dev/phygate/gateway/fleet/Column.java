package dev.phygate.gateway.fleet;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The columns of an export, in order. An import reads those up to {@link #MAC}. */
enum Column {
  NAME,
  NOTE,
  CUSTODY,
  SHADOW,
  STATE,
  KIND,
  MAC,
  PREFIX,
  ADDED,
  LAST_SEEN,
  CERTIFICATE_EXPIRES;

  private static final Pattern DECORATION = Pattern.compile("[^\\p{L}\\p{N}]");

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** A keyword in lower case, also if it was typed in full-width letters. */
  static String folded(String word) {
    return Normalizer.normalize(word, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
  }

  /** The column that a heading means, whatever its case, spacing and punctuation. */
  static Optional<Column> headed(String heading) {
    String word = DECORATION.matcher(folded(heading)).replaceAll("");
    return switch (word) {
      case "devicename" -> Optional.of(NAME);
      case "notes" -> Optional.of(NOTE);
      case "shadowmode" -> Optional.of(SHADOW);
      case "macaddress" -> Optional.of(MAC);
      default ->
          Arrays.stream(values())
              .filter(column -> column.label().replace("_", "").equals(word))
              .findFirst();
    };
  }
}
