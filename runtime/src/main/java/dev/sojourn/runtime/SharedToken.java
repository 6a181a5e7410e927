package dev.sojourn.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * The secret that Sojourn's pods share, and never send. A dead component's address may pass to any
 * pod. So a call carries a credential that opens only the party it was meant for, and the answer a
 * proof that cannot be made from that credential.
 */
public final class SharedToken {
  public static final String PROOF_HEADER = "sojourn-proof";

  private static final String BEARER = "Bearer ";

  private final String secret;

  public SharedToken(String secret) {
    this.secret = secret;
  }

  /** A call to the server at this address, which takes no answer without that server's proof. */
  public InternalCall call(InetAddress server, int port, String path, int timeoutMillis) {
    return new InternalCall(
        InternalCall.address(server.getHostAddress(), port, path),
        BEARER + credentialFor(party(server)),
        proofOf(server),
        timeoutMillis);
  }

  /** Whether an Authorization header opens this server. People send the secret itself. */
  public boolean admits(@Nullable String authorization, InetAddress server) {
    return same(BEARER + credentialFor(party(server)), authorization)
        || same(BEARER + secret, authorization);
  }

  /** What the server's answers carry in {@link #PROOF_HEADER}, to admitted callers only. */
  public String proofOf(InetAddress server) {
    return proofOf(party(server));
  }

  /** As above, for a gateway by its name. It is nobody's credential, as names have no spaces. */
  public String proofOf(String party) {
    return derive("answer of " + party);
  }

  public String credentialFor(String party) {
    return derive(party);
  }

  /** Compares in constant time. */
  public static boolean same(String expected, @Nullable String given) {
    return given != null && MessageDigest.isEqual(expected.getBytes(UTF_8), given.getBytes(UTF_8));
  }

  /** By its bytes, as an address has several spellings. No pod's name has an at sign. */
  private static String party(InetAddress address) {
    return "@" + HexFormat.of().formatHex(address.getAddress());
  }

  private String derive(String purpose) {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacSHA256"));
      return HexFormat.of().formatHex(mac.doFinal(purpose.getBytes(UTF_8)), 0, 16);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every JVM has HmacSHA256", e);
    }
  }
}
