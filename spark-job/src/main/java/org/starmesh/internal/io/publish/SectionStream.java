package org.starmesh.internal.io.publish;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** Counts one section of one value. It opens its destination for the first byte, so none is left empty. */
final class SectionStream extends OutputStream {
    /** A channel copies all that it is given to a native buffer, which its thread then keeps. */
    private static final int MAX_WRITE_BYTES = 1 << 20;

    private static final int BUFFER_BYTES = 1 << 16;

    private final SectionSink destination;
    private @Nullable OutputStream opened;

    private long size;

    private SectionStream(SectionSink destination) {
        this.destination = destination;
    }

    /** Runs an encoder, with a destination for each section. */
    static <T, R> Encoded<R> encode(Encoder<T, R> encoder, T value, List<SectionSink> destinations) throws IOException {
        SectionStream[] sections = destinations.stream().map(SectionStream::new).toArray(SectionStream[]::new);
        Closeable all = () ->
                IOUtils.close(Stream.of(sections).map(section -> section.opened).toArray(Closeable[]::new));
        try (all) {
            OutputStream[] buffered = new OutputStream[sections.length];
            Arrays.setAll(buffered, section -> new BufferedOutputStream(sections[section], BUFFER_BYTES));
            R result = encoder.encode(value, buffered);
            for (OutputStream section : buffered) {
                section.flush();
            }
            return new Encoded<>(
                    result,
                    Stream.of(sections).mapToLong(section -> section.size).toArray());
        }
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value});
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {

        if (opened == null) {
            opened = destination.open();
        }

        for (int done = 0; done < length; ) {
            int some = Math.min(length - done, MAX_WRITE_BYTES);
            opened.write(bytes, from + done, some);
            done += some;
        }
        size += length;
    }

    /** Where a section goes. */
    @FunctionalInterface
    interface SectionSink {
        OutputStream open() throws IOException;
    }

    /** An encoder's result, and the bytes that it wrote to each section. */
    record Encoded<R>(R result, long[] sizes) implements Serializable {}
}
