package uts;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Arrays;
import uts.load.SdkLoader;
import uts.rpc.Peer;
import uts.standin.Hooks;

/** The driver for ably-java. Its arguments are the SDK's jars and class folders. */
public final class Main {
  private Main() {}

  @SuppressWarnings("deprecation")
  public static void main(String[] args) throws IOException, IllegalAccessException {
    // The SDK's default log handler writes to stdout, which is the protocol's.
    System.setOut(System.err);
    // The SDK's libraries are not rewritten.
    Socket.setSocketImplFactory(() -> {
      Hooks.gap("a socket");
      return null;
    });
    SdkLoader loader = new SdkLoader(Arrays.stream(args).map(Path::of).toList());
    Peer peer = new Peer(System.in, new FileOutputStream(FileDescriptor.out));
    try {
      peer.serve(new Server(peer, loader)::serve);
    } catch (RuntimeException | LinkageError fault) {
      fault.printStackTrace();
      System.exit(1);
    }
  }
}
