package dev.patchbay.reference;

import dev.patchbay.NamespaceConfig;
import dev.patchbay.Task;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestInputStream;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;

/** Tasks that stream any amount of data without keeping it. */
final class ByteHandlers {
    record Uploaded(long size, String sha256) {}

    record Download(long size) {}

    /** A prime, so that a piece which is lost or repeated changes what follows. */
    private static final int PERIOD = 251;

    private ByteHandlers() {}

    static void declare(NamespaceConfig root) {
        root.task("upload", ByteHandlers::upload);
        root.task("download", Download.class, ByteHandlers::download);
    }

    private static Uploaded upload(Task task) throws IOException, GeneralSecurityException {
        MessageDigest digest = MessageDigest.getInstance("SHA-256");
        long size = new DigestInputStream(task.input(), digest).transferTo(OutputStream.nullOutputStream());
        return new Uploaded(size, HexFormat.of().formatHex(digest.digest()));
    }

    private static long download(Task task, Download download) throws IOException {
        byte[] piece = new byte[PERIOD * 128];
        for (int i = 0; i < piece.length; i++) {
            piece[i] = (byte) (i % PERIOD);
        }
        for (long left = download.size(); left > 0; left -= piece.length) {
            task.output().write(piece, 0, (int) Math.min(left, piece.length));
        }
        return download.size();
    }
}
