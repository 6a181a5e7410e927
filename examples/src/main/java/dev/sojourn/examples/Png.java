package dev.sojourn.examples;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/** Writes PNG directly, as loading ImageIO would slow every cold start. */
final class Png {
  private static final byte[] SIGNATURE = "\211PNG\r\n\032\n".getBytes(ISO_8859_1);

  private Png() {}

  static byte[] grey(int size, byte[] pixels) throws IOException {
    ByteArrayOutputStream rows = new ByteArrayOutputStream();
    try (DeflaterOutputStream deflater = new DeflaterOutputStream(rows)) {
      for (int row = 0; row < size; row++) {
        deflater.write(0); // No filter.
        deflater.write(pixels, row * size, size);
      }
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    png.writeBytes(SIGNATURE);
    // Eight bits deep; the four zero bytes after that mean grey, deflated, plain, not interlaced.
    png.writeBytes(
        chunk("IHDR", ByteBuffer.allocate(13).putInt(size).putInt(size).put((byte) 8).array()));
    png.writeBytes(chunk("IDAT", rows.toByteArray()));
    png.writeBytes(chunk("IEND", new byte[0]));
    return png.toByteArray();
  }

  private static byte[] chunk(String type, byte[] data) {
    byte[] chunk = new byte[data.length + 12];
    ByteBuffer buffer =
        ByteBuffer.wrap(chunk).putInt(data.length).put(type.getBytes(ISO_8859_1)).put(data);
    CRC32 checksum = new CRC32();
    checksum.update(chunk, 4, data.length + 4);
    buffer.putInt((int) checksum.getValue());
    return chunk;
  }
}
