package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sojourn.gateway.routing.PodEndpoint.State;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class BatchingTest {
  private static final String PREDICT = "/v1/models/m:predict";
  private static final String INFER = "/v2/models/m/infer";

  @AutoClose private final Rig rig = new Rig();
  private final List<String> seen = new CopyOnWriteArrayList<>();

  /** The SLO is so loose that only a full batch leaves while a test runs. */
  private static String batching(String protocol, int size) {
    return "'concurrency':1,'timeoutSeconds':600,'sloSeconds':600,'batching':{'protocol':'%s','maxBatchSize':%d}"
        .formatted(protocol, size);
  }

  /** Echoes its input after an edit, and rejects any body with "bad" in it. */
  private PodEndpoint model(UnaryOperator<String> edit) {
    return rig.pod(
        "model",
        request ->
            request
                .body()
                .onSuccess(
                    buffer -> {
                      String body = buffer.toString().replace('"', '\'');
                      seen.add(body);
                      String reply =
                          edit.apply(body)
                              .replace("instances", "predictions")
                              .replace("inputs", "outputs");
                      request
                          .response()
                          .setStatusCode(body.contains("bad") ? 400 : 200)
                          .putHeader("x-caller", String.valueOf(request.getHeader("x-api-key")))
                          .putHeader("set-cookie", "session=1")
                          .end(reply.replace('\'', '"'));
                    }));
  }

  private PodEndpoint echo() {
    return model(UnaryOperator.identity());
  }

  private CompletableFuture<HttpResponse<String>> post(String path, String body, String key) {
    return Rig.send(
        Rig.request(rig.port, path)
            .header("x-api-key", key)
            .header("x-request-id", "" + body.hashCode())
            .POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"'))));
  }

  private CompletableFuture<HttpResponse<String>> predict(String rows) {
    return post(PREDICT, "{'instances':[" + rows + "]}", "key");
  }

  private static String body(CompletableFuture<HttpResponse<String>> response) {
    return response.join().body().replace('"', '\'');
  }

  @Test
  void searchesForABadRowOnAnotherConnectionThanTheOneThatFailed() throws Exception {
    RawPod pod = rig.closing(new RawPod());
    rig.serve(batching("V1", 2), pod.endpoint());
    var callers = List.of(predict("1"), predict("2"));
    RawPod.Request batch = pod.next();
    batch.wire.until("}");
    batch.answer(500, "");

    for (int i = 0; i < callers.size(); i++) {
      RawPod.Request half = pod.next();
      assertThat(half.wire).isNotSameAs(batch.wire);
      half.wire.until("}");
      half.answer(200, "{}");
    }

    assertThat(callers).map(BatchingTest::body).containsOnly("{}");
  }

  private void awaitFirstArrival() {
    await().until(() -> rig.loads().stream().anyMatch(load -> load.arrivals().count() > 0));
  }

  private void awaitWaiting(int requests) {
    rig.awaitLoad(load -> load.occupancy().waiting() == requests);
  }

  @Test
  void eachOfTwoHundredCallersGetsItsOwnRows() {
    rig.serve(batching("V1", 32) + ",'sloSeconds':0.5");
    List<String> rows =
        IntStream.range(0, 200)
            .mapToObj(
                i ->
                    String.join(
                        ",", Collections.nCopies(1 + i % 5, "[" + i + ",9007199254740993.10]")))
            .toList();
    var responses = rows.stream().map(this::predict).toList();
    awaitWaiting(200);
    rig.setPods(echo());
    for (int i = 0; i < 200; i++) {
      assertThat(body(responses.get(i))).isEqualTo("{'predictions':[" + rows.get(i) + "]}");
    }
    assertThat(seen).hasSizeBetween(19, 22);
  }

  @Test
  void aShortReplyIsAnErrorForAll() {
    rig.serve(batching("V1", 2), model(body -> "{'predictions':[1]}"));
    for (var response : List.of(predict("1"), predict("2"))) {
      assertThat(response.join().statusCode()).isEqualTo(502);
      assertThat(body(response)).contains("1 rows for the 2 sent");
    }
    assertThat(seen).hasSize(1);
  }

  @Test
  void badInputFailsOnlyItsCallerWithTheModelsOwnError() {
    rig.serve(batching("V1", 5), echo());
    var good = IntStream.range(0, 4).mapToObj(i -> predict("'" + i + "'")).toList();
    var bad = predict("'bad'");
    assertThat(bad.join().statusCode()).isEqualTo(400);
    assertThat(body(bad)).isEqualTo("{'predictions':['bad']}");
    for (int i = 0; i < 4; i++) {
      assertThat(body(good.get(i))).isEqualTo("{'predictions':['" + i + "']}");
    }
  }

  @Test
  void tensorsAreJoinedAndIdsAndShapesRestored() {
    rig.serve(batching("V2", 4), echo());
    String one = "{'id':'a','inputs':[{'name':'x','shape':[1,4],'data':[1,2,3,4]}]}";
    String three =
        "{'id':'b','inputs':[{'name':'x','shape':[3,4],'data':[5,6,7,8,9,10,11,12,13,14,15,16]}]}";
    var first = post(INFER, one, "key");
    var second = post(INFER, three, "key");
    assertThat(body(first)).isEqualTo(one.replace("inputs", "outputs"));
    assertThat(body(second)).isEqualTo(three.replace("inputs", "outputs"));
    assertThat(seen).singleElement().asString().contains("'shape':[4,4]");
  }

  @Test
  void onlyCallersWithTheSameCredentialsShareABatch() {
    rig.serve(batching("V1", 2), echo());
    List<String> keys = List.of("a", "b", "a", "b");
    var responses =
        keys.stream().map(key -> post(PREDICT, "{'instances':['" + key + "']}", key)).toList();
    for (int i = 0; i < 4; i++) {
      assertThat(responses.get(i).join().headers().firstValue("x-caller")).contains(keys.get(i));
      assertThat(responses.get(i).join().headers().firstValue("set-cookie")).isEmpty();
    }
    assertThat(seen)
        .containsExactlyInAnyOrder("{'instances':['a','a']}", "{'instances':['b','b']}");
  }

  @Test
  void aLoneRequestIsHeldOnlyAsLongAsTheCurrentSloAllows() {
    rig.serve(batching("V1", 64), echo());
    var held = predict("1");
    awaitFirstArrival();
    assertThat(held).isNotDone();
    rig.serve(batching("V1", 64) + ",'sloSeconds':0.2", echo());
    assertThat(body(held)).isEqualTo("{'predictions':[1]}");
    assertThat(body(predict("2"))).isEqualTo("{'predictions':[2]}");
  }

  @Test
  void whatCannotBeMergedPassesUnchanged() {
    rig.serve(batching("V1", 64), echo());
    String large = "{'instances':['" + "x".repeat(BatchIntake.MAX_BODY_BYTES) + "']}";
    assertThat(body(post(PREDICT, "{'instances': [1,", "key"))).isEqualTo("{'predictions': [1,");
    assertThat(body(post("/v1/models/m:explain", "{'instances':[1]}", "key")))
        .isEqualTo("{'predictions':[1]}");
    assertThat(body(post(PREDICT, large, "key")))
        .isEqualTo(large.replace("instances", "predictions"));
    var chunked =
        HttpRequest.BodyPublishers.fromPublisher(
            HttpRequest.BodyPublishers.ofString(large.repeat(2).replace('\'', '"')));
    assertThat(body(Rig.send(Rig.request(rig.port, PREDICT).POST(chunked))))
        .isEqualTo(large.repeat(2).replace("instances", "predictions"));
  }

  @Test
  void aReplyTooLargeToHoldIsFetchedInParts() {
    String padding = " ".repeat(BatchCall.MAX_REPLY_BYTES);
    rig.serve(batching("V1", 2), model(body -> body + padding));
    var responses = List.of(predict("1"), predict("2"));
    assertThat(responses.stream().map(response -> body(response).strip()))
        .containsExactly("{'predictions':[1]}", "{'predictions':[2]}");
  }

  @Test
  void aBatchThatReachedNoPodGoesToAnother() throws Exception {
    PodEndpoint dead = rig.deadPod("dead");
    rig.serve(batching("V1", 2), dead);
    var responses = List.of(predict("1"), predict("2"));
    awaitWaiting(2);
    rig.setPods(Rig.as(State.DRAINING, dead), echo());
    assertThat(responses.stream().map(BatchingTest::body))
        .containsExactly("{'predictions':[1]}", "{'predictions':[2]}");
    assertThat(seen).hasSize(1);
  }

  @Test
  void aCallerWhoLeavesDisturbsNeitherTheBatchNorThePodsLimit() throws Exception {
    HeldRequests pod = new HeldRequests();
    rig.serve(batching("V1", 2), rig.pod("model", pod));
    var staying = predict("1");
    awaitFirstArrival();
    try (Wire leaving = rig.wire()) {
      leaving.send(
          "POST "
              + PREDICT
              + " HTTP/1.1\nHost: 127.0.0.1:"
              + rig.port
              + "\nX-Api-Key: key\nContent-Length: 17\n\n{\"instances\":[2]}");
      pod.awaitSeen(1);
    }
    rig.awaitLoad(load -> load.occupancy().inFlight() == 1);
    pod.answer(1, "{\"predictions\":[10,20]}");
    assertThat(body(staying)).isEqualTo("{'predictions':[10]}");
  }
}
