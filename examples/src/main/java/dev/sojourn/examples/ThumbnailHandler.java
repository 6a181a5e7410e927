package dev.sojourn.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Serves one request. A setting in its query wins over the same setting in the environment. */
final class ThumbnailHandler implements HttpHandler {
  private static final int MAX_SIZE = 1024;

  private final Map<String, String> environment;
  private final SharedCore core = new SharedCore();

  ThumbnailHandler(Map<String, String> environment) {
    this.environment = environment;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
      tell(exchange, "X-Pod", environment.getOrDefault("POD_NAME", environment.get("HOSTNAME")));
      tell(exchange, "X-Revision", environment.get("REVISION"));
      try {
        serve(exchange);
      } catch (IllegalArgumentException e) {
        SampleServer.respond(exchange, 400, "text/plain", (e.getMessage() + "\n").getBytes(UTF_8));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void serve(HttpExchange exchange) throws IOException, InterruptedException {
    Map<String, String> settings = settings(exchange.getRequestURI().getRawQuery());
    RandomGenerator random = ThreadLocalRandom.current();
    String wait = settings.get("WAIT");
    String cpu = settings.get("CPU");
    if (wait != null && Boolean.parseBoolean(settings.get("SHARED"))) {
      core.serve(Delay.sample(wait, random));
    } else if (wait != null) {
      TimeUnit.NANOSECONDS.sleep(Delay.sample(wait, random));
    }
    if (cpu != null) {
      burn(Delay.sample(cpu, random));
    }
    if (settings.containsKey("SIZE") || (wait == null && cpu == null)) {
      int size = size(settings.getOrDefault("SIZE", "128"));
      SampleServer.respond(exchange, 200, "image/png", Png.grey(size, JuliaSet.draw(size, random)));
    } else {
      SampleServer.respond(exchange, 200, "text/plain", "ok\n".getBytes(UTF_8));
    }
  }

  private Map<String, String> settings(@Nullable String query) {
    Map<String, String> settings = new HashMap<>();
    for (String name : new String[] {"WAIT", "SHARED", "CPU", "SIZE"}) {
      settings.computeIfAbsent(name, environment::get);
    }
    for (String parameter : query == null ? new String[0] : query.split("&", -1)) {
      String[] pair = URLDecoder.decode(parameter, UTF_8).split("=", 2);
      settings.put(pair[0].toUpperCase(Locale.ROOT), pair.length == 2 ? pair[1] : "true");
    }
    return settings;
  }

  private static int size(String text) {
    if (!text.matches("[1-9]\\d{0,3}") || Integer.parseInt(text) > MAX_SIZE) {
      throw new IllegalArgumentException("size must be from 1 to " + MAX_SIZE);
    }
    return Integer.parseInt(text);
  }

  /** Counts this thread's CPU time, so that throttling and neighbours lengthen the request. */
  private static void burn(long nanos) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long end = threads.getCurrentThreadCpuTime() + nanos;
    while (threads.getCurrentThreadCpuTime() < end) {
      JuliaSet.draw(8, ThreadLocalRandom.current());
    }
  }

  private static void tell(HttpExchange exchange, String header, @Nullable String value) {
    if (value != null) {
      exchange.getResponseHeaders().set(header, value.replaceAll("[^ -~]", "?"));
    }
  }
}
