package org.starmesh.internal.winding;

import org.starmesh.internal.surface.Surface;

/** Walks over the edges that have two faces. */
final class Joints {
    /** The edges that are found before the visitor hears of them. Finding them then needs no branch. */
    private static final int BATCH = 1024;

    private final Surface surface;

    /** For the far end of an edge: the near end plus one, then twice the face, plus one if the edge runs inward. */
    private final long[] met;

    /** Four for each edge: its ends, and its two faces in the form that {@code met} has. */
    private final int[] found = new int[4 * (BATCH + 2)];

    private int count;

    /** Hears of the edge ab. Its faces are {@code opposed} if they wind opposite ways as they stand. */
    @FunctionalInterface
    interface Visitor {
        void visit(int a, int b, int face, int other, boolean opposed);
    }

    private Joints(Surface surface) {
        this.surface = surface;
        met = new long[surface.points().size()];
    }

    static void visit(Surface surface, Visitor visitor) {
        Joints joints = new Joints(surface);
        for (int vertex = 0; vertex < joints.met.length; vertex++) {
            joints.around(vertex, visitor);
        }
        joints.tell(visitor);
    }

    private void around(int vertex, Visitor visitor) {
        for (int corner = surface.firstCorner(vertex); corner != Surface.NONE; corner = surface.nextCorner(corner)) {
            meet(vertex, surface.after(corner), 2 * (corner / 3));
            meet(vertex, surface.before(corner), 2 * (corner / 3) + 1);
            if (count >= BATCH) {
                tell(visitor);
            }
        }
    }

    private void meet(int vertex, int end, int side) {
        long last = met[end];
        met[end] = (vertex + 1L) << Integer.SIZE | side;
        found[4 * count] = vertex;
        found[4 * count + 1] = end;
        found[4 * count + 2] = side;
        found[4 * count + 3] = (int) last;
        // It counts if this vertex has met that end before, and is the lesser of the two.
        count += ((vertex - (int) (last >>> Integer.SIZE)) & (vertex - end)) >>> 31;
    }

    private void tell(Visitor visitor) {
        for (int at = 0; at < 4 * count; at += 4) {
            int side = found[at + 2];
            int other = found[at + 3];
            visitor.visit(found[at], found[at + 1], side >> 1, other >> 1, ((side ^ other) & 1) == 0);
        }
        count = 0;
    }
}
