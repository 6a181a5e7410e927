package dev.sojourn.benchmarks.workloads;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.zip.Deflater;

/** Operations that are bound by the processor, its caches or memory. */
final class Computing {
  private Computing() {}

  static Operation hash() {
    byte[] text = accessLog(256 * 1024).getBytes(US_ASCII);
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      return () -> digest.digest(text)[0];
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  static Operation compress() {
    byte[] text = accessLog(32 * 1024).getBytes(US_ASCII);
    byte[] packed = new byte[text.length];
    Deflater deflater = new Deflater();
    return () -> {
      deflater.reset();
      deflater.setInput(text);
      deflater.finish();
      return deflater.deflate(packed);
    };
  }

  static Operation parse() {
    String text = accessLog(32 * 1024);
    Pattern failure = Pattern.compile("GET /items/(\\d+) 5\\d\\d");
    return () -> failure.matcher(text).results().count();
  }

  static Operation sign() {
    Random random = new Random(1);
    BigInteger modulus = new BigInteger(768, random).setBit(0);
    BigInteger exponent = new BigInteger(768, random);
    BigInteger message = new BigInteger(760, random);
    return () -> message.modPow(exponent, modulus).longValue();
  }

  static Operation sort() {
    int[] values = new Random(1).ints(10_000).toArray();
    return () -> {
      int[] copy = values.clone();
      Arrays.sort(copy);
      return copy[0];
    };
  }

  /** Streams through more memory than the last cache holds. */
  static Operation copyMemory() {
    int block = 2 << 20;
    byte[] memory = new byte[32 * block];
    Random random = new Random(1);
    return () -> {
      System.arraycopy(
          memory, random.nextInt(16) * block, memory, (16 + random.nextInt(16)) * block, block);
      return memory[0];
    };
  }

  /** Follows one random cycle (Sattolo's algorithm), so each step waits for a cache or memory. */
  static Operation chasePointers(int bytes) {
    int[] next = new int[bytes / Integer.BYTES];
    Arrays.setAll(next, index -> index);
    Random random = new Random(1);
    for (int last = next.length - 1; last > 0; last--) {
      int other = random.nextInt(last);
      int swapped = next[last];
      next[last] = next[other];
      next[other] = swapped;
    }
    return () -> {
      int position = random.nextInt(next.length);
      for (int step = 0; step < 20_000; step++) {
        position = next[position];
      }
      return position;
    };
  }

  static Operation sleep(long milliseconds) {
    return () -> {
      Thread.sleep(milliseconds);
      return milliseconds;
    };
  }

  private static String accessLog(int length) {
    Random random = new Random(1);
    StringBuilder log = new StringBuilder();
    while (log.length() < length) {
      log.append("GET /items/").append(random.nextInt(100_000)).append(' ');
      log.append(200 + 100 * random.nextInt(4))
          .append(' ')
          .append(random.nextInt(9000))
          .append('\n');
    }
    return log.toString();
  }
}
