package dev.sojourn.benchmarks.workloads;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;

/** The far end of the network workloads: answers each message with one byte. */
public final class Sink {
  static final int PORT = 7007;

  private Sink() {}

  public static void main(String[] arguments) throws IOException {
    Worker.limitLifetime();
    try (ServerSocket server = new ServerSocket(PORT)) {
      System.out.println("ready");
      while (true) {
        Socket socket = server.accept();
        new Thread(() -> serve(socket)).start();
      }
    }
  }

  private static void serve(Socket socket) {
    try (socket) {
      socket.setTcpNoDelay(true);
      DataInputStream in =
          new DataInputStream(new BufferedInputStream(socket.getInputStream(), 1 << 16));
      while (true) {
        in.skipNBytes(in.readInt());
        socket.getOutputStream().write(1);
      }
    } catch (IOException senderLeft) {
      // A workload ends by closing its connection.
    }
  }
}
