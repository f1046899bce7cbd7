package org.starmesh.internal.format.las;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.starmesh.internal.format.core.Batches;
import org.starmesh.internal.format.core.BinaryField;
import org.starmesh.internal.format.core.DecodingStream;
import org.starmesh.internal.format.core.FixedRows;
import org.starmesh.internal.format.core.Source;
import org.starmesh.internal.format.core.Split;

/**
 * Chunks that follow each other. They are turned back into the rows of a LAS file, and read as those.
 *
 * @param whole false if the last chunk has more rows than are read
 */
record LazSplit(
        LazCoding coding, PointFormat format, FixedRows layout, List<LazChunk> chunks, long weight, boolean whole)
        implements Split {
    private static final int HEAD_ROWS = 2000;
    private static final int BUFFER_BYTES = 1 << 16;

    /** The size is 0 if all the points of the file are one chunk, which has no stated end. */
    record LazChunk(long offset, int bytes, long rows) implements Serializable {}

    @Override
    public Split head() {
        LazChunk first = chunks.get(0);
        return new LazSplit(
                coding,
                format,
                layout,
                List.of(new LazChunk(first.offset, first.bytes, Math.min(first.rows, HEAD_ROWS))),
                0,
                false);
    }

    /** A split for each run of wanted chunks, so that the bytes of the others are not fetched. */
    List<Split> only(Predicate<LazChunk> wanted) {
        List<Split> runs = new ArrayList<>();
        int first = 0;
        for (int end = 0; end <= chunks.size(); end++) {
            if (end == chunks.size() || !wanted.test(chunks.get(end))) {
                List<LazChunk> run = List.copyOf(chunks.subList(first, end));
                if (!run.isEmpty()) {
                    long rows = run.stream().mapToLong(LazChunk::rows).sum();
                    runs.add(new LazSplit(coding, format, layout, run, rows * LazChunks.BYTES_PER_ROW, whole));
                }
                first = end + 1;
            }
        }
        return runs;
    }

    @Override
    public Batches open(Source source, int[] columns) throws IOException {
        LasReader.requireLibrary(source);
        List<BinaryField> wanted =
                Arrays.stream(columns).mapToObj(layout.fields()::get).toList();
        InputStream in = source.open(chunks.get(0).offset);
        ByteBuffer rows = ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        InputStream plain = new DecodingStream(in) {
            private final Iterator<LazChunk> rest = chunks.iterator();
            private long at = chunks.get(0).offset;
            private @Nullable LazDecoder decoder;

            @Override
            protected @Nullable ByteBuffer refill() throws IOException {
                if (decoder == null || decoder.isDone()) {
                    if (!rest.hasNext()) {
                        return null;
                    }
                    LazChunk chunk = rest.next();
                    source.take(in, (int) (chunk.offset - at), "an empty chunk");
                    at = chunk.offset + chunk.bytes;
                    decoder = new LazDecoder(source, LazSplit.this, chunk, in, wanted);
                }
                rows.clear();
                decoder.fill(rows);
                return rows.flip();
            }
        };
        return layout.decode(
                source, plain, chunks.stream().mapToLong(LazChunk::rows).sum(), columns);
    }
}
