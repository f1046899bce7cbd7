package org.starmesh.internal.pipeline.count;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.starmesh.internal.pipeline.triangulate.EditableCellMesh;

/**
 * The open edges that start at one cell's points.
 *
 * @param loops the loops that stay in the cell
 * @param chains for the others, pairs of ids: the point at which a chain enters the cell, and the one it leaves for
 * @param starts the points at which an open edge starts
 */
record CellBoundary(int loops, long[] chains, int[] starts) {
    static CellBoundary of(CellFaces faces) {
        // Around a vertex, every neighbour is once after it and once before it, but for the ends of its open edges.
        int[] corners = faces.corners;
        long[] differences = new long[faces.points.size()];
        long[] squares = new long[faces.points.size()];
        for (int at = 0; at < corners.length; at += 3) {
            for (int k = 0; k < 3; k++) {
                long after = corners[at + (k + 1) % 3];
                long before = corners[at + (k + 2) % 3];
                differences[corners[at + k]] += after - before;
                squares[corners[at + k]] += after * after - before * before;
            }
        }
        EditableCellMesh editable = faces.editable;
        int[] starts = IntStream.range(0, editable.own())
                .filter(point -> differences[point] != 0)
                .toArray();
        IntUnaryOperator next = point -> (int) ((squares[point] / differences[point] + differences[point]) / 2);
        BitSet seen = new BitSet();
        LongArrayList chains = new LongArrayList();
        for (int start : starts) {
            if (!editable.owns((int) (next.applyAsInt(start) - differences[start]))) {
                chains.add(editable.id(start));
                chains.add(editable.id(follow(editable, start, next, seen)));
            }
        }
        int loops = 0;
        for (int start : starts) {
            if (!seen.get(start)) {
                follow(editable, start, next, seen);
                loops++;
            }
        }
        return new CellBoundary(loops, chains.toLongArray(), starts);
    }

    private static int follow(EditableCellMesh editable, int start, IntUnaryOperator next, BitSet seen) {
        int point = start;
        while (editable.owns(point) && !seen.get(point)) {
            seen.set(point);
            point = next.applyAsInt(point);
        }
        return point;
    }
}
