package org.starmesh.internal.kernel.stars;

import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.neighbours.Neighbours;
import org.starmesh.internal.base.points.PointBlock;

/** The points that are about to cut a {@link VoronoiPolygon}, each with its line a s + b t <= c in the polygon's plane. */
final class Bisectors {
    private final PointBlock points;
    private final TangentFrame frame;
    private final int[] listed = new int[Neighbours.COUNT + 1];

    final double[] a = new double[Neighbours.COUNT];
    final double[] b = new double[Neighbours.COUNT];
    final double[] c = new double[Neighbours.COUNT];

    /** The 1-norms of the points' offsets from the anchor. */
    final double[] lengths = new double[Neighbours.COUNT];

    private int count;

    Bisectors(PointBlock points, TangentFrame frame) {
        this.points = points;
        this.frame = frame;
    }

    void put(int place, int point) {
        listed[place] = point;
    }

    /** Draws the lines of the first points. Doing that before any cuts fetches them from memory at once. */
    void draw(int first) {
        count = first;
        for (int i = 0; i < first; i++) {
            Vec offset = Vec.between(points, frame.anchor, listed[i]);
            a[i] = frame.alongU(offset);
            b[i] = frame.alongV(offset);
            c[i] = frame.bisectorAt(listed[i], offset);
            lengths[i] = Math.abs(offset.x()) + Math.abs(offset.y()) + Math.abs(offset.z());
        }
    }

    int point(int place) {
        return listed[place];
    }

    /**
     * The place of the line that is met first on the way along another, from (s / weight, t / weight). It is NONE if there is
     * none, or unless all lines certainly leave room there, but for those that are known to pass {@code through} it.
     */
    int next(int along, double s, double t, double weight, double error, int through) {
        double alongA = a[along];
        double alongB = b[along];
        int best = 0;
        long tight = 0;
        for (int i = 0; i < count; i++) {
            double room = c[i] * weight - a[i] * s - b[i] * t;
            double inverseDistance = (alongA * b[i] - a[i] * alongB) / (room + 2 * error);
            tight += Double.doubleToRawLongBits(room - error) >>> 63;
            // The rank's lowest bits hold the line's index. If a near tie goes wrong, the next corner shows it.
            int rank = (int) (Double.doubleToRawLongBits(inverseDistance) >> Integer.SIZE) & -Neighbours.COUNT;
            best = Math.max(best, rank | i);
        }
        return tight == through && best >= Neighbours.COUNT ? best % Neighbours.COUNT : VoronoiPolygon.NONE;
    }
}
