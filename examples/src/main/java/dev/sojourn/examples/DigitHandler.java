package dev.sojourn.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Serves the network in KServe's v1 format: rows of pixels in, a digit for each row out. */
final class DigitHandler implements HttpHandler {
  private static final String PATH = "/v1/models/digits:predict";
  private static final int MAX_BODY = 4 << 20;

  // Rows of numbers are all that it reads, which spares the sample a JSON library.
  private static final Pattern REQUEST = Pattern.compile("\uFEFF?\\{\"instances\":\\[\\[(.*)]]}");

  private final DigitNetwork network;
  private final long callNanos;
  private final SharedCore core = new SharedCore();

  DigitHandler(DigitNetwork network, long callNanos) {
    this.network = network;
    this.callNanos = callNanos;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY + 1);
      if (!exchange.getRequestURI().getPath().equals(PATH)) {
        refuse(exchange, 404, "POST to " + PATH);
      } else if (body.length > MAX_BODY) {
        refuse(exchange, 413, "the body is over 4 MiB");
      } else {
        predict(exchange, new String(body, UTF_8));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void predict(HttpExchange exchange, String body)
      throws IOException, InterruptedException {
    List<double[]> rows = rows(body);
    if (rows.isEmpty() || !rows.stream().allMatch(DigitHandler::isPicture)) {
      refuse(exchange, 400, "expected instances, each a list of 35 numbers from 0 to 1");
      return;
    }
    if (callNanos > 0) {
      core.serve(callNanos);
    }
    respond(
        exchange,
        200,
        rows.stream()
            .map(this::prediction)
            .collect(Collectors.joining(",", "{\"predictions\":[", "]}")));
  }

  private String prediction(double[] pixels) {
    List<Double> probabilities = Arrays.stream(network.predict(pixels)).boxed().toList();
    Double highest = Collections.max(probabilities);
    return "{\"digit\":" + probabilities.indexOf(highest) + ",\"probability\":" + highest + "}";
  }

  /** Empty if the body is anything but rows of numbers. */
  private static List<double[]> rows(String body) {
    Matcher request = REQUEST.matcher(body.replaceAll("\\s", ""));
    if (!request.matches()) {
      return List.of();
    }
    try {
      return Stream.of(request.group(1).split("],\\[", -1))
          .map(row -> Stream.of(row.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
          .toList();
    } catch (NumberFormatException e) {
      return List.of();
    }
  }

  private static boolean isPicture(double[] row) {
    return row.length == DigitPictures.PIXELS
        && Arrays.stream(row).allMatch(pixel -> pixel >= 0 && pixel <= 1);
  }

  private static void refuse(HttpExchange exchange, int status, String cause) throws IOException {
    respond(exchange, status, "{\"error\":\"" + cause + "\"}");
  }

  private static void respond(HttpExchange exchange, int status, String json) throws IOException {
    SampleServer.respond(exchange, status, "application/json", json.getBytes(UTF_8));
  }
}
