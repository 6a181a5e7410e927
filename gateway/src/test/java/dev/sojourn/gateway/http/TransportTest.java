package dev.sojourn.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.Channel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class TransportTest {
  @Test
  void closingAThreadInTheMiddleOfATaskClosesItsSockets() throws InterruptedException {
    var transport = new Transport();
    var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    Channel server = transport.listen(address, connection -> {}).sync().channel();
    var begun = new CountDownLatch(1);
    transport.execute(
        () -> {
          begun.countDown();
          LockSupport.parkNanos(100_000_000);
        });
    begun.await();

    transport.close();

    assertThat(server.isOpen()).isFalse();
  }
}
