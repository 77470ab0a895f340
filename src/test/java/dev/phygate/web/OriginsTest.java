package dev.phygate.web;

import static dev.phygate.web.Requests.status;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OriginsTest {
  private final Origins origins = new Origins("gateway.example");

  @ParameterizedTest
  @CsvSource({
    "127.0.0.1:6372, 200",
    "192.0.2.7, 200",
    "[::1]:8000, 200",
    "LocalHost:1, 200",
    "Gateway.Example:6372, 200",
    "other.example:6372, 421",
    "127.0.0.1.other.example, 421",
    "localhost.other.example, 421",
    "other.example@127.0.0.1, 421",
    "127.0.0.1:80@other.example, 421",
    "'', 421"
  })
  void onlyOwnNamesPass(String host, int expected) {
    assertThat(status(() -> origins.requireOwnHost(Requests.with("Host", host))))
        .isEqualTo(expected);
  }

  @Test
  void aSecondHostHeaderIsRefused() {
    Request request = Requests.with("Host", "localhost", "Host", "other.example");
    assertThat(status(() -> origins.requireOwnHost(request))).isEqualTo(421);
  }

  @ParameterizedTest
  @CsvSource({
    "'', '', 200",
    "'', http://localhost:6372, 200",
    "same-origin, https://proxy.example, 200",
    "'', http://localhost:8000, 403",
    "'', null, 403",
    "same-site, '', 403",
    "cross-site, http://localhost:6372, 403"
  })
  void onlyOwnPagesPass(String site, String origin, int expected) {
    Request request =
        Requests.with("Host", "localhost:6372", "Sec-Fetch-Site", site, "Origin", origin);
    assertThat(status(() -> origins.requireSameOrigin(request))).isEqualTo(expected);
  }
}
