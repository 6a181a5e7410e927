package dev.sojourn.gateway.batch;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.Batching.Protocol;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WireFormatTest {
  private static final WireFormat V1 = WireFormat.of(Protocol.V1);
  private static final WireFormat V2 = WireFormat.of(Protocol.V2);

  private static byte[] json(String singleQuoted) {
    return singleQuoted.replace('\'', '"').getBytes(UTF_8);
  }

  private static List<Inference> batch(WireFormat format, String... bodies) {
    return Stream.of(bodies).map(body -> format.parse("envelope", json(body))).toList();
  }

  private static List<String> answers(Division division) {
    return Echo.answers(division).stream().map(body -> body.replace('"', '\'')).toList();
  }

  private static String tensor(String shape, String data) {
    return "{'name':'x','datatype':'FP32','shape':" + shape + ",'data':" + data + "}";
  }

  private static String inputs(String... tensors) {
    return "{'inputs':[" + String.join(",", tensors) + "]}";
  }

  @Test
  void acceptsOnlyItsOwnPaths() {
    assertThat(V1.accepts("/v1/models/iris/versions/2:predict?x=1")).isTrue();
    assertThat(V1.accepts("/v1/models/iris:explain?then=:predict")).isFalse();
    assertThat(V2.accepts("/v2/models/iris/infer")).isTrue();
    assertThat(V2.accepts("/v1/models/iris:predict")).isFalse();
  }

  @Test
  void keepsOtherFieldsAndEveryDigit() {
    var batch =
        batch(
            V1,
            "\uFEFF{'signature_name':'s','instances':[9007199254740993]}",
            "{ 'instances' : [1.10,NaN] , 'signature_name' : 's' }\r\n");
    assertThat(batch.get(0).key()).isEqualTo(batch.get(1).key());
    assertThat(V1.merge(batch))
        .isEqualTo(json("{'signature_name':'s','instances':[9007199254740993,1.10,NaN]}"));
    assertThat(
            answers(
                V1.divide(
                    batch, 200, json("{'predictions': [-0.0, 1E400, -Infinity], 'model': 'é'}"))))
        .containsExactly(
            "{'model': 'é','predictions':[-0.0]}",
            "{'model': 'é','predictions':[1E400, -Infinity]}");
  }

  @Test
  void rowsOfAnotherShapeOrSignatureHaveAnotherKey() {
    var different =
        batch(
            V1,
            "{'instances':[[1,2]]}",
            "{'instances':[[1,2,3]]}",
            "{'instances':[[[1],[2]]]}",
            "{'instances':[['1','2']]}",
            "{'instances':[{'a':1,'b':2}]}",
            "{'instances':[{'a':1,'c':2}]}",
            "{'instances':[[1,2]],'signature_name':'s'}",
            "{'instances':[[1,2]],'parameters':{'top':3}}");
    assertThat(different).extracting(Inference::key).doesNotHaveDuplicates();
    assertThat(V1.parse("another caller", json("{'instances':[[1,2]]}")).key())
        .isNotEqualTo(different.get(0).key());
    assertThat(batch(V1, "{'instances':[{'b':7,'a':0.5}]}").get(0).key())
        .isEqualTo(different.get(4).key());
  }

  @Test
  void tensorsOfAnotherKindHaveAnotherKey() {
    String plain = inputs(tensor("[1,4]", "[1,2,3,4]"));
    assertThat(
            batch(
                V2,
                plain,
                plain.replace("FP32", "INT8"),
                plain.replace("'x'", "'y'"),
                plain.replace("[1,4]", "[1,2,2]"),
                plain.replace("[1,2,3,4]", "[[1,2,3,4]]"),
                plain.replace("{'inputs'", "{'outputs':[{'name':'p'}],'inputs'")))
        .extracting(Inference::key)
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[1]",
        "{'instances':[]}",
        "{'instances':[1]",
        "{'instances':[1]} 2",
        "{'instances':1}",
        "{'instances':[[1],[1,2]]}",
        "{'instances':[1],'instances':[2]}",
        "{'inputs':[1]}",
        "{'instances':[1,]}"
      })
  void rowsThatCannotBeMergedGoAlone(String body) {
    assertThat(V1.parse("envelope", json(body))).isNull();
  }

  @Test
  void tensorsThatCannotBeMergedGoAlone() {
    String good = tensor("[1]", "[1]");
    assertThat(
            batch(
                V2,
                inputs(),
                inputs(tensor("[2,2]", "[1,2,3]")),
                inputs(tensor("[]", "[1]")),
                inputs(tensor("[1,0]", "[]")),
                inputs(tensor("[-1,-1]", "[1]")),
                inputs(tensor("[2,2]", "[[1],[2,3,4]]")),
                inputs(good, tensor("[2]", "[1,2]")),
                inputs(good) + "\0\1",
                "{'id':7,'inputs':[" + good + "]}",
                "{'parameters':{'sequence_id':1},'inputs':[" + good + "]}",
                "{'parameters':{'binary_data_output': true},'inputs':[" + good + "]}"))
        .containsOnlyNulls();
  }

  @Test
  void manySmallFieldsWeighMoreThanTheirTextAndRowsDoNot() {
    String tensors = inputs(Collections.nCopies(64, tensor("[1]", "[1]")).toArray(String[]::new));
    assertThat(batch(V2, tensors).get(0).weight()).isGreaterThan(10L * tensors.length());
    assertThat(batch(V1, "{'instances':[" + "1,".repeat(10_000) + "1]}").get(0).weight())
        .isLessThan(1000);
  }

  @Test
  void otherEncodingsAndDeepNestingGoAlone() {
    assertThat(V1.parse("envelope", "{\"instances\":[1]}".getBytes(UTF_16))).isNull();
    assertThat(batch(V1, "{'instances':" + "[".repeat(100_000) + "]".repeat(100_000) + "}"))
        .containsOnlyNulls();
  }

  @Test
  void cutsFlatNestedAndEmptyOutputsByRows() {
    var batch =
        batch(
            V2,
            "{'id':'a','inputs':[" + tensor("[1]", "[1]") + "]}",
            inputs(tensor("[2]", "[2,3]")));
    String reply =
        "{'id':'own','outputs':[%s,%s,%s]}"
            .formatted(
                tensor("[3,2]", "[1,null,3,4,5,6]"),
                tensor("[3,1]", "[[7],[8],[9]]"),
                tensor("[3,0]", "[]"));
    assertThat(answers(V2.divide(batch, 200, json(reply))))
        .containsExactly(
            "{'id':'a','outputs':[%s,%s,%s]}"
                .formatted(
                    tensor("[1,2]", "[1,null]"), tensor("[1,1]", "[[7]]"), tensor("[1,0]", "[]")),
            "{'outputs':[%s,%s,%s]}"
                .formatted(
                    tensor("[2,2]", "[3,4,5,6]"),
                    tensor("[2,1]", "[[8],[9]]"),
                    tensor("[2,0]", "[]")));
  }

  @Test
  void aShortOrBrokenReplyFailsAllAndQuotesNothing() {
    var batch = batch(V1, "{'instances':[1]}", "{'instances':[2]}");
    assertThat(V1.divide(batch, 200, json("{'predictions':[1]}")))
        .isEqualTo(
            new Division.Failure(
                502, "The model's reply to a batch is unusable: it has 1 rows for the 2 sent."));
    assertThat(V1.divide(batch, 200, json("{'predictions':[1,secret")))
        .isEqualTo(
            new Division.Failure(
                502,
                "The model's reply to a batch is unusable: the JSON is malformed or cut short."));
    assertThat(V1.divide(batch, 503, json("secret")))
        .isEqualTo(new Division.Failure(503, "The model answered a batch with status 503."));
  }

  @Test
  void bisectsOnBadInputAndOnFieldsThatMayHoldOthersRows() {
    var batch = batch(V1, "{'instances':[1]}", "{'instances':[2]}");
    assertThat(V1.divide(batch, 400, json("{}"))).isEqualTo(new Division.Bisect());
    assertThat(V1.divide(batch, 200, json("{'predictions':[1,2],'scores':[3,4]}")))
        .isEqualTo(new Division.Bisect());
  }
}
