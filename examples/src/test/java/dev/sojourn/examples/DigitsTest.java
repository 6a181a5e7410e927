package dev.sojourn.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DigitsTest {
  @Test
  void readsPicturesThatItWasNotTrainedOn() {
    DigitNetwork network = new DigitNetwork(new Random(1));
    Random unseen = new Random(2);
    long right =
        IntStream.range(0, 1000)
            .filter(i -> network.predict(DigitPictures.draw(i % 10, unseen))[i % 10] > 0.5)
            .count();
    assertThat(right).isGreaterThan(950);
  }

  @Test
  void answersRowsInOrderAndNamesWhatIsWrong() throws Exception {
    String seven = Files.readString(Path.of("digits-request.json"));
    String one =
        Arrays.toString(
            Arrays.stream(DigitPictures.draw(1, new Random(3)))
                .map(p -> Math.max(0, Math.min(1, p)))
                .toArray());
    try (Digits model = new Digits(Map.of("PORT", "0", "HOST", "127.0.0.1"))) {
      model.listen();
      assertThat(post(model, seven.replace("[[", "[" + one + ", [")).body())
          .matches("\\{\"predictions\":\\[\\{\"digit\":1,[^}]+},\\{\"digit\":7,[^}]+}]}");
      HttpResponse<String> refused = post(model, seven.replace("[[1", "[[9"));
      assertThat(refused.statusCode()).isEqualTo(400);
      assertThat(refused.body()).contains("35 numbers from 0 to 1");
    }
  }

  private static HttpResponse<String> post(Digits model, String body) throws Exception {
    URI uri = URI.create("http://127.0.0.1:" + model.port() + "/v1/models/digits:predict");
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(uri).POST(HttpRequest.BodyPublishers.ofString(body)).build(),
            HttpResponse.BodyHandlers.ofString());
  }
}
