package dev.sojourn.benchmarks.scenarios;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sojourn.cli.load.Observation;
import dev.sojourn.cli.load.ResponseHead;
import dev.sojourn.crds.Slo.Until;
import io.vertx.core.MultiMap;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URI;
import java.util.concurrent.TimeUnit;

/** A caller on a slow link. Its own slowness never counts, so it times from its last byte. */
final class SlowUpload {
  private static final int BYTES_A_SECOND = 16 * 1024;

  private SlowUpload() {}

  static Observation send(URI url, double due, int seconds) {
    try (Socket socket = new Socket(url.getHost(), url.getPort())) {
      socket.setSoTimeout(Trial.CALLER_TIMEOUT * 1000);
      OutputStream out = socket.getOutputStream();
      String head =
          "POST /upload HTTP/1.1\r\nHost: sample\r\nConnection: close\r\nContent-Length: "
              + seconds * BYTES_A_SECOND
              + "\r\n\r\n";
      out.write(head.getBytes(US_ASCII));
      for (int second = 0; second < seconds; second++) {
        TimeUnit.SECONDS.sleep(1);
        out.write(new byte[BYTES_A_SECOND]);
      }
      long sent = System.nanoTime();
      String answer = new String(socket.getInputStream().readAllBytes(), US_ASCII);
      double latency = (System.nanoTime() - sent) / 1e9;
      if (!answer.matches("(?s)HTTP/1.1 \\d{3} .*")) {
        return failed(due, "no answer");
      }
      var status =
          new ResponseHead(
              Integer.parseInt(answer.substring(9, 12)), MultiMap.caseInsensitiveMultiMap());
      return new Observation(0, due, Until.AUTO, status, latency, latency, null);
    } catch (IOException e) {
      return failed(due, e.toString());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return failed(due, e.toString());
    }
  }

  private static Observation failed(double due, String cause) {
    return new Observation(0, due, Until.AUTO, null, Double.NaN, 0, cause);
  }
}
