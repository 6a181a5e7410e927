package dev.sojourn.benchmarks.workloads;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.Random;

/**
 * Operations that wait for the disk or the network. Files and sockets last as long as the process.
 *
 * @param sink the address of a {@link Sink}
 */
record Devices(Path folder, String sink) {
  private static final int PAGE = 4096;
  private static final int FILE_BYTES = 8 << 20;

  /** Writes a page and waits until it is durable, as a database commits. */
  Operation commit() throws IOException {
    FileChannel file = file();
    ByteBuffer page = buffer(PAGE);
    Random random = new Random(1);
    return () -> {
      int written = file.write(page.clear(), offset(random, PAGE));
      file.force(false);
      return written;
    };
  }

  Operation read(int bytes) throws IOException {
    FileChannel file = file();
    ByteBuffer block = buffer(bytes);
    Random random = new Random(1);
    return () -> file.read(block.clear(), offset(random, bytes));
  }

  Operation write(int bytes) throws IOException {
    FileChannel file = file();
    ByteBuffer block = buffer(bytes);
    Random random = new Random(1);
    return () -> file.write(block.clear(), offset(random, bytes));
  }

  /** Sends a message and waits for its receipt. */
  Operation send(int bytes) throws IOException {
    Socket socket = new Socket(sink, Sink.PORT);
    socket.setTcpNoDelay(true);
    byte[] message = ByteBuffer.allocate(Integer.BYTES + bytes).putInt(bytes).array();
    return () -> {
      socket.getOutputStream().write(message);
      return socket.getInputStream().read();
    };
  }

  private FileChannel file() throws IOException {
    Path path = Files.createTempFile(folder, "workload", ".bin");
    FileChannel file = FileChannel.open(path, READ, WRITE, DELETE_ON_CLOSE, pastThePageCache());
    ByteBuffer block = buffer(1 << 20);
    while (file.size() < FILE_BYTES) {
      file.write(block.clear());
    }
    file.force(true);
    return file;
  }

  private static long offset(Random random, int bytes) {
    return (long) random.nextInt(FILE_BYTES / bytes) * bytes;
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocateDirect(bytes + PAGE).alignedSlice(PAGE).slice(0, bytes);
  }

  /** By name, as javac warns of this supported option with no way to silence it. */
  private static OpenOption pastThePageCache() {
    try {
      return (OpenOption)
          Class.forName("com.sun.nio.file.ExtendedOpenOption").getField("DIRECT").get(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JDK has no direct I/O", e);
    }
  }
}
