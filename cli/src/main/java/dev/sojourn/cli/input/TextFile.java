package dev.sojourn.cli.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * The one place that turns a user's file into text. The path {@code -} is standard input.
 *
 * @param text with {@code \n} line ends, without a byte-order mark or a Markdown code fence
 * @param guessedLine the first line that is not Unicode, from which on Windows-1252 is only a
 *     guess; 0 if nothing was guessed
 */
public record TextFile(String text, int guessedLine) {
  private static final int MEBIBYTE = 1 << 20;
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final Pattern FENCE = Pattern.compile("\\A(\\s*)```\\w*|(?m:^)```\\s*\\z");

  public static TextFile read(Path file, int maxMebibytes) {
    byte[] bytes = bytes(file, maxMebibytes);
    Charset charset = charset(bytes);
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer input = ByteBuffer.wrap(bytes);
    CharBuffer decoded = CharBuffer.allocate(bytes.length);
    int unitBytes = charset.equals(UTF_8) ? 1 : charset.name().startsWith("UTF-16") ? 2 : 4;
    int guessedLine = 0;
    // Only the bytes that are not Unicode are guessed, so that one cannot garble the other lines.
    while (decoder.decode(input, decoded, true).isError()) {
      if (guessedLine == 0) {
        guessedLine = (int) (decoded.duplicate().flip() + ".").lines().count();
      }
      byte[] unit = new byte[Math.min(input.remaining(), unitBytes)];
      input.get(unit);
      decoded.put(unitBytes == 1 ? new String(unit, WINDOWS_1252) : "\uFFFD");
    }
    String text = decoded.flip().toString();
    if (text.startsWith("PK\3\4") || text.chars().limit(1000).filter(c -> c < '\t').count() > 20) {
      throw new BadInputException(
          file + " is not a text file; save a spreadsheet as CSV, and unpack an archive");
    }
    text = text.replace("\uFEFF", "").replace("\r\n", "\n").replace('\r', '\n');
    if (text.isBlank()) {
      throw new BadInputException(file + " is empty");
    }
    return new TextFile(
        text.contains("```") ? FENCE.matcher(text).replaceAll("$1") : text, guessedLine);
  }

  private static byte[] bytes(Path file, int maxMebibytes) {
    try (InputStream in = file.toString().equals("-") ? System.in : Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(maxMebibytes * MEBIBYTE + 1);
      if (bytes.length > maxMebibytes * MEBIBYTE) {
        throw new BadInputException(file + " is larger than the limit of " + maxMebibytes + " MiB");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new BadInputException("cannot read " + file + ": no such file", e);
    } catch (AccessDeniedException e) {
      throw new BadInputException("cannot read " + file + ": permission denied", e);
    } catch (IOException e) {
      throw new BadInputException("cannot read " + file + ": " + e.getMessage(), e);
    }
  }

  /** By the byte-order mark, or else by the zero bytes that UTF-16 gives to ASCII. */
  private static Charset charset(byte[] bytes) {
    String start = new String(bytes, 0, Math.min(4, bytes.length), ISO_8859_1);
    if (start.equals("\377\376\0\0") || start.equals("\0\0\376\377")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("\377\376") || start.matches("(?s)([^\0]\0){2}")) {
      return UTF_16LE;
    }
    return start.startsWith("\376\377") || start.matches("(?s)(\0[^\0]){2}") ? UTF_16BE : UTF_8;
  }
}
