package netkrige.datasource;

import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.SSLException;

/** Reads the server's certificate and key, and tries them out. */
final class TlsFiles {
  private TlsFiles() {}

  static SslContext read(Path certificate, Path key) throws SSLException {
    for (Path file : List.of(certificate, key)) {
      if (!Files.isReadable(file)) {
        throw new SSLException("cannot read " + file);
      }
    }
    SslContext context;
    try {
      context = SslContextBuilder.forServer(certificate.toFile(), key.toFile()).build();
    } catch (IllegalArgumentException e) {
      throw new SSLException(
          e.getMessage() + "; expected PEM, and a key that begins with BEGIN PRIVATE KEY", e);
    }
    if (!canShakeHands(context)) {
      throw new SSLException(key + " is not the key of the first certificate in " + certificate);
    }
    return context;
  }

  /**
   * A handshake in memory. Its client trusts any certificate, and so checks only that the server
   * holds the key.
   */
  private static boolean canShakeHands(SslContext context) throws SSLException {
    SslHandler greeter =
        SslContextBuilder.forClient()
            .trustManager(InsecureTrustManagerFactory.INSTANCE)
            .endpointIdentificationAlgorithm(null)
            .build()
            .newHandler(UnpooledByteBufAllocator.DEFAULT);
    EmbeddedChannel server =
        new EmbeddedChannel(context.newHandler(UnpooledByteBufAllocator.DEFAULT));
    EmbeddedChannel client = new EmbeddedChannel(greeter);
    try {
      while (!greeter.handshakeFuture().isDone() && !client.outboundMessages().isEmpty()) {
        pass(client, server);
        pass(server, client);
      }
      return greeter.handshakeFuture().isSuccess();
    } catch (DecoderException e) {
      return false;
    } finally {
      for (EmbeddedChannel end : List.of(client, server)) {
        var unused = end.pipeline().close();
        end.releaseOutbound();
      }
    }
  }

  private static void pass(EmbeddedChannel from, EmbeddedChannel to) {
    while (!from.outboundMessages().isEmpty()) {
      to.writeInbound(from.<Object>readOutbound());
    }
  }
}
