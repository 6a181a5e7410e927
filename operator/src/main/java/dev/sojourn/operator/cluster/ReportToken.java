package dev.sojourn.operator.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretBuilder;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;

/** The secret with which Sojourn's components know each other. */
public final class ReportToken {
  private static final String KEY = "token";

  private ReportToken() {}

  /** Reads the token, and first creates its Secret if there is none. */
  public static String ensure(Api api, String namespace, String name, SecureRandom random) {
    byte[] bytes = new byte[32];
    random.nextBytes(bytes);
    // Immutable, so that of two operators that start together, the second is refused.
    Secret fresh =
        new SecretBuilder()
            .withNewMetadata()
            .withNamespace(namespace)
            .withName(name)
            .endMetadata()
            .withImmutable(true)
            .addToData(
                KEY,
                Base64.getEncoder().encodeToString(HexFormat.of().formatHex(bytes).getBytes(UTF_8)))
            .build();
    String encoded = api.fetch(fresh).orElseGet(() -> api.apply(fresh)).getData().get(KEY);
    if (encoded == null) {
      throw new IllegalStateException("the Secret " + name + " has no key named " + KEY);
    }
    return new String(Base64.getDecoder().decode(encoded), UTF_8).strip();
  }
}
