package dev.sojourn.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Serves one request. Its query wins over the pod's switches, and they over the environment. */
final class ThumbnailHandler implements HttpHandler {
  private static final String SWITCHES_PATH = "/switches";

  private final Settings environment;
  private final @Nullable String pod;
  private final Switches switches = new Switches();
  private final Occupancy occupancy;
  private final WarmUp warmUp;
  private final Processor processor;
  private final @Nullable Database database;

  ThumbnailHandler(Settings environment, LongSupplier nanoClock, Runnable death) {
    // A bad variable stops the pod from starting, instead of failing each request.
    Behavior.of(environment, ThreadLocalRandom.current());
    this.environment = environment;
    pod = environment.text(environment.has("POD_NAME") ? "POD_NAME" : "HOSTNAME");
    occupancy = new Occupancy(environment, death);
    warmUp = new WarmUp(environment, nanoClock);
    processor = new Processor(environment);
    String url = environment.text("SHARED_DATABASE");
    database = url == null ? null : new Database(url);
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
      tell(exchange, "X-Pod", pod);
      tell(exchange, "X-Revision", environment.text("REVISION"));
      try {
        Settings query = Settings.ofQuery(exchange.getRequestURI().getRawQuery());
        if (environment.flag("SWITCHES")
            && exchange.getRequestURI().getPath().equals(SWITCHES_PATH)) {
          setSwitches(exchange, query);
        } else {
          serve(exchange, behaviorAfterHanging(query));
        }
      } catch (IllegalArgumentException e) {
        respond(exchange, 400, e.getMessage());
      } catch (ErrorAnswer e) {
        respond(exchange, e.status, e.getMessage());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void setSwitches(HttpExchange exchange, Settings query) throws IOException, ErrorAnswer {
    if (!exchange.getRequestMethod().equals("POST")) {
      exchange.getResponseHeaders().set("Allow", "POST");
      throw new ErrorAnswer(405, "set the switches with POST");
    }
    Map<String, String> values = new HashMap<>(query.values());
    String chosen = values.remove("POD");
    if (chosen != null && !chosen.equals(pod)) {
      throw new ErrorAnswer(409, "this is not the pod " + chosen);
    }
    switches.set(new Settings(values));
    respond(exchange, 200, "ok");
  }

  private Behavior behaviorAfterHanging(Settings query) throws InterruptedException, ErrorAnswer {
    while (true) {
      Settings switched = switches.current();
      Behavior behavior =
          Behavior.of(
              environment.overriddenBy(switched).overriddenBy(query), ThreadLocalRandom.current());
      if (!behavior.hang()) {
        return behavior;
      }
      if (!switches.awaitChange(switched, Delay.MAX_NANOS)) {
        throw new ErrorAnswer(500, "this request hung for as long as it may");
      }
    }
  }

  private void serve(HttpExchange exchange, Behavior behavior)
      throws IOException, InterruptedException, ErrorAnswer {
    if (behavior.failure() != 0) {
      throw new ErrorAnswer(behavior.failure(), "this pod was told to fail");
    }
    long extraNanos = warmUp.extraNanos();
    boolean chunked =
        (behavior.tokens() > 0 || behavior.earlyHead())
            && !exchange.getRequestMethod().equals("HEAD");
    byte[] body;
    occupancy.enter();
    try {
      if (database != null) {
        database.query();
      }
      if (chunked) {
        exchange.getResponseHeaders().set("Content-Type", contentType(behavior));
        exchange.sendResponseHeaders(200, 0);
        exchange.getResponseBody().flush();
      }
      processor.work(behavior, extraNanos);
      if (chunked) {
        streamTokens(exchange.getResponseBody(), behavior);
      }
      body = lastPiece(behavior);
    } finally {
      // Before the answer ends, or the caller's next request could find this one still counted.
      occupancy.leave();
    }
    if (chunked) {
      exchange.getResponseBody().write(body);
    } else {
      SampleServer.respond(exchange, 200, contentType(behavior), body);
    }
  }

  private static void streamTokens(OutputStream events, Behavior behavior)
      throws IOException, InterruptedException {
    for (int token = 1; token <= behavior.tokens(); token++) {
      TimeUnit.NANOSECONDS.sleep(token == 1 ? 0 : behavior.tokenNanos());
      events.write(("data: token " + token + "\n\n").getBytes(UTF_8));
      events.flush();
    }
  }

  private static String contentType(Behavior behavior) {
    if (behavior.tokens() > 0) {
      return "text/event-stream";
    }
    return behavior.size() > 0 ? "image/png" : "text/plain";
  }

  private static byte[] lastPiece(Behavior behavior) throws IOException {
    if (behavior.tokens() > 0) {
      return "data: [DONE]\n\n".getBytes(UTF_8);
    }
    int size = behavior.size();
    return size > 0
        ? Png.grey(size, JuliaSet.draw(size, ThreadLocalRandom.current()))
        : "ok\n".getBytes(UTF_8);
  }

  private static void respond(HttpExchange exchange, int status, @Nullable String text)
      throws IOException {
    SampleServer.respond(exchange, status, "text/plain", (text + "\n").getBytes(UTF_8));
  }

  private static void tell(HttpExchange exchange, String header, @Nullable String value) {
    if (value != null) {
      exchange.getResponseHeaders().set(header, value.replaceAll("[^ -~]", "?"));
    }
  }
}
