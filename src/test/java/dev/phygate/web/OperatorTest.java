package dev.phygate.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.zxing.ReaderException;
import com.google.zxing.common.BitMatrix;
import com.google.zxing.qrcode.decoder.Decoder;
import dev.phygate.gateway.admin.Registry;
import dev.phygate.gateway.directory.UnknownTransmitters.Frame;
import dev.phygate.gateway.directory.UnknownTransmitters.Transmitter;
import dev.phygate.gateway.site.Environment;
import dev.phygate.ndn.Component;
import dev.phygate.ndn.DataPacket;
import dev.phygate.ndn.MetaInfo;
import dev.phygate.ndn.Name;
import dev.phygate.phy.Address;
import dev.phygate.phy.registry.Phys;
import dev.phygate.sensor.BtHome;
import dev.phygate.store.AuditEntry;
import dev.phygate.store.AuditTable;
import dev.phygate.store.ReadingTable;
import dev.phygate.store.StoredDevice;
import dev.phygate.store.fleet.AlarmInbox;
import dev.phygate.store.fleet.Overview;
import dev.phygate.testing.FakeClock;
import dev.phygate.testing.TestSite;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an operator can see and do, on a real store with no gateway running. */
class OperatorTest {
  private static final String PLAIN = "c0:00:00:00:00:02";
  private static final String ENCRYPTED = "c0:00:00:00:00:03";
  private static final String KEY = "000102030405060708090a0b0c0d0e0f";

  private final List<Transmitter> heard = new ArrayList<>();
  private Registry registry;
  private Api api;

  @BeforeEach
  void open(@TempDir Path folder) throws IOException {
    registry = Registry.open(TestSite.create(folder, new FakeClock()), Environment.system(), "me");
    api = new Api(null, () -> heard, registry, Clock.systemUTC());
    hear(ENCRYPTED, BtHome.thermometer(ENCRYPTED, 4, 1, HexFormat.of().parseHex(KEY)));
    hear(PLAIN, BtHome.thermometer(PLAIN, 21.25, 1, null));
    hear("c0:00:00:00:00:01", "<b>".getBytes(UTF_8));
  }

  @AfterEach
  void close() {
    registry.close();
  }

  private void hear(String address, byte[] body) {
    heard.add(new Transmitter(new Frame(new Address(Phys.named("ble"), address), "a", body, 0), 1));
  }

  private JsonNode get(String target) {
    return answer("GET", target, Response.object());
  }

  private JsonNode post(String target, String... namesAndValues) {
    ObjectNode body = Response.object();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      body.put(namesAndValues[i], namesAndValues[i + 1]);
    }
    return answer("POST", target, body);
  }

  private JsonNode answer(String method, String target, JsonNode body) {
    Request request =
        new Request(
            InetAddress.getLoopbackAddress(),
            method,
            "/api/" + target,
            new DefaultHttpHeaders().add("Content-Type", "application/json"),
            body.toString().getBytes(UTF_8));
    return api.answer(method + " " + request.path(), request);
  }

  private void addHeard(String name, String address, String key) {
    post("add-heard", "name", name, "phy", "ble", "address", address, "key", key);
  }

  private List<String> names(String query) {
    return get("devices?" + query).findValuesAsText("name");
  }

  @Test
  void sensorsAreListedFirstWithWhatTheyClaim() {
    JsonNode list = get("heard").path("transmitters");
    assertThat(list.findValuesAsText("address"))
        .containsExactly(PLAIN, ENCRYPTED, "c0:00:00:00:00:01");
    assertThat(list.at("/0/quantities/0")).map(JsonNode::asText).contains("21.25", "°C");
    assertThat(list.findValuesAsText("encrypted")).containsExactly("false", "true", "false");
    assertThat(list.at("/2/hex").asText()).isEqualTo("3c623e");
    assertThat(get("heard?search=:03").findValuesAsText("address")).containsExactly(ENCRYPTED);
  }

  @Test
  void anEncryptedSensorIsAddedOnlyWithTheKeyThatOpensIt() {
    assertThatThrownBy(() -> addHeard("fridge", ENCRYPTED, "")).hasMessageContaining("is needed");
    assertThatThrownBy(() -> addHeard("fridge", ENCRYPTED, "12")).hasMessageContaining("32 hex");
    assertThatThrownBy(() -> addHeard("fridge", ENCRYPTED, "f".repeat(32)))
        .hasMessageContaining("does not open");
    assertThat(names("")).isEmpty();

    addHeard("fridge", ENCRYPTED, " 0x" + KEY + "\n");
    assertThat(names("kind=bought")).containsExactly("fridge");
  }

  @Test
  void filtersAndCountsKnowEveryKindAndState() {
    addHeard("fridge", ENCRYPTED, KEY);
    addHeard("hall", PLAIN, "");
    for (String name : List.of("old", "stolen", "typo", "waiting")) {
      post("add", "name", name);
      post("shadow", "name", name, "to", "on");
    }
    post("suspend", "name", "hall", "to", "on");
    post("retire", "name", "old");
    post("revoke", "name", "stolen");
    post("remove", "name", "typo");

    assertThat(names("kind=keyed")).containsExactly("old", "stolen", "waiting");
    assertThat(names("kind=passive&show=suspended")).containsExactly("hall");
    assertThat(names("show=pending")).containsExactly("fridge", "waiting");
    assertThat(names("show=retired")).containsExactly("old");
    assertThat(names("show=shadow")).containsExactly("waiting");
    assertThat(names("radio=local")).isEmpty();
    assertThat(new Overview(registry.database()).counts())
        .isEqualTo(new Overview.Counts(0, 2, 1, 1, 1, 1, 1));
    assertThat(post("suspend", "name", "hall", "to", "off").path("state").asText())
        .isEqualTo("pending");
    assertThatThrownBy(() -> post("steady", "name", "fridge")).hasMessageContaining("on or off");
  }

  @Test
  void theLabelOfANewCodeReadsAsThatCode() throws ReaderException {
    String first = post("add", "name", "lamp").path("code").asText();
    JsonNode again = post("reenrol", "name", "lamp");

    List<String> rows = new ArrayList<>();
    again.path("qr").forEach(row -> rows.add(row.asText()));
    BitMatrix symbol = BitMatrix.parse(String.join("\n", rows), "1", "0");
    assertThat(new Decoder().decode(symbol).getText())
        .isEqualTo(again.path("code").asText())
        .isNotEqualTo(first);
  }

  @Test
  void anAlarmThatThePageHasNotShownStaysOpen() {
    AuditTable audit = new AuditTable(registry.database());
    for (String device : List.of("a", "b", "c", "d")) {
      audit.add(AuditEntry.of(AuditEntry.Kind.ALARM, 1, "silent", device, "", "gone"));
    }
    List<String> ids = get("alarms").findValuesAsText("id");

    post("acknowledge", "first", ids.get(2), "last", ids.get(2));
    assertThat(get("alarms").findValuesAsText("device")).containsExactly("d", "c", "a");
    assertThat(post("acknowledge", "first", "0", "last", ids.get(1)).path("acknowledged").asInt())
        .isEqualTo(2);
    assertThat(new AlarmInbox(registry.database()).countOpen()).isOne();
    assertThat(get("alarms?show=all").findValues("acknowledged"))
        .map(JsonNode::isNull)
        .containsExactly(true, false, false, false);
    assertThat(get("log?kind=action").at("/entries/0/detail").asText())
        .isEqualTo("acknowledged 2 alarms (by me)");
  }

  @Test
  void aQuantityHasItsUnitAndItsChart() {
    addHeard("hall", PLAIN, "");
    StoredDevice hall = registry.devices().named("hall");
    Name topic = registry.devices().prefixOf(hall).append("temperature");
    MetaInfo meta = new MetaInfo(MetaInfo.BLOB, Duration.ZERO, null, "°C");
    new ReadingTable(registry.database())
        .add(
            hall.id(),
            hall.addedMs(),
            DataPacket.unsigned(
                topic.append(Component.timestamp(1)), meta, "21.25".getBytes(UTF_8)));

    assertThat(get("quantities?name=hall").at("/quantities/0"))
        .map(JsonNode::asText)
        .contains(topic.toString(), "/temperature", "MjEuMjU=", "°C");
    JsonNode chart = get("charts?name=hall&hours=168").path("charts").path(topic.toString());
    assertThat(chart.findValuesAsText("mean")).containsExactly("21.25");
  }
}
