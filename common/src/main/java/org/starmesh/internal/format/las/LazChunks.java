package org.starmesh.internal.format.las;

import com.github.mreutegg.laszip4j.laszip.ArithmeticDecoder;
import com.github.mreutegg.laszip4j.laszip.ByteStreamInArray;
import com.github.mreutegg.laszip4j.laszip.IntegerCompressor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.starmesh.internal.format.core.FixedRows;
import org.starmesh.internal.format.core.Source;
import org.starmesh.internal.format.core.Split;

/** Makes splits of the chunks of a LAZ file, each of which can be decoded alone. COPC's nodes are such chunks. */
final class LazChunks {
    /** A chunk is held whole. Writers put 50,000 points in one. */
    private static final int MAX_CHUNK_BYTES = 256 << 20;

    /** Decoding a point takes about as long as reading this many bytes of a plain file. */
    static final int BYTES_PER_ROW = 64;

    private LazChunks() {}

    static List<Split> splits(Source source, LasHeader header, PointFormat format, FixedRows layout, long splitBytes)
            throws IOException {
        LazCoding coding = LazCoding.of(source, header, format);
        if (header.rows() < 0 || header.rows() > Long.MAX_VALUE / BYTES_PER_ROW) {
            throw source.damaged("its header promises " + Long.toUnsignedString(header.rows()) + " points");
        }
        List<LazSplit.LazChunk> chunks = coding.compressor() == LazCoding.UNCHUNKED
                ? List.of(new LazSplit.LazChunk(header.body(), 0, header.rows()))
                : readTable(source, header, coding);
        List<Split> splits = new ArrayList<>();
        int first = 0;
        long weight = 0;
        for (int i = 0; i < chunks.size(); i++) {
            weight += chunks.get(i).rows() * BYTES_PER_ROW;
            if (weight >= splitBytes || i == chunks.size() - 1) {
                splits.add(
                        new LazSplit(coding, format, layout, List.copyOf(chunks.subList(first, i + 1)), weight, true));
                first = i + 1;
                weight = 0;
            }
        }
        return splits;
    }

    private static List<LazSplit.LazChunk> readTable(Source source, LasHeader header, LazCoding coding)
            throws IOException {
        long at = header.body() + 8;
        long table = source.read(header.body(), 8, "the place of the table of chunks")
                .getLong(0);
        // A writer that cannot seek puts the place at the very end.
        table = table == -1
                ? source.read(source.size() - 8, 8, "the place of the table of chunks")
                        .getLong(0)
                : table;
        if (table < at) {
            throw source.cutOff("its writer stopped before the table of chunks");
        }
        ByteBuffer head = source.read(table, 8, "the table of chunks");
        int count = head.getInt(4);
        if (head.getInt(0) != 0 || count < 0 || count > table - at) {
            throw source.damaged("there is no table of chunks at byte " + table);
        }
        ByteBuffer packed = source.peek(table + 8, (int) Math.min(16L * count + 64, MAX_CHUNK_BYTES));
        Entries entries = new Entries(source, packed);
        List<LazSplit.LazChunk> chunks = new ArrayList<>();
        long left = header.rows();
        int rows = 0;
        int bytes = 0;
        for (int i = 0; i < count && left > 0; i++) {
            rows = coding.chunkRows() == -1 ? entries.next(rows, 0) : coding.chunkRows();
            bytes = entries.next(bytes, 1);
            if (rows < 0 || bytes < (rows > 0 ? coding.pointBytes() : 0) || bytes > table - at) {
                throw source.damaged("chunk " + i + " has an impossible size");
            }
            if (bytes > MAX_CHUNK_BYTES) {
                throw source.fault("chunk " + i + " is larger than the limit of " + MAX_CHUNK_BYTES
                        + " bytes. Compress it again with smaller chunks.");
            }
            if (rows > 0) {
                chunks.add(new LazSplit.LazChunk(at, bytes, Math.min(left, rows)));
            }
            left -= Math.min(left, rows);
            at += bytes;
        }
        if (left > 0) {
            throw source.cutOff(
                    "its header promises " + header.rows() + " points, but its chunks hold " + (header.rows() - left));
        }
        return chunks;
    }

    /** The numbers of the table, each coded as its difference from the one before it in its column. */
    private static final class Entries {
        private final Source source;
        private final ByteBuffer packed;
        private @Nullable IntegerCompressor numbers;

        Entries(Source source, ByteBuffer packed) {
            this.source = source;
            this.packed = packed;
        }

        int next(int previous, int column) {
            try {
                if (numbers == null) {
                    byte[] bytes = new byte[packed.limit()];
                    packed.get(0, bytes);
                    ArithmeticDecoder decoder = new ArithmeticDecoder();
                    decoder.init(new ByteStreamInArray(bytes, bytes.length));
                    numbers = new IntegerCompressor(decoder, 32, 2);
                    numbers.initDecompressor();
                }
                return numbers.decompress(previous, column);
            } catch (RuntimeException e) {
                throw source.damaged("its table of chunks cannot be decoded", e);
            }
        }
    }
}
