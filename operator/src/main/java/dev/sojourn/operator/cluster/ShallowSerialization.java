package dev.sojourn.operator.cluster;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * Reads whatever the API server will store. A template is free-form JSON there, and one that is
 * nested thousands deep, or has a huge key, would otherwise end the watch of all functions. So
 * would a field of a later release, whose CRDs are applied while this operator still leads.
 */
public final class ShallowSerialization extends KubernetesSerialization {
  /**
   * Far more than any valid object has. What lies deeper is dropped, and the rest is refused later.
   */
  private static final int MAX_DEPTH = 100;

  public ShallowSerialization() {
    super(
        new ObjectMapper(
                JsonFactory.builder()
                    .streamReadConstraints(
                        StreamReadConstraints.builder().maxNameLength(Integer.MAX_VALUE).build())
                    .build())
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES),
        true);
  }

  @Override
  public <T> T unmarshal(InputStream json, TypeReference<T> type) {
    try (json) {
      byte[] bytes = json.readAllBytes();
      return super.unmarshal(new ByteArrayInputStream(bytes, 0, prune(bytes)), type);
    } catch (IOException e) {
      throw KubernetesClientException.launderThrowable(e);
    }
  }

  /** Empties the arrays and objects at the greatest depth, in place, and gives the new length. */
  private static int prune(byte[] json) {
    int length = 0;
    int depth = 0;
    boolean quoted = false;
    boolean escaped = false;
    for (byte next : json) {
      int before = depth;
      if (quoted) {
        quoted = escaped || next != '"';
        escaped = !escaped && next == '\\';
      } else if (next == '"') {
        quoted = true;
      } else if (next == '{' || next == '[') {
        depth++;
      } else if (next == '}' || next == ']') {
        depth--;
      }
      if (Math.min(before, depth) < MAX_DEPTH) {
        json[length++] = next;
      }
    }
    return length;
  }
}
