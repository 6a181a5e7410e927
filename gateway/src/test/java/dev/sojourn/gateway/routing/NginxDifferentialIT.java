package dev.sojourn.gateway.routing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sojourn.gateway.http.Message;
import dev.sojourn.gateway.routing.Corpus.Sample;
import dev.sojourn.gateway.routing.PodEndpoint.State;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sends the same bytes through nginx and the gateway, and compares what the pod and caller see. */
class NginxDifferentialIT {
  private static final long SEED = Long.getLong("seed", 1);
  private static final Path MANUAL = Path.of("../docs/protocols.md");

  /** Each proxy frames and keeps its own connections, and nginx signs and dates its answers. */
  private static final Set<String> OWN_FIELDS =
      Set.of("connection", "content-length", "transfer-encoding", "server", "date");

  @AutoClose final Rig rig = new Rig(1);

  @AutoClose("shutdownNow")
  final ExecutorService threads = Executors.newCachedThreadPool();

  private final Random cuts = new Random(SEED);
  private final List<String> atPod = new CopyOnWriteArrayList<>();
  private final Set<Socket> closing = ConcurrentHashMap.newKeySet();
  private volatile Sample current;
  private int nginxPort;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    var pod = rig.closing(new ServerSocket(0, 100, InetAddress.getLoopbackAddress()));
    threads.execute(() -> accept(pod));
    var address = (InetSocketAddress) pod.getLocalSocketAddress();
    rig.serve("", PodEndpoint.of("pod", address, State.READY));
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      nginxPort = free.getLocalPort();
    }
    Files.writeString(
        folder.resolve("nginx.conf"),
        Files.readString(Program.FOLDER.resolve("nginx.conf"))
            .replace("POD_PORT", "" + pod.getLocalPort())
            .replace("OWN_PORT", "" + nginxPort));
    rig.closing(new Program("nginx -e stderr -p " + folder + " -c nginx.conf"));
    await().ignoreExceptions().untilAsserted(() -> new Wire(nginxPort).close());
  }

  @Test
  void ordinaryExchangesAreTheSame() throws IOException {
    var corpus = new Corpus(SEED);
    for (int i = 0; i < 1000; i++) {
      Sample sample = corpus.next();
      List<String> own = observe(rig.port, sample);

      assertThat(own).as("sample %d of seed %d", i, SEED).isEqualTo(observe(nginxPort, sample));
      assertThat(own).hasSize(2).noneMatch(seen -> seen.startsWith("refused"));
    }
  }

  @Test
  void theManualListsExactlyTheKindsThatDiffer() throws IOException {
    Map<String, String> differences = new TreeMap<>();
    for (String line : Files.readAllLines(Program.FOLDER.resolve("unusual.txt"))) {
      if (!line.startsWith("#")) {
        Sample sample = Corpus.parse(line);
        List<String> own = observe(rig.port, sample);
        List<String> nginx = observe(nginxPort, sample);
        assertThat(own).as(line).doesNotContain("malformed");
        if (!own.equals(nginx)) {
          String both = "%n%s%n  gateway %s%n  nginx   %s".formatted(line, own, nginx);
          differences.merge(sample.kind(), both, String::concat);
        }
      }
    }

    assertThat(differences.keySet())
        .as("%s", differences.values())
        .containsExactlyInAnyOrderElementsOf(listedKinds());
  }

  private static List<String> listedKinds() throws IOException {
    return Files.readAllLines(MANUAL).stream()
        .dropWhile(line -> !line.startsWith("| Exchange |"))
        .takeWhile(line -> line.startsWith("|"))
        .skip(2)
        .map(row -> row.split("\\|", -1)[1].strip())
        .toList();
  }

  /** Each message that the caller gets, and then each whole request that the pod got. */
  private List<String> observe(int port, Sample sample) throws IOException {
    current = sample;
    atPod.clear();
    var seen = new ArrayList<String>();
    String method = sample.request().strip().split(" ", 2)[0];
    try (var caller = new Wire(port)) {
      write(caller.socket, sample.request());
      var in = new BufferedInputStream(caller.socket.getInputStream());
      Message head;
      do {
        head = Message.responseHead(in);
        head.readResponseBody(in, method);
        seen.add(isRefusal(head) ? "refused " + head.status() : describe(head, method));
      } while (head.status() < 200);
    } catch (SocketTimeoutException silent) {
      throw silent;
    } catch (ProtocolException malformed) {
      seen.add("malformed");
    } catch (IOException cut) {
      seen.add("cut");
    }
    seen.addAll(atPod);
    if (!sample.kind().isEmpty()) {
      // The pod closes unannounced, and the next request must not race that.
      await().until(() -> closing.stream().allMatch(Socket::isClosed));
    }
    return seen;
  }

  /** No sample's pod answers in HTML, as nginx does in its own errors. */
  private static boolean isRefusal(Message head) {
    return !head.values("sojourn-cause").isEmpty()
        || head.values("content-type").contains("text/html");
  }

  private static String describe(Message message, String method) {
    // The order counts only among the fields of one name, and the sort is stable.
    String fields =
        message.fields().stream()
            .filter(field -> !OWN_FIELDS.contains(name(field)))
            .sorted(Comparator.comparing(NginxDifferentialIT::name))
            .collect(Collectors.joining("; "));
    String body = message.body().toString();
    return "%s {%s} %s %s"
        .formatted(
            message.start().strip(),
            fields,
            method.equals("HEAD")
                ? message.values("content-length")
                : body.length() + "#" + body.hashCode(),
            message.trailers());
  }

  private static String name(String field) {
    return field.substring(0, field.indexOf(':'));
  }

  /** Writes in two pieces, divided at a random place near the head. */
  private void write(Socket socket, String text) throws IOException {
    byte[] bytes = text.getBytes(ISO_8859_1);
    int cut = current.kind().isEmpty() ? cuts.nextInt(Math.min(bytes.length, 400)) : 0;
    socket.setTcpNoDelay(true);
    socket.getOutputStream().write(bytes, 0, cut);
    socket.getOutputStream().write(bytes, cut, bytes.length - cut);
  }

  private void accept(ServerSocket pod) {
    try {
      while (true) {
        Socket connection = pod.accept();
        threads.execute(() -> serve(connection));
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private void serve(Socket connection) {
    try (connection) {
      InputStream in = new BufferedInputStream(connection.getInputStream());
      for (boolean open = true; open; ) {
        Message request = Message.requestHead(in);
        Sample sample = current;
        if (!sample.answer().startsWith("HTTP/1.1 401")) {
          request.readRequestBody(in);
        }
        atPod.add(describe(request, ""));
        open = !sample.podCloses();
        if (!open) {
          closing.add(connection);
        }
        write(connection, sample.answer());
      }
      // A reset, which closing on unread input would cause, could overtake the answer.
      connection.shutdownOutput();
      in.readAllBytes();
    } catch (IOException ended) {
      // The proxy has closed, or has sent what is not HTTP; either shows in what the caller gets.
    }
  }
}
