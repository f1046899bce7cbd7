package org.starmesh.internal.io.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.starmesh.internal.flow.Digest;
import org.starmesh.internal.io.input.InputFile;

/**
 * Says what an output was made from. It is one digest of the inputs, the options and the outputs as they were left, so it no
 * longer holds once any of them has changed or gone.
 */
public final class Receipt {
    private static final Logger LOG = LoggerFactory.getLogger(Receipt.class);

    private static final String VERSION = "starmesh-receipt 1 ";

    /** More than any receipt has. */
    private static final int MAX_BYTES = 1000;

    private final Keeper keeper;
    private final List<Target> reports;
    private final List<String> causes = new ArrayList<>();

    /** The output that keeps the receipt. */
    public interface Keeper {
        String readReceipt() throws IOException;

        void writeReceipt(String text);

        /** Adds what changes whenever the output does, but not when a receipt is written. */
        void describe(Digest digest) throws IOException;
    }

    public Receipt(Keeper keeper, List<Target> reports, List<InputFile> inputs, String options) {
        this.keeper = keeper;
        this.reports = List.copyOf(reports);
        causes.add(options);
        inputs.forEach(input -> causes.add(input.toString()));
    }

    /** A file or folder keeps its receipt in a hidden file beside it. */
    public static Keeper beside(Target output) {
        return new HiddenFile(output, new Path(output.path().getParent(), output.hiddenPrefix() + "receipt"));
    }

    /** Whether the outputs are still those that a run made from the same inputs and options. */
    public boolean holds() {
        try {
            String kept = keeper.readReceipt();
            return !kept.isEmpty() && kept.equals(text());
        } catch (FileNotFoundException | NoSuchFileException absent) {
            return false;
        } catch (IOException e) {
            LOG.warn("the receipt cannot be checked, so the work is done again", e);
            return false;
        }
    }

    /** Call it once the outputs are committed. A receipt that is written in part merely does not hold. */
    public void write() {
        try {
            keeper.writeReceipt(text());
        } catch (IOException e) {
            throw new UncheckedIOException("cannot record the outputs for --skip-unchanged: " + e.getMessage(), e);
        }
    }

    private String text() throws IOException {
        Digest digest = new Digest("receipt");
        causes.forEach(digest::add);
        keeper.describe(digest);
        for (Target report : reports) {
            describeFiles(report.store(), report.path(), digest);
        }
        return VERSION + digest.text();
    }

    private static void describeFiles(Store store, Path path, Digest digest) throws IOException {
        if (!store.isFolder(path)) {
            digest.add(path + " " + store.stamp(path));
            return;
        }
        for (Path entry : store.list(path, "").stream()
                .sorted(Comparator.comparing(Path::getName))
                .toList()) {
            describeFiles(store, entry, digest);
        }
    }

    private record HiddenFile(Target output, Path file) implements Keeper {
        @Override
        public String readReceipt() throws IOException {
            try (InputStream in = output.store().open(file)) {
                return new String(in.readNBytes(MAX_BYTES), UTF_8).strip();
            }
        }

        @Override
        public void writeReceipt(String text) {
            try (OutputStream out = output.store().create(file)) {
                out.write((text + "\n").getBytes(UTF_8));
            } catch (IOException e) {
                throw output.failure(e);
            }
        }

        @Override
        public void describe(Digest digest) throws IOException {
            describeFiles(output.store(), output.path(), digest);
        }
    }
}
