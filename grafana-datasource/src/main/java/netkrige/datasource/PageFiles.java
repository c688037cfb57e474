package netkrige.datasource;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The status page's files, from the jar. Only those named here are served. */
final class PageFiles {
  private static final String[] OWN = {
    "page.css",
    "map.css",
    "chart.css",
    "icon.svg",
    "main.js",
    "api.js",
    "slot.js",
    "dom.js",
    "drawing.js",
    "format.js",
    "network.js",
    "trouble.js",
    "map.js",
    "layout.js",
    "viewport.js",
    "arrows.js",
    "shapes.js",
    "finder.js",
    "cable.js",
    "planning.js",
    "ports.js",
    "history.js",
    "chart.js",
    "table.js",
    "lists.js"
  };
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  private PageFiles() {}

  /** For each path, its resource. */
  static Map<String, String> resources() {
    Map<String, String> resources = new HashMap<>();
    resources.put("/", "page/index.html");
    Stream.of(OWN).forEach(name -> resources.put("/static/" + name, "page/" + name));
    resources.put("/static/uplot.js", UPLOT + "uPlot.esm.js");
    resources.put("/static/uplot.css", UPLOT + "uPlot.min.css");
    return resources;
  }

  private static String contentType(String resource) {
    return switch (resource.substring(resource.lastIndexOf('.') + 1)) {
      case "html" -> "text/html; charset=utf-8";
      case "css" -> "text/css; charset=utf-8";
      case "js" -> "text/javascript; charset=utf-8";
      case "svg" -> "image/svg+xml";
      default -> Answer.JSON_TYPE;
    };
  }

  static Answer read(String resource) {
    try (InputStream in =
        Objects.requireNonNull(PageFiles.class.getResourceAsStream(resource), resource)) {
      return new Answer(200, contentType(resource), in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
