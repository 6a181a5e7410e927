package dev.sojourn.runtime;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A secret that the kubelet mounts. It is read at each use, as the kubelet can replace it. */
public record TokenFile(Path file) {
  /** Empty while the file is missing, unreadable or blank. */
  public Optional<String> secret() {
    try {
      return Optional.of(Files.readString(file).strip()).filter(text -> !text.isEmpty());
    } catch (IOException notMounted) {
      return Optional.empty();
    }
  }

  /** Fails until the kubelet has mounted the secret. */
  public SharedToken read() throws IOException {
    return new SharedToken(
        secret().orElseThrow(() -> new IOException(file + " is missing, unreadable or empty")));
  }

  /** The proof to answer an admitted caller with. Nobody is admitted while there is no secret. */
  public Optional<String> admit(@Nullable String authorization, InetAddress own) {
    return secret()
        .map(SharedToken::new)
        .filter(token -> token.admits(authorization, own))
        .map(token -> token.proofOf(own));
  }
}
