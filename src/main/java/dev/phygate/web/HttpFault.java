package dev.phygate.web;

import io.netty.handler.codec.http.HttpResponseStatus;

/** Ends a request with this status and one line for the user. */
final class HttpFault extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;

  HttpFault(HttpResponseStatus status, String message) {
    super(message, null, false, false);
    this.status = status.code();
  }

  HttpResponseStatus status() {
    return HttpResponseStatus.valueOf(status);
  }
}
