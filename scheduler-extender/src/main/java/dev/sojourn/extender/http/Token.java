package dev.sojourn.extender.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/** The secret that Sojourn's pods share. It is read at each use, as the Secret can be replaced. */
public record Token(Path file) {
  /** The value of an Authorization header. */
  public String header() throws IOException {
    String secret = Files.readString(file).strip();
    if (secret.isEmpty()) {
      throw new IOException(file + " is empty");
    }
    return "Bearer " + secret;
  }

  /** Nobody is admitted until the kubelet has mounted the secret. */
  boolean admits(@Nullable String header) {
    try {
      return header != null
          && MessageDigest.isEqual(header.getBytes(UTF_8), header().getBytes(UTF_8));
    } catch (IOException missingOrEmpty) {
      return false;
    }
  }
}
