package dev.sojourn.cli.load;

import dev.sojourn.cli.input.BadInputException;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.RequestOptions;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Locale;

/**
 * The request that a load repeats.
 *
 * @param headers each as {@code Name: value}
 * @param timeout seconds from when it is due until its whole answer is in
 */
public record Request(
    String url, String method, List<String> headers, String body, double timeout) {
  private static final String TOKEN = "[-!#$%&'*+.^_`|~0-9A-Za-z]+";

  public Request {
    url = url.contains("://") ? url : "http://" + url;
    headers = List.copyOf(headers);
    if (!isHttp(url)) {
      throw new BadInputException("'" + url + "' is not a URL such as http://127.0.0.1:8080/");
    }
    if (!method.matches(TOKEN)) {
      throw new BadInputException("'" + method + "' is not an HTTP method");
    }
    for (String header : headers) {
      if (!header.matches(TOKEN + ":[\t -~]*")) {
        throw new BadInputException("'" + header + "' is not a header such as 'Accept: image/png'");
      }
    }
    if (timeout < 0.001 || timeout > 3600) {
      throw new BadInputException("the timeout must be from 1ms to 1h");
    }
  }

  public static Request get(String url) {
    return new Request(url, "GET", List.of(), "", 30);
  }

  RequestOptions options() {
    RequestOptions options =
        new RequestOptions()
            .setAbsoluteURI(URI.create(url).toASCIIString().replaceFirst("#.*", ""))
            .setMethod(HttpMethod.valueOf(method.toUpperCase(Locale.ROOT)))
            .setConnectTimeout(Math.round(timeout * 1000));
    for (String header : headers) {
      String[] parts = header.split(":", 2);
      options.addHeader(parts[0], parts[1].strip());
    }
    return options;
  }

  private static boolean isHttp(String url) {
    try {
      URI uri = new URI(url);
      return url.matches("https?://.*") && uri.getHost() != null && uri.getPort() <= 65_535;
    } catch (URISyntaxException e) {
      return false;
    }
  }
}
