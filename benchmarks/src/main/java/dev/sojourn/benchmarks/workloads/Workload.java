package dev.sojourn.benchmarks.workloads;

import java.io.IOException;
import java.util.Locale;

/** What a function might spend its time on. */
public enum Workload {
  HASH,
  COMPRESS,
  PARSE,
  SIGN,
  SORT,
  MEMORY_COPY,
  SMALL_INDEX,
  LARGE_INDEX,
  COMMIT,
  RANDOM_READ,
  BULK_WRITE,
  UPLOAD,
  REMOTE_CALL,
  SLEEP,
  WEB_API,
  RENDER,
  BACKUP,
  LOG_INGEST;

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  Operation prepare(Devices devices) throws IOException {
    return switch (this) {
      case HASH -> Computing.hash();
      case COMPRESS -> Computing.compress();
      case PARSE -> Computing.parse();
      case SIGN -> Computing.sign();
      case SORT -> Computing.sort();
      case MEMORY_COPY -> Computing.copyMemory();
      case SMALL_INDEX -> Computing.chasePointers(768 << 10);
      case LARGE_INDEX -> Computing.chasePointers(16 << 20);
      case COMMIT -> devices.commit();
      case RANDOM_READ -> devices.read(16 << 10);
      case BULK_WRITE -> devices.write(512 << 10);
      case UPLOAD -> devices.send(64 << 10);
      case REMOTE_CALL -> devices.send(16 << 10).then(Computing.sleep(1));
      case SLEEP -> Computing.sleep(5);
      case WEB_API -> Computing.sleep(4).then(Computing.compress());
      case RENDER -> Computing.sleep(1).then(Computing.sort()).then(Computing.compress());
      case BACKUP -> devices.read(64 << 10).then(Computing.compress()).then(devices.send(64 << 10));
      case LOG_INGEST -> Computing.parse().then(devices.commit());
    };
  }
}
