package dev.sojourn.extender.http;

import dev.sojourn.crds.internal.SharedToken;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where the {@link SharedToken} is. It is read at each use, as the Secret can be replaced. */
public record Token(Path file) {
  public SharedToken read() throws IOException {
    return SharedToken.read(file);
  }

  /** The proof to answer an admitted caller with. Nobody is admitted while there is no secret. */
  Optional<String> admit(@Nullable String authorization, InetAddress own) {
    try {
      SharedToken token = read();
      return token.admits(authorization, own) ? Optional.of(token.proofOf(own)) : Optional.empty();
    } catch (IOException missingOrEmpty) {
      return Optional.empty();
    }
  }
}
