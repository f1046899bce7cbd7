package org.starmesh.internal.kernel.winding;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.starmesh.internal.base.mesh.TriangleMesh;

/** Walks over the edges that have two faces. No step has a branch that is hard to predict. */
final class InteriorEdges {
    /** How many corners are paired before the visitor is called: few enough to stay in the processor's first cache. */
    private static final int BATCH = 1024;

    private final TriangleMesh surface;

    /** For the greater end of an edge: the lesser end plus one, then the corner at which the edge was last seen to start. */
    private final long[] lastSeen;

    /** For each edge, the two corners at which it starts. */
    private final int[] found = new int[2 * (BATCH + 1)];

    /**
     * Takes the edge ab, with a less than b. Its faces are {@code opposed} if they wind opposite ways as they stand.
     */
    @FunctionalInterface
    interface EdgeVisitor {
        void visit(int a, int b, int face, int other, boolean opposed);
    }

    private InteriorEdges(TriangleMesh surface) {
        this.surface = surface;
        lastSeen = new long[surface.points().size()];
    }

    /** Visits the edges that start at two of the given corners. */
    static void visit(TriangleMesh surface, IntArrayList starts, EdgeVisitor visitor) {
        InteriorEdges edges = new InteriorEdges(surface);
        int[] corners = edges.byLesserEnd(starts);
        for (int from = 0; from < corners.length; from += BATCH) {
            edges.report(edges.pair(corners, from, Math.min(from + BATCH, corners.length)), visitor);
        }
    }

    /** The corners, sorted by the lesser end of the edge that starts at each. */
    private int[] byLesserEnd(IntArrayList corners) {
        int[] starts = new int[lastSeen.length + 1];
        for (int i = 0; i < corners.size(); i++) {
            starts[lesser(corners.getInt(i)) + 1]++;
        }
        for (int vertex = 0; vertex < lastSeen.length; vertex++) {
            starts[vertex + 1] += starts[vertex];
        }
        int[] sorted = new int[corners.size()];
        for (int i = 0; i < sorted.length; i++) {
            sorted[starts[lesser(corners.getInt(i))]++] = corners.getInt(i);
        }
        return sorted;
    }

    private int lesser(int corner) {
        return Math.min(surface.vertex(corner), surface.after(corner));
    }

    /** Lists the edges that some corners are the second to start, and returns their number. */
    private int pair(int[] corners, int from, int to) {
        int count = 0;
        for (int i = from; i < to; i++) {
            int start = surface.vertex(corners[i]);
            int end = surface.after(corners[i]);
            int lesser = Math.min(start, end);
            int greater = start ^ end ^ lesser;
            long last = lastSeen[greater];
            lastSeen[greater] = (lesser + 1L) << Integer.SIZE | corners[i];
            found[2 * count] = corners[i];
            found[2 * count + 1] = (int) last;
            count += (lesser - (int) (last >>> Integer.SIZE)) >>> 31;
        }
        return count;
    }

    private void report(int count, EdgeVisitor visitor) {
        for (int at = 0; at < 2 * count; at += 2) {
            int start = surface.vertex(found[at]);
            int end = surface.after(found[at]);
            visitor.visit(
                    Math.min(start, end),
                    Math.max(start, end),
                    found[at] / 3,
                    found[at + 1] / 3,
                    start == surface.vertex(found[at + 1]));
        }
    }
}
