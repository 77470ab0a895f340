package dev.phygate.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.phygate.device.RefusedException;
import dev.phygate.gateway.Gateway;
import dev.phygate.gateway.admin.NewSite;
import dev.phygate.gateway.site.Environment;
import dev.phygate.gateway.site.Site;
import dev.phygate.link.device.Status;
import dev.phygate.sim.Building;
import dev.phygate.sim.Scene;
import dev.phygate.sim.Sensor;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The routes of a real gateway, over a real socket. */
class DashboardTest {
  private static final String LOCAL = "Host: localhost";

  @TempDir static Path folder;
  private static Building building;
  private static Dashboard dashboard;
  private static Sensor sensor;
  private static String operator;
  private static String scraper;

  private record Answer(int status, String head, String body) {
    JsonNode json() throws IOException {
      assertThat(status).as(body).isEqualTo(200);
      return new ObjectMapper().readTree(body);
    }
  }

  @BeforeAll
  static void start() throws IOException {
    building = Building.create(folder, "/site", Scene.office(2));
    dashboard = Dashboard.start(building.gateway(), Environment.system()).orElseThrow();
    operator = "Authorization: Bearer " + Files.readString(dashboard.tokenFile()).strip();
    scraper = "Authorization: Bearer " + Files.readString(folder.resolve("metrics.token")).strip();
    sensor = building.fleet().enrol("lobby");
    sensor.device().publish("temperature", "21.5".getBytes(UTF_8));
  }

  @AfterAll
  static void stop() {
    dashboard.close();
    building.close();
  }

  private static Answer send(String route, String body, String... headers) throws IOException {
    try (Socket socket = new Socket(dashboard.url().getHost(), dashboard.url().getPort())) {
      socket.setSoTimeout(20_000);
      String request =
          "%s HTTP/1.1\r\n%s\r\nConnection: close\r\nContent-Length: %d\r\n\r\n%s"
              .formatted(route, String.join("\r\n", headers), body.getBytes(UTF_8).length, body);
      socket.getOutputStream().write(request.getBytes(UTF_8));
      String[] parts =
          new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
      return new Answer(Integer.parseInt(parts[0].substring(9, 12)), parts[0], parts[1]);
    }
  }

  private static Answer get(String target) throws IOException {
    return send("GET " + target, "", LOCAL, operator);
  }

  private static Answer post(String target, String json) throws IOException {
    return send("POST " + target, json, LOCAL, operator, "Content-Type: application/json");
  }

  private static String metrics() throws IOException {
    return send("GET /metrics", "", "Host: gateway.example", scraper).body();
  }

  @Test
  void everyApiRouteIsBehindEveryGuard() throws IOException {
    for (String route :
        List.of(
            "GET /api/status",
            "GET /api/devices",
            "GET /api/device?name=lobby",
            "GET /api/map",
            "GET /api/log",
            "GET /api/quantities?name=lobby",
            "GET /api/charts?name=lobby",
            "GET /api/heard",
            "GET /api/alarms",
            "POST /api/acknowledge",
            "POST /api/add",
            "POST /api/add-heard",
            "POST /api/reenrol",
            "POST /api/relearn",
            "POST /api/note",
            "POST /api/shadow",
            "POST /api/steady",
            "POST /api/suspend",
            "POST /api/retire",
            "POST /api/remove",
            "POST /api/revoke",
            "POST /api/sign-in",
            "POST /api/sign-out")) {
      assertThat(send(route, "", LOCAL).status()).as(route).isEqualTo(401);
      assertThat(send(route, "", "Host: other.example", operator).status()).isEqualTo(421);
      assertThat(send(route, "", LOCAL, operator, "Origin: http://other.example").status())
          .isEqualTo(403);
    }
    String token = operator.substring(operator.lastIndexOf(' ') + 1);
    assertThat(send("GET /api/status?token=" + token, "", LOCAL, "Cookie: token=" + token).status())
        .isEqualTo(401);
    assertThat(send("GET /api/status", "", LOCAL, scraper).status()).isEqualTo(401);
    assertThat(send("GET /metrics", "", LOCAL).status()).isEqualTo(401);
    assertThat(get("/api/revoke?name=lobby").status()).isEqualTo(404);
  }

  @Test
  void onlyThePagesOwnFilesAreServed() throws IOException {
    assertThat(send("GET /", "", LOCAL).head())
        .contains("200 OK", "default-src 'none'", "frame-ancestors 'none'", "nosniff")
        .doesNotContain("unsafe", "Access-Control");
    for (String path :
        List.of("/../gateway/phygate.toml", "/%2e%2e/app.js", "/Token.class", "/no.js", "/%")) {
      assertThat(get(path).status()).as(path).isEqualTo(404);
    }
  }

  @Test
  void badInputGetsOneLine() throws IOException {
    for (Answer answer :
        List.of(
            get("/api/devices?limit=201"),
            get("/api/devices?offset=-1"),
            get("/api/devices?sort=x"),
            get("/api/log?search=%zz"),
            post("/api/add", "{"),
            post("/api/add", ""),
            post("/api/add", "[]"),
            post("/api/add", "{\"name\": 7}"),
            post("/api/add", "{\"name\": \"a/b\"}"))) {
      assertThat(answer.status()).as(answer.body()).isEqualTo(400);
      assertThat(answer.body()).hasLineCount(1);
    }
    assertThat(send("POST /api/add", "{\"name\": \"a\"}", LOCAL, operator).status()).isEqualTo(415);
    assertThat(post("/api/revoke", "{\"name\": \"nobody\"}").status()).isEqualTo(409);
  }

  @Test
  void devicesAreAddedFoundAndRevoked() throws IOException {
    for (String name : List.of("Büro-10", "büro-9", "büro-100")) {
      assertThat(post("/api/add", "{\"name\": \"" + name + "\"}").json().path("code").asText())
          .hasSize(39);
    }
    post("/api/revoke", "{\"name\": \"büro-100\"}").json();
    assertThat(names("search=B%C3%9CRO")).containsExactly("büro-9", "Büro-10", "büro-100");
    assertThat(names("show=pending&order=descending&offset=1")).containsExactly("büro-9");
    assertThat(names("show=revoked")).containsExactly("büro-100");
    assertThat(names("sort=last_seen&order=descending&limit=1")).containsExactly("lobby");
    assertThat(names("sort=certificate&limit=1")).containsExactly("lobby");
    assertThat(names("search=%25")).isEmpty();
    assertThat(names("radio=local")).containsExactly("lobby");
    assertThat(get("/api/log?kind=action&limit=1&search=revoked").body())
        .contains("(by the dashboard)");
  }

  private static List<String> names(String query) throws IOException {
    return get("/api/devices?" + query).json().findValuesAsText("name");
  }

  @Test
  void shadowModeIsShownWithWhatItLetThrough() throws IOException {
    assertThat(get("/api/status").json().at("/shadow/devices").asInt()).isZero();
    building.fleet().registry().deviceChanges().setShadow("lobby", true);
    Sensor thief = building.fleet().thief(sensor, building.fleet().radioOf("intruder"));
    thief.device().publish("forged", new byte[] {1});

    assertThat(get("/api/status").json().at("/shadow/devices").asInt()).isOne();
    assertThat(names("show=shadow")).containsExactly("lobby");
    assertThat(metrics()).contains("phygate_shadow_devices{scope=\"device\"} 1.0");
    assertThat(get("/api/log?kind=shadow").json().findValuesAsText("verdict"))
        .containsExactly("reject");
    JsonNode map = get("/api/map?radio=local").json();
    assertThat(map.at("/regions/0/device").asText()).isEqualTo("lobby");
    assertThat(map.path("frames").findValuesAsText("kind")).containsExactly("acceptance");
    assertThat(get("/api/map?radio=other").json().path("frames")).isEmpty();
  }

  @Test
  void healthFailsWhileTheStoreDoes() throws Exception {
    sensor.device().publish("temperature", "21.5".getBytes(UTF_8));
    assertThat(send("GET /health", "", "Host: probe.example").body()).isEqualTo("ok\n");
    try (Connection store =
            DriverManager.getConnection("jdbc:sqlite:" + building.site().storeFile());
        Statement sql = store.createStatement()) {
      sql.execute("PRAGMA busy_timeout = 10000");
      sql.execute(
          "CREATE TRIGGER broken BEFORE INSERT ON audit BEGIN SELECT raise(FAIL, 'no room'); END");
      Sensor once = building.fleet().thief(sensor, building.fleet().radioOf("lobby"));
      assertThatThrownBy(() -> once.device().publish("lost", new byte[] {1}))
          .isInstanceOfSatisfying(
              RefusedException.class,
              refused -> assertThat(refused.status()).isEqualTo(Status.BUSY));
      Answer health = send("GET /health", "", LOCAL);
      assertThat(health.status()).isEqualTo(503);
      assertThat(health.body()).isEqualTo("unavailable\n");
      assertThat(metrics()).contains("phygate_store_up 0.0");
      assertThat(get("/api/status").json().path("store_fault").asText()).contains("no room");
      sql.execute("DROP TRIGGER broken");
    }
    sensor.device().publish("temperature", "21.6".getBytes(UTF_8));
    assertThat(send("GET /health", "", LOCAL).status()).isEqualTo(200);
  }

  @Test
  void theManualNamesEveryMetric() throws IOException {
    String text = metrics();
    assertThat(text)
        .contains(
            "phygate_radio_up{radio=\"local\"} 1.0",
            "phygate_forwarder_state{state=\"off\"} 1.0",
            "phygate_certificate_expiry_timestamp_seconds{certificate=\"device\"}");
    List<String> names =
        Pattern.compile("# TYPE (\\w+)")
            .matcher(text)
            .results()
            .map(type -> type.group(1))
            .toList();
    assertThat(Files.readString(Path.of("docs/monitoring.md"))).contains(names);
    String rules = Files.readString(Path.of("src/dist/prometheus/phygate-alerts.yml"));
    assertThat(Pattern.compile("phygate_\\w+").matcher(rules).results().map(used -> used.group()))
        .isSubsetOf(names);
  }

  @Test
  void itCanBeOffAndNamesATakenPort(@TempDir Path other) throws IOException {
    Environment environment = Environment.system();
    NewSite.ephemeral("/other").create(other, environment);
    try (Gateway gateway = gatewayWithDashboardAt(other, "off")) {
      assertThat(Dashboard.start(gateway, environment)).isEmpty();
      assertThat(other.resolve("dashboard.token")).doesNotExist();
    }
    String taken = dashboard.url().getAuthority();
    try (Gateway gateway = gatewayWithDashboardAt(other, taken)) {
      assertThatThrownBy(() -> Dashboard.start(gateway, environment))
          .hasMessageStartingWith("cannot listen on TCP " + taken);
    }
  }

  private static Gateway gatewayWithDashboardAt(Path site, String address) throws IOException {
    Path file = site.resolve(Site.SETTINGS);
    Files.writeString(
        file,
        Files.readString(file)
            .replaceFirst("(?m)^dashboard = .*", "dashboard = \"" + address + "\""));
    return Gateway.start(Site.open(site), Optional.empty(), Environment.system());
  }
}
