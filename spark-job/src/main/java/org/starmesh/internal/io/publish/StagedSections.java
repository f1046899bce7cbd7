package org.starmesh.internal.io.publish;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.fs.Path;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.flow.Task;
import org.starmesh.internal.io.publish.SectionStream.Encoded;
import org.starmesh.internal.io.publish.SectionStream.SectionSink;
import org.starmesh.internal.spark.SparkShards;

/**
 * Has the tasks write their bytes into a staging folder. Each attempt at a task names its files afresh, and only the
 * names that Spark brings back are used, so a failed or speculated attempt can do no harm.
 */
record StagedSections(Target target, Path folder) implements Serializable {
    /** A file for each section of each value, unless that is empty. */
    <T, R> List<Piece<R>> write(Shards<T> shards, int sections, Encoder<T, R> encoder) {
        if (target.store().isReachableFrom(shards) || !(shards instanceof SparkShards<T> spark)) {
            return shards.map(value -> writeOne(value, sections, encoder)).collect();
        }
        List<Piece<R>> pieces = new ArrayList<>();
        spark.map(value -> pack(value, sections, encoder))
                .forEach(packed -> pieces.add(writeOne(packed, sections, PackedSections::unpack)));
        return pieces;
    }

    /** A folder for each value, with its files under their own names. */
    List<FileBatch> writeFolders(Shards<Map<String, byte[]>> shards) {
        if (target.store().isReachableFrom(shards) || !(shards instanceof SparkShards<Map<String, byte[]>> spark)) {
            return shards.map(this::writeFolder).collect();
        }
        List<FileBatch> batches = new ArrayList<>();
        spark.forEach(files -> batches.add(writeFolder(files)));
        return batches;
    }

    private FileBatch writeFolder(Map<String, byte[]> files) {
        Path own = new Path(folder, UUID.randomUUID().toString());
        Set<Path> made = new HashSet<>(Set.of(own));
        try {
            target.store().makeFolder(own);
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                Path path = new Path(own, file.getKey());
                if (made.add(path.getParent())) {
                    target.store().makeFolder(path.getParent());
                }
                try (OutputStream out = target.store().create(path)) {
                    out.write(file.getValue());
                }
            }
        } catch (IOException e) {
            throw target.failure(e);
        }
        return new FileBatch(own.getName(), files.size());
    }

    /** One local file, in which each task writes at its own offsets. Two attempts at a task write the same bytes. */
    <T> Path writeInPlace(
            Shards<T> shards, HeaderAndFooter frame, long[][] sizes, Task<T, Integer> number, Encoder<T, ?> encoder)
            throws IOException {
        Path file = put(frame.header());
        int sections = sizes.length == 0 ? 0 : sizes[0].length;
        long[][] offsets = new long[sizes.length][sections];
        long end = frame.header().length;
        for (int section = 0; section < sections; section++) {
            for (int value = 0; value < sizes.length; value++) {
                offsets[value][section] = end;
                end += sizes[value][section];
            }
        }
        List<long[]> written = shards.map(value -> {
                    List<SectionSink> places = new ArrayList<>();
                    for (long offset : offsets[number.apply(value)]) {
                        places.add(() -> at(file, offset));
                    }
                    return encode(encoder, value, places).sizes();
                })
                .collect();
        checkSizes(sizes, written);
        try (OutputStream out = at(file, end)) {
            out.write(frame.trailer());
        }
        return file;
    }

    static void checkSizes(long[][] promised, List<long[]> written) {
        if (!Arrays.deepEquals(promised, written.toArray())) {
            throw new IllegalStateException("the pieces of the output differ in size from what its header says");
        }
    }

    /** A piece that the driver has at hand. */
    Path put(byte[] bytes) throws IOException {
        Path file = new Path(folder, UUID.randomUUID().toString());
        try (OutputStream out = target.store().create(file)) {
            out.write(bytes);
        }
        return file;
    }

    Path file(String name, int section) {
        return new Path(folder, name + "-" + section);
    }

    private <T, R> Piece<R> writeOne(T value, int sections, Encoder<T, R> encoder) {
        String name = UUID.randomUUID().toString();
        List<SectionSink> files = new ArrayList<>();
        for (int section = 0; section < sections; section++) {
            Path file = file(name, section);
            files.add(() -> target.store().create(file));
        }
        Encoded<R> encoded = encode(encoder, value, files);
        return new Piece<>(name, encoded.sizes(), encoded.result());
    }

    private <T, R> PackedSections<R> pack(T value, int sections, Encoder<T, R> encoder) {
        List<ByteArrayOutputStream> buffers = new ArrayList<>();
        List<SectionSink> destinations = new ArrayList<>();
        for (int section = 0; section < sections; section++) {
            ByteArrayOutputStream buffer = new ByteArrayOutputStream();
            buffers.add(buffer);
            destinations.add(() -> buffer);
        }
        R result = encode(encoder, value, destinations).result();
        return new PackedSections<>(
                buffers.stream().map(ByteArrayOutputStream::toByteArray).toList(), result);
    }

    private static OutputStream at(Path file, long offset) throws IOException {
        return Channels.newOutputStream(FileChannel.open(LocalStore.file(file), StandardOpenOption.WRITE)
                .position(offset));
    }

    private <T, R> Encoded<R> encode(Encoder<T, R> encoder, T value, List<SectionSink> destinations) {
        try {
            return SectionStream.encode(encoder, value, destinations);
        } catch (IOException e) {
            throw target.failure(e);
        }
    }

    /** The folder that one value filled, and how many files it has. */
    record FileBatch(String name, int files) implements Serializable {}

    /** What one value wrote. */
    record Piece<R>(String name, long[] sizes, R result) implements Serializable {}

    /** One value's bytes on their way to the driver. */
    private record PackedSections<R>(List<byte[]> sections, R result) implements Serializable {
        R unpack(OutputStream[] out) throws IOException {
            for (int section = 0; section < out.length; section++) {
                out[section].write(sections.get(section));
            }
            return result;
        }
    }
}
