package netkrige.datasource;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.net.ssl.SSLException;
import netkrige.datasource.source.NetworkSource;
import org.jspecify.annotations.Nullable;

/** The read-only HTTP server. Queries are answered off the event loop. */
public final class HttpEndpoint implements AutoCloseable {
  private static final int WORKERS = 4;

  /**
   * How to listen, and whom to answer.
   *
   * @param token if there is one, all but /healthz and the page's files ask for it
   * @param hosts with no token, the Host names to answer besides localhost and IP addresses
   * @param certificate a PEM chain, to serve TLS with {@code key}
   */
  public record Settings(
      InetSocketAddress listen,
      @Nullable String token,
      List<String> hosts,
      @Nullable Path certificate,
      @Nullable Path key) {}

  private final EventLoopGroup eventLoop;
  private final ThreadPoolExecutor workers;
  private final InetSocketAddress address;
  private final AccessControl access;
  private volatile @Nullable SslContext tls;

  /** For the event loop. */
  private int connections;

  /**
   * Starts to listen.
   *
   * @throws SSLException if the certificate or its key is unusable
   */
  public HttpEndpoint(Settings settings, Supplier<NetworkSource> source, PrometheusRegistry metrics)
      throws IOException {
    this(settings, source, metrics, Limits.USUAL);
  }

  HttpEndpoint(
      Settings settings, Supplier<NetworkSource> source, PrometheusRegistry metrics, Limits limits)
      throws IOException {
    tls = readTls(settings);
    access = new AccessControl(settings.token(), settings.hosts());
    HttpRouter router = new HttpRouter(source, access, metrics);
    eventLoop =
        new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("http", true), NioIoHandler.newFactory());
    workers =
        new ThreadPoolExecutor(
            WORKERS,
            WORKERS,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(limits.waitingRequests()),
            new DefaultThreadFactory("query", true));
    ChannelFuture bound =
        new ServerBootstrap()
            .group(eventLoop)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    open(channel, router, limits);
                  }
                })
            .bind(settings.listen())
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      close();
      throw new IOException(
          Objects.requireNonNullElse(bound.cause().getMessage(), "unknown host"), bound.cause());
    }
    address = (InetSocketAddress) bound.channel().localAddress();
  }

  private static @Nullable SslContext readTls(Settings settings) throws SSLException {
    return settings.certificate() == null || settings.key() == null
        ? null
        : TlsFiles.read(settings.certificate(), settings.key());
  }

  /**
   * Reads the certificate and key of other settings, with no change yet. The result cannot fail. It
   * gives new connections that certificate, and holds all later requests to that token and those
   * hosts.
   *
   * @throws SSLException if the certificate or its key is unusable
   */
  public Runnable prepareAccess(Settings next) throws SSLException {
    SslContext nextTls = readTls(next);
    return () -> {
      tls = nextTls;
      access.admit(next.token(), next.hosts());
    };
  }

  private void open(Channel channel, HttpRouter router, Limits limits) {
    var unused = channel.closeFuture().addListener(closed -> connections--);
    // Even refusals take sockets, which the poller and the store also need.
    if (++connections > 2 * limits.connections()) {
      var unusedClosing = channel.close();
      return;
    }
    SslContext context = tls;
    if (context != null) {
      channel.pipeline().addLast(context.newHandler(channel.alloc()));
    }
    channel
        .pipeline()
        .addLast(
            new HttpServerCodec(
                new HttpDecoderConfig()
                    .setMaxInitialLineLength(Limits.LINE_BYTES)
                    .setMaxHeaderSize(Limits.HEADER_BYTES)),
            new HttpConnectionHandler(
                router, workers, limits, connections <= limits.connections()));
  }

  /** The port in use, which the system chose if 0 was asked for. */
  public int port() {
    return address.getPort();
  }

  @Override
  public void close() {
    workers.shutdownNow();
    eventLoop.shutdownGracefully(0, 500, TimeUnit.MILLISECONDS).awaitUninterruptibly();
  }
}
