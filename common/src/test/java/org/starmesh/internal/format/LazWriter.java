package org.starmesh.internal.format;

import com.github.mreutegg.laszip4j.laszip.RangeWriter;
import com.github.mreutegg.laszip4j.laszip.StreamingMedian5;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Compresses single returns in which only the coordinates and the extra bytes change, and whose old colours are grey. */
final class LazWriter {
    private final Random random;
    private final int format;
    private final int core;
    private final int compressor;
    private final int chunkRows;

    LazWriter(Random random, int format, int core) {
        this(
                random,
                format,
                core,
                format >= 6 ? 3 : random.nextInt(1, 3),
                random.nextBoolean() ? -1 : random.nextInt(1, 40));
    }

    /** @param chunkRows -1 for chunks of any size */
    LazWriter(Random random, int format, int core, int compressor, int chunkRows) {
        this.random = random;
        this.format = format;
        this.core = core;
        this.compressor = compressor;
        this.chunkRows = chunkRows;
    }

    /** The LASzip record. */
    byte[] describe(int extra) {
        List<int[]> items = new ArrayList<>(List.of(format < 6 ? new int[] {6, 20, 2} : new int[] {10, 30, 3}));
        if (format == 1 || format == 3 || format == 4) {
            items.add(new int[] {7, 8, 2});
        }
        if (format == 4) {
            // The wave packet, with the version that laz-rs gives it.
            items.add(new int[] {9, 29, 2});
        } else if (format != 0 && format != 1 && format != 6) {
            items.add(format < 6 ? new int[] {8, 6, 2} : format == 7 ? new int[] {11, 6, 3} : new int[] {12, 8, 3});
        }
        items.add(format < 6 ? new int[] {0, extra, 2} : new int[] {14, extra, 3});
        ByteBuffer record = Made.buffer()
                .putShort((short) compressor)
                .putInt(12, chunkRows)
                .position(32)
                .putShort((short) items.size());
        items.stream().flatMapToInt(Arrays::stream).forEach(word -> record.putShort((short) word));
        return Made.written(record);
    }

    void write(List<byte[]> rows, ByteBuffer out) {
        if (compressor == 1) {
            out.put(chunk(rows));
            return;
        }
        List<List<byte[]>> chunks = new ArrayList<>();
        for (int first = 0; first < rows.size(); ) {
            int count = Math.min(rows.size() - first, chunkRows < 0 ? random.nextInt(1, 40) : chunkRows);
            chunks.add(rows.subList(first, first + count));
            first += count;
        }
        writeChunks(chunks, out);
    }

    /** Returns where each chunk begins, and where the last one ends. */
    List<Integer> writeChunks(List<List<byte[]>> chunks, ByteBuffer out) {
        int pointer = out.position();
        List<Integer> offsets = new ArrayList<>(List.of(out.putLong(0).position()));
        RangeWriter table = new RangeWriter();
        int[] last = new int[2];
        for (List<byte[]> rows : chunks) {
            byte[] chunk = chunk(rows);
            offsets.add(out.put(chunk).position());
            if (chunkRows < 0) {
                table.integer("sizes", 2, last[0], rows.size(), 0);
            }
            table.integer("sizes", 2, last[1], chunk.length, 1);
            last = new int[] {rows.size(), chunk.length};
        }
        out.putLong(pointer, out.position()).putInt(0).putInt(chunks.size()).put(table.finish());
        return offsets;
    }

    private byte[] chunk(List<byte[]> rows) {
        int extra = rows.get(0).length - core;
        RangeWriter main = new RangeWriter();
        // Layers: x and y, z, then one for each extra byte. The old formats have a single stream.
        List<RangeWriter> layers = IntStream.range(0, 2 + extra)
                .mapToObj(i -> i == 0 || format < 6 ? main : new RangeWriter())
                .toList();
        StreamingMedian5[] medians = {RangeWriter.median(), RangeWriter.median()};
        for (int i = 1; i < rows.size(); i++) {
            ByteBuffer row = ByteBuffer.wrap(rows.get(i)).order(ByteOrder.LITTLE_ENDIAN);
            ByteBuffer last = ByteBuffer.wrap(rows.get(i - 1)).order(ByteOrder.LITTLE_ENDIAN);
            main.symbol("changes", format < 6 ? 64 : 128, 0);
            int dx = row.getInt(0) - last.getInt(0);
            int dy = row.getInt(4) - last.getInt(4);
            int xBits = main.integer("x", 2, medians[0].get(), dx, 1);
            int yBits = main.integer("y", 22, medians[1].get(), dy, 1 + Math.min(20, xBits & ~1));
            medians[0].add(dx);
            medians[1].add(dy);
            int guess = i == 1 && format < 6 ? 0 : last.getInt(8);
            layers.get(1).integer("z", 20, guess, row.getInt(8), 1 + Math.min(18, (xBits + yBits) / 2 & ~1));
            if (format == 1 || format == 3) {
                main.symbol("time", 6, 0);
            }
            if (format == 2 || format == 3) {
                main.symbol("colour", 128, 0);
            }
            for (int b = 0; b < extra; b++) {
                layers.get(2 + b).symbol("byte" + b, 256, (row.get(core + b) - last.get(core + b)) & 255);
            }
        }
        ByteBuffer out = Made.buffer().put(rows.get(0));
        if (format < 6) {
            return Made.written(out.put(main.finish()));
        }
        List<byte[]> parts =
                new ArrayList<>(layers.stream().map(RangeWriter::finish).toList());
        parts.addAll(2, Collections.nCopies(7 + format - 6, new byte[0]));
        out.putInt(rows.size());
        parts.forEach(part -> out.putInt(part.length));
        parts.forEach(out::put);
        return Made.written(out);
    }
}
