package org.starmesh.internal.format.las;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.starmesh.internal.base.geometry.Box;
import org.starmesh.internal.format.las.LazSplit.LazChunk;

/** The octree of a COPC 1.0 file. Each node with points is one LAZ chunk, and its key gives a cube that holds them. */
final class CopcOctree {
    /** The record of information begins with the centre of the root's cube, and half its side. */
    private static final int HALF_SIDE_AT = 3 * Double.BYTES;

    /** An entry has a key (level, x, y, z), and then its chunk's offset, bytes and points. */
    private static final int ENTRY_BYTES = 32;

    private CopcOctree() {}

    /**
     * The cube of each chunk. There are none unless the octree agrees with the header's box and with all chunks, since a tool that
     * knows only LAZ may have changed the points and kept the old records.
     *
     * @param margin how far rounding may have moved a point out of its cube
     */
    static Map<LazChunk, Box> cubes(LasHeader header, Box bounds, double margin, List<LazChunk> chunks) {
        ByteBuffer info = header.record(LasHeader.RecordType.COPC_INFO);
        if (info.limit() < HALF_SIDE_AT + Double.BYTES) {
            return Map.of();
        }
        Box root = cube(info, 0, 0, 0, 0).grown(2 * margin);
        if (!IntStream.range(0, 3)
                .allMatch(axis -> root.low(axis) <= bounds.low(axis) && bounds.high(axis) <= root.high(axis))) {
            return Map.of();
        }
        // The record is all pages, one after another, so the entries that point to a page need not be followed.
        ByteBuffer entries = header.record(LasHeader.RecordType.COPC_HIERARCHY);
        Map<LazChunk, Box> cubes = new HashMap<>();
        for (int at = 0; at + ENTRY_BYTES <= entries.limit(); at += ENTRY_BYTES) {
            LazChunk chunk = new LazChunk(entries.getLong(at + 16), entries.getInt(at + 24), entries.getInt(at + 28));
            Box cube = cube(
                            info,
                            entries.getInt(at),
                            entries.getInt(at + 4),
                            entries.getInt(at + 8),
                            entries.getInt(at + 12))
                    .grown(margin);
            if (chunk.rows() > 0 && cube.touches(bounds)) {
                cubes.put(chunk, cube);
            }
        }
        return cubes.keySet().containsAll(chunks) ? cubes : Map.of();
    }

    private static Box cube(ByteBuffer info, int level, int... place) {
        double half = info.getDouble(HALF_SIDE_AT);
        double side = Math.scalb(2 * half, -level);
        double[] bounds = new double[6];
        for (int axis = 0; axis < 3; axis++) {
            bounds[axis] = info.getDouble(Double.BYTES * axis) - half + place[axis] * side;
            bounds[3 + axis] = bounds[axis] + side;
        }
        return Box.of(bounds);
    }
}
