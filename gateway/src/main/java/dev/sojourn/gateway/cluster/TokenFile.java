package dev.sojourn.gateway.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A secret that the kubelet mounts. */
final class TokenFile {
  private TokenFile() {}

  /** Empty while the file is missing or unreadable. */
  static String read(Path file) {
    try {
      return Files.readString(file).strip();
    } catch (IOException e) {
      return "";
    }
  }
}
