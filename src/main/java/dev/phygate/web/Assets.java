package dev.phygate.web;

import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The page and its scripts. They hold nothing about the site, so they need no token. */
final class Assets {
  private static final Pattern FILE = Pattern.compile("GET /([a-z-]{1,32}\\.(html|css|js|svg))");

  private Assets() {}

  static Response at(String route) {
    Matcher file = FILE.matcher(route.equals("GET /") ? "GET /index.html" : route);
    try (InputStream in = file.matches() ? Assets.class.getResourceAsStream(file.group(1)) : null) {
      if (in == null) {
        throw new HttpFault(HttpResponseStatus.NOT_FOUND, "there is no such page");
      }
      return new Response(HttpResponseStatus.OK, type(file.group(2)), in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String type(String extension) {
    return switch (extension) {
      case "js" -> "text/javascript; charset=utf-8";
      case "svg" -> "image/svg+xml";
      default -> "text/" + extension + "; charset=utf-8";
    };
  }
}
