package dev.phygate.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phygate.fingerprint.Verdict;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What each radio head measured of one frame, and the fingerprint test's verdict on them all. */
public record Measurement(Verdict verdict, List<AtHead> heads) {
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();
  private static final Set<String> OTHER_KEYS = Set.of("radio", "phy", "snr_db");

  /** One head's measurement. {@code features} holds those that the frame showed, by name. */
  public record AtHead(String head, String phy, double snrDb, Map<String, Double> features) {
    /** Single precision is far finer than any estimate, and halves the text. */
    public ObjectNode toJson() {
      ObjectNode json =
          JsonNodeFactory.instance
              .objectNode()
              .put("radio", head)
              .put("phy", phy)
              .put("snr_db", (float) snrDb);
      features.forEach((name, value) -> json.put(name, value.floatValue()));
      return json;
    }
  }

  public ArrayNode headsAsJson() {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    heads.forEach(head -> json.add(head.toJson()));
    return json;
  }

  String headsAsText() {
    try {
      return JSON.writeValueAsString(headsAsJson());
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  static Measurement stored(String verdict, String headsJson) {
    List<AtHead> heads = new ArrayList<>();
    try {
      for (JsonNode head : JSON.readTree(headsJson)) {
        Map<String, Double> features = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> field : head.properties()) {
          if (!OTHER_KEYS.contains(field.getKey())) {
            features.put(field.getKey(), field.getValue().asDouble());
          }
        }
        heads.add(
            new AtHead(
                head.path("radio").asText(),
                head.path("phy").asText(),
                head.path("snr_db").asDouble(),
                features));
      }
    } catch (JsonProcessingException e) {
      throw new StoreException("an entry of the audit log is damaged", e);
    }
    return new Measurement(Verdict.valueOf(verdict), heads);
  }
}
