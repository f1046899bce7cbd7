package org.starmesh.internal.winding;

import org.starmesh.internal.surface.Surface;

/** Walks over the edges that have two faces. */
final class Joints {
    private Joints() {}

    /** Hears of the edge ab. Its faces are {@code opposed} if they wind opposite ways as they stand. */
    @FunctionalInterface
    interface Visitor {
        void visit(int a, int b, int face, int other, boolean opposed);
    }

    static void visit(Surface surface, Visitor visitor) {
        // For the far end of an edge: the near end plus one, then twice the face, plus one if the edge runs inward.
        long[] met = new long[surface.points().size()];
        for (int vertex = 0; vertex < met.length; vertex++) {
            for (int corner = surface.firstCorner(vertex);
                    corner != Surface.NONE;
                    corner = surface.nextCorner(corner)) {
                for (int inward = 0; inward < 2; inward++) {
                    int end = inward == 0 ? surface.after(corner) : surface.before(corner);
                    if (end < vertex) {
                        continue;
                    }
                    long last = met[end];
                    if (last >>> Integer.SIZE == vertex + 1) {
                        visitor.visit(vertex, end, corner / 3, (int) last >> 1, (last & 1) == inward);
                    } else {
                        met[end] = (vertex + 1L) << Integer.SIZE | (2 * (corner / 3) + inward);
                    }
                }
            }
        }
    }
}
