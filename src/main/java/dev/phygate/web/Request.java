package dev.phygate.web;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.io.IOException;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** One whole request. A part that is malformed gives {@link IllegalArgumentException}. */
record Request(InetAddress peer, String method, String target, HttpHeaders headers, byte[] body) {
  private static final String BEARER = "Bearer ";
  private static final ObjectReader JSON =
      new ObjectMapper().reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  /** Not decoded, so each resource has one spelling. */
  String path() {
    return new QueryStringDecoder(target).rawPath();
  }

  /** Empty if it is absent. Repeats are joined, so that none can hide behind another. */
  String header(String name) {
    return String.join(", ", headers.getAll(name));
  }

  String bearer() {
    String value = header("Authorization");
    return value.regionMatches(true, 0, BEARER, 0, BEARER.length())
        ? value.substring(BEARER.length()).strip()
        : "";
  }

  /** A query parameter, or empty. */
  String parameter(String name) {
    return new QueryStringDecoder(target).parameters().getOrDefault(name, List.of("")).get(0);
  }

  int number(String name, int usual, int most) {
    String text = parameter(name);
    if (text.isEmpty()) {
      return usual;
    }
    if (!text.matches("\\d{1,9}") || Integer.parseInt(text) > most) {
      throw new IllegalArgumentException(name + " must be a whole number from 0 to " + most);
    }
    return Integer.parseInt(text);
  }

  /** A text member of the JSON body, or empty. */
  String field(String name) {
    if (!header("Content-Type").toLowerCase(Locale.ROOT).matches("application/json *(;.*)?")) {
      throw new HttpFault(HttpResponseStatus.UNSUPPORTED_MEDIA_TYPE, "send application/json");
    }
    try {
      JsonNode value = JSON.readTree(body).path(name);
      if (!value.isTextual() && !value.isMissingNode()) {
        throw new IllegalArgumentException(name + " must be a string");
      }
      return value.asText();
    } catch (IOException e) {
      throw new IllegalArgumentException("the body is not JSON", e);
    }
  }

  /** The constant that {@code text} names in lower case, or {@code usual} for no text. */
  static <E extends Enum<E>> E choice(String text, E usual) {
    List<E> all = Arrays.asList(usual.getDeclaringClass().getEnumConstants());
    List<String> labels = all.stream().map(Request::label).toList();
    if (!text.isEmpty() && !labels.contains(text)) {
      throw new IllegalArgumentException("'" + text + "' is none of " + labels);
    }
    return text.isEmpty() ? usual : all.get(labels.indexOf(text));
  }

  static String label(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
