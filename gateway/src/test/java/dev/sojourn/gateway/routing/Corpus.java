package dev.sojourn.gateway.routing;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Exchanges for the differential test: ordinary ones from a seed, and unusual ones from a file. */
final class Corpus {
  /**
   * The bytes of a request and of its answer, one to a character.
   *
   * @param kind what is unusual about it; empty if nothing is
   * @param podCloses whether the pod closes its connection after the answer
   */
  record Sample(String kind, String request, String answer, boolean podCloses) {}

  private final Random random;

  Corpus(long seed) {
    random = new Random(seed);
  }

  /** A line is {@code kind | request | answer}, with Java's escapes and {@code ~} for CR LF. */
  static Sample parse(String line) {
    String[] cells = line.split(" *\\| *", -1);
    String request = cells[1].isEmpty() ? "GET / HTTP/1.1~Host: x~~" : cells[1];
    String answer = cells[2].isEmpty() ? "HTTP/1.1 200 OK~Content-Length: 2~~ok" : cells[2];
    if (!request.contains("Connection")) {
      // So that a proxy which has nothing more to say shows that by closing.
      request = request.replaceFirst("Host: x~", "Host: x~Connection: close~");
    }
    return new Sample(cells[0], bytes(request), bytes(answer), true);
  }

  private static String bytes(String cell) {
    return cell.replace("~", "\r\n").replace("HUGE", "x".repeat(70_000)).translateEscapes();
  }

  Sample next() {
    String method =
        pick("GET", "GET", "HEAD", "POST", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "PURGE");
    boolean old = random.nextInt(8) == 0;
    String target =
        "/" + some(5, "a", "B/", "/", "./", "%2F", "%c3%a9", "\303\251", ";p=1", ":@", "+");
    String query = pick("", "?", "?a=1&a=2", "?q=caf\303\251", "?%zz=[1]|{}", "?u=http://x/?y");
    String request =
        method
            + " "
            + target
            + query
            + (old ? " HTTP/1.0" : " HTTP/1.1")
            + "\r\n"
            + "Host: "
            + pick("x", "Shop.example:8080", "[::1]:80")
            + "\r\n"
            + fields(
                "Accept: */*",
                "accept: text/html;q=0.5",
                "Authorization: Bearer a.b",
                "Cookie: a=1; b=2",
                "Range: bytes=0-1",
                "If-None-Match: W/\"a\"",
                "X-Forwarded-For: 10.1.1.1",
                "Connection: " + pick("close", "keep-alive"),
                "Keep-Alive: timeout=5")
            + (method.startsWith("P") ? framed(!old && random.nextBoolean()) : "\r\n");

    int status =
        Integer.parseInt(
            pick(
                "200", "200", "201", "204", "206", "301", "304", "404", "429", "500", "503",
                "599"));
    boolean empty = method.equals("HEAD") || status == 204 || status == 304;
    boolean closes = random.nextInt(4) == 0;
    String answer =
        "HTTP/1.1 "
            + status
            + " "
            + pick("OK", "Any thing")
            + "\r\n"
            + fields(
                "Content-Type: text/plain; charset=utf-8",
                "Content-Encoding: br",
                "Set-Cookie: a=1",
                "Set-Cookie: b=2; Expires=Wed, 21 Oct 2043 07:28:00 GMT",
                "Location: http://pod/a",
                "ETag: \"a\"",
                "Retry-After: 3",
                "Keep-Alive: timeout=5")
            + (closes ? "Connection: close\r\n" : "");
    if (empty) {
      answer += status == 204 ? "\r\n" : pick("\r\n", "Content-Length: 7\r\n\r\n");
    } else {
      answer += closes && random.nextBoolean() ? "\r\n" + body() : framed(random.nextBoolean());
    }
    return new Sample("", request, answer, closes);
  }

  private String fields(String... own) {
    var all = new ArrayList<>(List.of(own));
    all.addAll(List.of("Empty:", "Padded: \t a  b ", "under_score: 1", "Twice: 1", "TWICE: 2"));
    all.addAll(List.of("Latin: Zo\353", "Long: " + "x".repeat(6000)));
    all.removeIf(field -> random.nextInt(3) > 0);
    return all.stream().map(field -> field + "\r\n").collect(Collectors.joining());
  }

  /** The field that frames a body, the end of the head, and the body. */
  private String framed(boolean chunked) {
    String body = body();
    if (!chunked) {
      return "Content-Length: " + body.length() + "\r\n\r\n" + body;
    }
    var text = new StringBuilder("Transfer-Encoding: " + pick("chunked", "Chunked") + "\r\n\r\n");
    for (int at = 0, size; at < body.length(); at += size) {
      size = 1 + random.nextInt(body.length() - at);
      text.append(pick("%x", "%X", "00%x", "%x;a=b").formatted(size)).append("\r\n");
      text.append(body, at, at + size).append("\r\n");
    }
    return text + "0\r\n\r\n";
  }

  private String body() {
    int length = Integer.parseInt(pick("0", "1", "100", "16384", "33000", "200000"));
    var body = new StringBuilder();
    random.ints(length, 0, 256).forEach(value -> body.append((char) value));
    return body.toString();
  }

  private String some(int most, String... choices) {
    return IntStream.range(0, random.nextInt(most + 1))
        .mapToObj(i -> pick(choices))
        .collect(Collectors.joining());
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
