package dev.sojourn.gateway.telemetry;

import static java.util.Objects.requireNonNull;

import dev.sojourn.reports.Outcome;
import dev.sojourn.reports.RequestRecord;
import io.micrometer.core.instrument.Counter;
import io.netty.handler.codec.http.HttpHeaders;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes a span for each sampled request, with a child for each place that it waited in, and sends
 * them over OTLP.
 */
final class Tracing {
  static final int MAX_QUEUED = 4096;

  private static final Duration EXPORT_EVERY = Duration.ofSeconds(1);
  private static final Duration EXPORT_TIMEOUT = Duration.ofSeconds(5);

  /** A shorter wait gets no span. */
  private static final double LEAST_SECONDS = 1e-6;

  /** Other methods are named _OTHER, as the semantic conventions ask. */
  private static final Set<String> METHODS =
      Set.of("GET", "HEAD", "POST", "PUT", "DELETE", "OPTIONS", "PATCH", "TRACE", "QUERY");

  private static final Logger LOG = LoggerFactory.getLogger(Tracing.class);

  /** The SDK would log each failed export, and not in JSON. The field keeps the setting alive. */
  private static final java.util.logging.Logger SDK_LOG =
      java.util.logging.Logger.getLogger("io.opentelemetry");

  private static final TextMapPropagator W3C = W3CTraceContextPropagator.getInstance();
  private static final TextMapGetter<HttpHeaders> HEADERS =
      new TextMapGetter<>() {
        // It is deprecated, but still abstract.
        @SuppressWarnings("deprecation")
        @Override
        public Iterable<String> keys(HttpHeaders headers) {
          return headers.names();
        }

        @Override
        public @Nullable String get(@Nullable HttpHeaders headers, String name) {
          return headers == null || !headers.contains(name)
              ? null
              : String.join(",", headers.getAll(name));
        }
      };

  private final SdkTracerProvider provider;
  private final Tracer tracer;
  private final Counter dropped;

  /**
   * Spans that have ended and not yet left. The SDK would drop those beyond its queue without a
   * count.
   */
  private final AtomicInteger queued = new AtomicInteger();

  Tracing(URI endpoint, double sampleRatio, String gateway, Counter dropped) {
    this.dropped = dropped;
    SDK_LOG.setLevel(Level.OFF);
    SpanExporter otlp =
        OtlpHttpSpanExporter.builder()
            .setEndpoint(endpoint.toString())
            .setTimeout(EXPORT_TIMEOUT)
            .setRetryPolicy(null)
            .build();
    this.provider =
        SdkTracerProvider.builder()
            .setResource(
                Resource.getDefault().toBuilder()
                    .put("service.name", "sojourn-gateway")
                    .put("service.instance.id", gateway)
                    .build())
            .setSampler(Sampler.parentBased(Sampler.traceIdRatioBased(sampleRatio)))
            .addSpanProcessor(
                BatchSpanProcessor.builder(new Counted(otlp))
                    .setMaxQueueSize(MAX_QUEUED)
                    .setScheduleDelay(EXPORT_EVERY)
                    .build())
            .build();
    this.tracer = provider.get("dev.sojourn.gateway");
  }

  /** Null, with the headers left as they are, for a request that is not sampled. */
  @Nullable Trace begin(RequestLine request, HttpHeaders headers, Instant start, boolean relayed) {
    Context parent = W3C.extract(Context.root(), headers, HEADERS);
    if (relayed && !Span.fromContext(parent).getSpanContext().isSampled()) {
      return null;
    }
    String method = METHODS.contains(request.method()) ? request.method() : "_OTHER";
    Span span =
        tracer
            .spanBuilder(request.function())
            .setParent(parent)
            .setSpanKind(SpanKind.SERVER)
            .setStartTimestamp(start)
            .startSpan();
    if (!span.isRecording()) {
      return null;
    }
    span.setAttribute("http.request.method", method)
        .setAttribute("url.scheme", "http")
        .setAttribute("url.path", request.path())
        .setAttribute("client.address", request.client());
    W3C.inject(
        Context.root().with(span),
        headers,
        (into, name, value) -> requireNonNull(into).set(name, value));
    return new Trace(span, start);
  }

  /** One request's span, which the pod's own spans are children of. */
  final class Trace {
    private final Span span;
    private final Instant start;

    private Trace(Span span, Instant start) {
      this.span = span;
      this.start = start;
    }

    String id() {
      return span.getSpanContext().getTraceId();
    }

    void end(Ending ending) {
      span.setAttribute("sojourn.outcome", ending.outcome());
      if (ending.status() != 0) {
        span.setAttribute("http.response.status_code", ending.status());
      }
      if (!ending.cause().isEmpty()) {
        span.setAttribute("sojourn.cause", ending.cause());
      }
      RequestRecord record = ending.record();
      boolean failed =
          record != null
              && (record.outcome() == Outcome.FAILED || record.outcome() == Outcome.SHED);
      if (failed || ending.status() >= 500) {
        span.setStatus(StatusCode.ERROR);
      }
      if (record != null) {
        describe(record, ending.queuedAt());
      }
      finish(span, ending.seconds());
    }

    private void describe(RequestRecord record, double queuedAt) {
      span.setAttribute("sojourn.class", record.requestClass());
      if (record.batchSize() > 0) {
        span.setAttribute("sojourn.batch.size", record.batchSize());
      }
      double gathered = queuedAt + record.gathered();
      double started = gathered + record.cold();
      double sent = queuedAt + record.queued();
      stage("batch", queuedAt, gathered);
      stage("cold start", gathered, started);
      stage("queue", started, sent);
      if (!record.pod().isEmpty()) {
        span.setAttribute("sojourn.pod", record.pod())
            .setAttribute("sojourn.revision", record.revision());
        stage("pod", sent, sent + record.inSlot());
      }
    }

    private void stage(String name, double from, double to) {
      if (to - from >= LEAST_SECONDS) {
        finish(
            tracer
                .spanBuilder(name)
                .setParent(Context.root().with(span))
                .setStartTimestamp(at(from))
                .startSpan(),
            to);
      }
    }

    /** A span that is never ended is never exported. */
    private void finish(Span done, double seconds) {
      if (queued.incrementAndGet() <= MAX_QUEUED) {
        done.end(at(seconds));
      } else {
        queued.decrementAndGet();
        dropped.increment();
      }
    }

    private Instant at(double seconds) {
      return start.plusNanos(Math.round(seconds * 1e9));
    }
  }

  private final class Counted implements SpanExporter {
    private final SpanExporter otlp;
    private final AtomicBoolean failing = new AtomicBoolean();

    Counted(SpanExporter otlp) {
      this.otlp = otlp;
    }

    @Override
    public CompletableResultCode export(Collection<SpanData> spans) {
      int count = spans.size();
      queued.addAndGet(-count);
      CompletableResultCode result = otlp.export(spans);
      return result.whenComplete(
          () -> {
            boolean failed = !result.isSuccess();
            dropped.increment(failed ? count : 0);
            if (failing.getAndSet(failed) != failed && failed) {
              LOG.warn(
                  "Spans are dropped until the collector takes them: {}",
                  String.valueOf(result.getFailureThrowable()));
            }
          });
    }

    @Override
    public CompletableResultCode flush() {
      return otlp.flush();
    }

    @Override
    public CompletableResultCode shutdown() {
      return otlp.shutdown();
    }
  }

  void close() {
    provider.shutdown().join(2, TimeUnit.SECONDS);
  }
}
