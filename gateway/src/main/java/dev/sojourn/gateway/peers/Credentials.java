package dev.sojourn.gateway.peers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Derives from the shared token a credential that opens one gateway only. A dead gateway's address
 * may pass to any pod, which then learns nothing of use from a call that was meant for the gateway,
 * and cannot answer in its name.
 */
final class Credentials {
  static final String PROOF_HEADER = "sojourn-proof";

  private final String token;

  Credentials(String token) {
    this.token = token;
  }

  String forCalling(String gateway) {
    return derive(gateway);
  }

  /** What the gateway's answers carry. It is nobody's credential, as names have no spaces. */
  String proofOf(String gateway) {
    return derive("answer of " + gateway);
  }

  private String derive(String purpose) {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(token.getBytes(UTF_8), "HmacSHA256"));
      return HexFormat.of().formatHex(mac.doFinal(purpose.getBytes(UTF_8)), 0, 16);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every JVM has HmacSHA256", e);
    }
  }
}
