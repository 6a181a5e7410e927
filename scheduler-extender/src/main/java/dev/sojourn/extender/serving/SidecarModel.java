package dev.sojourn.extender.serving;

import dev.sojourn.mlmodels.model.Features;
import dev.sojourn.mlmodels.model.SpeedModel;
import dev.sojourn.runtime.InternalCall;
import dev.sojourn.runtime.Server;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/**
 * A model in another container of the pod, so that TensorFlow stays out of the extender. Features
 * and speeds travel as big-endian floats. While it fails or is slow, another model answers.
 */
public final class SidecarModel implements SpeedModel {
  private static final String HOST = "127.0.0.1";
  private static final String PATH = "/predict";

  private final InternalCall call;
  private final SpeedModel fallback;
  private final Counter failures;

  public SidecarModel(int port, int timeoutMillis, SpeedModel fallback, MeterRegistry meters) {
    call = new InternalCall(InternalCall.address(HOST, port, PATH), null, timeoutMillis);
    this.fallback = fallback;
    failures = meters.counter("sojourn.extender.sidecar.failures");
  }

  /** Starts the sidecar's end. */
  public static Server serve(SpeedModel model, int port) throws IOException {
    return new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
        .route(
            PATH,
            "application/octet-stream",
            null,
            body -> {
              if (body.length % (Features.COUNT * Float.BYTES) != 0) {
                throw new IllegalArgumentException(
                    "expected rows of " + Features.COUNT + " floats");
              }
              return bytes(model.predict(floats(body)));
            });
  }

  @Override
  public float[] predict(float[] features) {
    try {
      float[] speeds = floats(call.post(bytes(features)));
      if (speeds.length * Features.COUNT != features.length) {
        throw new IOException("the sidecar gave " + speeds.length + " speeds");
      }
      return speeds;
    } catch (IOException e) {
      failures.increment();
      return fallback.predict(features);
    }
  }

  private static byte[] bytes(float[] values) {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Float.BYTES);
    bytes.asFloatBuffer().put(values);
    return bytes.array();
  }

  private static float[] floats(byte[] bytes) {
    float[] values = new float[bytes.length / Float.BYTES];
    ByteBuffer.wrap(bytes).asFloatBuffer().get(values);
    return values;
  }
}
