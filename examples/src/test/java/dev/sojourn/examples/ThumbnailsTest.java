package dev.sojourn.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThumbnailsTest {
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Thumbnails function;

  ThumbnailsTest() throws IOException {
    function =
        new Thumbnails(
            Map.of("PORT", "0", "HOST", "127.0.0.1", "POD_NAME", "pod-1", "REVISION", "two\r\n"));
    function.listen();
  }

  @AfterEach
  void stop() {
    function.close();
  }

  @Test
  void drawsARealPictureAndSaysWhoItIs() throws IOException {
    HttpResponse<byte[]> response = get("/").join();
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(response.body()));

    assertThat(image.getWidth()).isEqualTo(128);
    assertThat(Arrays.stream(image.getRGB(0, 0, 128, 128, null, 0, 128)).distinct().count())
        .isGreaterThan(5);
    assertThat(response.headers().firstValue("X-Pod")).contains("pod-1");
    assertThat(response.headers().firstValue("X-Revision")).contains("two??");
  }

  @Test
  void requestsOnASharedCoreTakeTheSumOfTheirWork() {
    long start = System.nanoTime();
    Stream.generate(() -> get("/?wait=100ms&shared"))
        .limit(4)
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(400_000_000L);
  }

  @Test
  void burnsTheCpuTimeAskedFor() {
    long start = System.nanoTime();

    assertThat(get("/?cpu=200ms").join().body()).asString().isEqualTo("ok\n");
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(200_000_000L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"wait=soon", "wait=601s", "cpu=exp:", "size=5000"})
  void refusesABadSetting(String query) {
    assertThat(get("/?" + query).join().statusCode()).isEqualTo(400);
  }

  @ParameterizedTest
  @ValueSource(strings = {"10ms", "exp:0.01s", "lognormal:10ms,0.5", "5ms:0.9,55ms:0.1"})
  void everyDistributionHasItsMean(String distribution) {
    SplittableRandom random = new SplittableRandom(1);
    double mean =
        LongStream.generate(() -> Delay.sample(distribution, random))
            .limit(20_000)
            .average()
            .orElseThrow();

    assertThat(mean).isCloseTo(1e7, withinPercentage(3));
  }

  private CompletableFuture<HttpResponse<byte[]>> get(String path) {
    URI uri = URI.create("http://127.0.0.1:" + function.port() + path);
    return client.sendAsync(
        HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofByteArray());
  }
}
