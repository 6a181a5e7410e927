package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.vertx.core.Future;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerResponse;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A function's share is 24 MiB. A large reply takes 4 MiB as it arrives, and 3 MiB once cut. */
class BatchReplyMemoryTest {
  private static final String PREDICT = "/v1/models/m:predict";
  private static final String REQUEST = "{\"instances\":[1]}";
  private static final String ROW = '"' + "x".repeat(3 << 19) + '"';
  private static final String UNFINISHED_REPLY = "{\"predictions\":[" + ROW + "," + ROW;

  @AutoClose private final Rig rig = new Rig();
  private final HeldRequests model = new HeldRequests();

  /** The SLO is so loose that only a full batch leaves while a test runs. */
  private void serve(int batchSize, PodEndpoint pod) {
    rig.serve(
        "'concurrency':6,'timeoutSeconds':600,'sloSeconds':600,'batching':{'protocol':'V1','maxBatchSize':%d}"
            .formatted(batchSize),
        pod);
  }

  private List<CompletableFuture<HttpResponse<String>>> predict(int callers) {
    var request = Rig.request(rig.port, PREDICT).POST(HttpRequest.BodyPublishers.ofString(REQUEST));
    return Stream.generate(() -> Rig.send(request)).limit(callers).toList();
  }

  /** Holds six replies open until one is refused, and gives the other callers' responses. */
  private List<HttpResponse<String>> sixAtOnce(Consumer<HttpServerResponse> ending)
      throws InterruptedException {
    var calls = predict(12);
    List<HttpServerResponse> replies = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      replies.add(model.next().response().setChunked(true));
    }
    replies.forEach(reply -> reply.write(UNFINISHED_REPLY));
    await().until(() -> calls.stream().filter(CompletableFuture::isDone).count() >= 2);
    replies.forEach(ending);
    var responses = calls.stream().map(CompletableFuture::join).toList();
    assertThat(responses.stream().filter(response -> response.statusCode() == 503))
        .hasSize(2)
        .allSatisfy(
            refused -> {
              assertThat(refused.headers().firstValue("sojourn-cause")).contains("memory_full");
              assertThat(refused.headers().firstValue("retry-after")).contains("1");
              assertThat(refused.body()).contains("no room for the reply");
            });
    return responses.stream().filter(response -> response.statusCode() != 503).toList();
  }

  @Test
  void fiveLargeRepliesFitHoweverEarlierOnesEnded() throws Exception {
    serve(2, rig.pod("model", model));
    String answer = "{\"predictions\":[" + ROW + "]}";
    assertThat(sixAtOnce(reply -> reply.end("]}"))).allMatch(each -> each.body().equals(answer));
    assertThat(sixAtOnce(HttpServerResponse::reset)).allMatch(each -> each.statusCode() == 502);
    assertThat(sixAtOnce(HttpServerResponse::end)).allMatch(each -> each.statusCode() == 502);
    assertThat(sixAtOnce(reply -> reply.end("]}"))).allMatch(each -> each.body().equals(answer));
  }

  /** HTTP/2's flow control keeps an unread answer in the gateway, whatever the kernel buffers. */
  private List<HttpClientResponse> unreadPair(HttpClient client) {
    List<Future<HttpClientResponse>> calls =
        Stream.generate(
                () ->
                    client
                        .request(HttpMethod.POST, rig.port, "127.0.0.1", PREDICT)
                        .compose(request -> request.send(REQUEST).map(HttpClientResponse::pause)))
            .limit(2)
            .toList();
    return calls.stream().map(Rig::join).toList();
  }

  @Test
  void unreadAnswersCountUntilTheyAreReadOrTheirCallersLeave() {
    serve(2, rig.pod("model", request -> request.response().end(UNFINISHED_REPLY + "]}")));
    HttpClient client = Rig.http2Client();
    rig.closing(() -> Rig.join(client.close()));

    List<HttpClientResponse> unread = fillShare(client);
    unread.stream().map(response -> response.resume().end()).toList().forEach(Rig::join);
    List<HttpClientResponse> abandoned = fillShare(client);
    abandoned.forEach(response -> response.exceptionHandler(closed -> {}));
    Rig.join(abandoned.get(0).request().connection().close());
    await()
        .until(
            () ->
                predict(2).stream()
                    .map(call -> call.join().statusCode())
                    .toList()
                    .equals(List.of(200, 200)));
  }

  private List<HttpClientResponse> fillShare(HttpClient client) {
    List<HttpClientResponse> unread = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      unread.addAll(unreadPair(client));
    }
    assertThat(unread.subList(0, 14)).extracting(HttpClientResponse::statusCode).containsOnly(200);
    assertThat(unread.subList(14, 16)).extracting(HttpClientResponse::statusCode).containsOnly(503);
    return unread;
  }

  @Test
  void aLargeFieldIsNotCopiedForTooManyCallersAtOnce() {
    List<Integer> sizes = new CopyOnWriteArrayList<>();
    serve(
        6,
        rig.pod(
            "model",
            request ->
                request
                    .body()
                    .onSuccess(
                        body -> {
                          int rows = body.toJsonObject().getJsonArray("instances").size();
                          sizes.add(rows);
                          request.response().end(withNote(rows));
                        })));
    assertThat(predict(6)).allMatch(call -> call.join().body().equals(withNote(1)));
    assertThat(sizes).containsExactly(6, 3, 3);
  }

  private static String withNote(int rows) {
    return "{\"note\":%s,\"predictions\":[%s]}"
        .formatted(ROW, String.join(",", Collections.nCopies(rows, "1")));
  }
}
