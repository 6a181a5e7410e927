package dev.sojourn.gateway.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonFeedTest {
  private final List<JsonNode> items = new ArrayList<>();
  private final List<JsonNode> documents = new ArrayList<>();
  private final JsonFeed feed = new JsonFeed(items::add, documents::add);

  /** Single quotes stand for double ones. */
  private void feed(String text, int chunk) {
    byte[] bytes = text.replace('\'', '"').getBytes(UTF_8);
    for (int from = 0; from < bytes.length; from += chunk) {
      feed.feed(Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + chunk)));
    }
  }

  private static List<String> texts(List<JsonNode> nodes) {
    return nodes.stream().map(node -> node.toString().replace('"', '\'')).toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 8192})
  void readsEventsWhereverTheirBytesAreSplit(int chunk) {
    String event = "{'type':'ADDED','object':{'a':[20000,1.5,true,null,'größe',[{}]],'b':{}}}";

    feed(event + "\n" + event + "\n", chunk);

    assertThat(texts(documents)).containsExactly(event, event);
    assertThat(items).isEmpty();
  }

  @Test
  void readsPastManagedFieldsOfAnyShape() {
    String deep = "{'f:a':".repeat(5000) + "{}" + "}".repeat(5000);
    String hugeKey = "{'" + "k".repeat(60_000) + "':{}}";

    feed("{'items':[{'managedFields':[" + deep + "," + hugeKey + "],'a':1},{'b':2}],'c':3}", 8192);

    assertThat(texts(items)).containsExactly("{'a':1}", "{'b':2}");
    assertThat(texts(documents)).containsExactly("{'items':[],'c':3}");
  }

  @Test
  void cutsAHugeObjectAndNoOther() {
    String huge = "{'name':'huge','env':[" + "{'name':'a'},".repeat(100_000) + "{}],'status':1}";

    feed("{'items':[" + huge + ",{'status':2}],'c':3}", 8192);

    assertThat(items.get(0).fieldNames()).toIterable().containsExactly("name", "env");
    assertThat(items.get(0).path("env").size()).isLessThan(30_000);
    assertThat(items.get(1).path("status").asInt()).isEqualTo(2);
    assertThat(texts(documents)).containsExactly("{'items':[],'c':3}");
  }

  @Test
  void keepsTheLargestConfigMapWhole() {
    feed("{'object':{'data':{'holders':'" + "x".repeat(1 << 20) + "','version':'1'}}}", 8192);

    assertThat(documents.get(0).at("/object/data/version").asText()).isEqualTo("1");
  }
}
