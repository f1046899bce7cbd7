package org.starmesh.internal.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** LAS in every version and point format, with extra bytes, and LAZ with chunks of either kind or none. */
final class LasFiles {
    static final String WKT = "PROJCS[\"a\",GEOGCS[\"b\",AUTHORITY[\"EPSG\",\"4171\"]],AUTHORITY[\"EPSG\",\"2154\"]]";

    private static final int[] SIZES = {20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67};
    private static final int[] COLOUR_AT = {0, 0, 20, 28, 0, 28, 0, 30, 30, 0, 30};

    /** One byte without a meaning, and a scaled short. */
    private static final int EXTRA = 3;

    private static final int NO_HEIGHT = -32768;

    private final Random random;
    private final int format;
    private final int minor;
    private final boolean compressed;
    private final Map<String, List<Double>> columns = new HashMap<>();
    private final List<byte[]> rows = new ArrayList<>();

    private LasFiles(Random random, int format, boolean compressed) {
        this.random = random;
        this.format = format;
        this.compressed = compressed;
        minor = random.nextInt(format > 5 ? 4 : format > 3 ? 3 : format > 1 ? 2 : 0, 5);
        long steady = random.nextLong();
        for (int count = compressed && format == 4 ? 1 : random.nextInt(1, 80); rows.size() < count; ) {
            // The tests' compressor codes only coordinates and extra bytes, so all else stays as it is.
            // It cannot code a wave packet, which only the first point of a chunk holds uncompressed.
            rows.add(row(new Random(compressed ? steady : random.nextLong())));
        }
    }

    static Made plain(Random random) {
        return new LasFiles(random, random.nextInt(SIZES.length), false).write();
    }

    static Made compressed(Random random) {
        return new LasFiles(random, Made.pick(random, List.of(0, 1, 2, 3, 4, 6, 7, 8)), true).write();
    }

    private int note(String name, int value) {
        Made.add(columns, name, value);
        return value;
    }

    private byte[] row(Random other) {
        ByteBuffer row = ByteBuffer.allocate(SIZES[format] + EXTRA).order(ByteOrder.LITTLE_ENDIAN);
        for (int axis = 0; axis < 3; axis++) {
            int stored = compressed ? random.nextInt(-100_000, 100_000) : random.nextInt();
            row.putInt(stored);
            Made.add(columns, "xyz".substring(axis, axis + 1), stored * 0.001 + 500_000.0 * axis);
        }
        row.putShort((short) note("intensity", compressed && format < 6 ? 0 : other.nextInt(1 << 16)));
        int width = format < 6 ? 3 : 4;
        int returns = note("return_number", compressed ? 1 : other.nextInt(1 << width))
                | note("number_of_returns", compressed ? 1 : other.nextInt(1 << width)) << width;
        int scan =
                note("scan_direction_flag", other.nextInt(2)) << 6 | note("edge_of_flight_line", other.nextInt(2)) << 7;
        int flags = note("synthetic", other.nextInt(2))
                | note("key_point", other.nextInt(2)) << 1
                | note("withheld", other.nextInt(2)) << 2;
        if (format < 6) {
            row.put((byte) (returns | scan)).put((byte) (note("classification", other.nextInt(32)) | flags << 5));
            row.put((byte) note("scan_angle", other.nextInt(-90, 91)))
                    .put((byte) note("user_data", other.nextInt(256)));
        } else {
            row.put((byte) returns).put((byte) (flags
                    | note("overlap", other.nextInt(2)) << 3
                    | note("scanner_channel", other.nextInt(4)) << 4
                    | scan));
            row.put((byte) note("classification", other.nextInt(256)))
                    .put((byte) note("user_data", other.nextInt(256)));
            int angle = other.nextInt(-30_000, 30_001);
            row.putShort((short) angle);
            Made.add(columns, "scan_angle", angle * 0.006);
        }
        row.putShort((short) note("point_source_id", other.nextInt(1 << 16)));
        if (format != 0 && format != 2) {
            row.putDouble(note("gps_time", other.nextInt()));
        }
        for (String name :
                List.of("red", "green", "blue", "nir").subList(0, COLOUR_AT[format] == 0 ? 0 : format < 8 ? 3 : 4)) {
            row.putShort((short) note(name, compressed && format < 6 ? 40_000 : other.nextInt(1 << 16)));
        }
        int height = random.nextInt(10) == 0 ? NO_HEIGHT : random.nextInt(-30_000, 30_000);
        Made.add(columns, "height", height == NO_HEIGHT ? Double.NaN : height * 0.25 + 3);
        return row.position(SIZES[format])
                .put((byte) random.nextInt())
                .putShort((short) height)
                .array();
    }

    private Made write() {
        int size = minor == 4 ? 375 : minor == 3 ? 235 : 227;
        ByteBuffer out = Made.buffer().put(Made.bytes("LASF")).put(24, (byte) 1).put(25, (byte) minor);
        out.putShort(94, (short) size)
                .put(104, (byte) (compressed ? format | 128 : format))
                .putShort(105, (short) (SIZES[format] + EXTRA));
        out.putInt(107, format < 6 ? rows.size() : 0).putInt(100, compressed ? 3 : 2);
        for (int axis = 0; axis < 3; axis++) {
            out.putDouble(131 + 8 * axis, 0.001).putDouble(155 + 8 * axis, 500_000.0 * axis);
        }
        out.position(size);
        ByteBuffer extra = Made.buffer()
                .put(3, (byte) 1)
                .put(194, (byte) 4)
                .put(195, (byte) 25)
                .putLong(192 + 40, NO_HEIGHT)
                .put(196, Made.bytes("height"));
        record(
                out,
                "LASF_Spec",
                4,
                Made.written(
                        extra.putDouble(192 + 112, 0.25).putDouble(192 + 136, 3).position(384)));
        ByteBuffer keys = Made.buffer();
        IntStream.of(1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, 2154).forEach(word -> keys.putShort((short) word));
        record(out, "LASF_Projection", 34735, Made.written(keys));
        LazWriter laz = new LazWriter(random, format, SIZES[format]);
        if (compressed) {
            record(out, "laszip encoded", 22204, laz.describe(EXTRA));
        }
        out.putInt(96, out.put(new byte[random.nextInt(3)]).position());
        if (compressed) {
            laz.write(rows, out);
        } else {
            rows.forEach(out::put);
        }
        if (minor == 4) {
            out.putShort(6, (short) 16)
                    .putLong(247, rows.size())
                    .putLong(235, out.position())
                    .putInt(243, 1);
            out.putShort((short) 0)
                    .put(Arrays.copyOf(Made.bytes("LASF_Projection"), 16))
                    .putShort((short) 2112);
            out.putLong(WKT.length() + 1).put(new byte[32]).put(Made.bytes(WKT + "\0"));
        }
        return new Made(Made.written(out), columns);
    }

    static void record(ByteBuffer out, String user, int number, byte[] payload) {
        out.putShort((short) 0).put(Arrays.copyOf(Made.bytes(user), 16)).putShort((short) number);
        out.putShort((short) payload.length).put(new byte[32]).put(payload);
    }
}
