package org.starmesh.internal.base.neighbours;

import java.util.Arrays;
import org.starmesh.internal.base.geometry.Vec;

/**
 * Finds the nearest neighbours of a point in no particular order. For wide neighbourhoods that is many times faster than
 * {@link Nearest}. Points that tie with the last one are all found, so the set depends on the coordinates alone. One
 * object serves many searches, on one thread.
 */
public final class NearestSet {
    /** A search starts with a ball that held this many times the wanted points at the place of the search before. */
    private static final double FIRST_BALL = 1.3;

    /** A ball that held too few points is tried again, up to this many times as large in area. */
    private static final double MAX_GROWTH = 3;

    /** The squared distances are counted in so many equal ranges, so that only one range needs a selection. */
    private static final int BUCKETS = 16;

    private final KdTree tree;
    private final BallSearch balls;
    private final BallSearch.LeafVisitor collector = this::collect;
    private final int[] buckets = new int[BUCKETS + 1];
    private final int[] found;
    private final double[] squares;
    private final double[] scratch;
    private int centre = -1;
    private int wanted;
    private int count;
    private double squaredRadius;

    /** The last squared radius over the number of points that it held. */
    private double squarePerPoint = Double.POSITIVE_INFINITY;

    /** For searches of up to {@code most} points. */
    public NearestSet(KdTree tree, int most) {
        this.tree = tree;
        balls = new BallSearch(tree);
        found = new int[3 * most + KdTree.LEAF + 1];
        squares = new double[found.length];
        scratch = new double[found.length];
    }

    /** Finds the neighbours of one of the tree's points, and returns their number: fewer only if the tree runs out. Asking
     * for fewer of the same point next costs no search.
     */
    public int around(int point, int neighbours) {
        boolean narrower = point == centre && neighbours <= wanted;
        centre = point;
        wanted = neighbours;
        if (!narrower) {
            gather();
        }
        trim();
        squarePerPoint = squaredRadius / Math.max(1, count);
        return count;
    }

    private void gather() {
        double ball = FIRST_BALL * squarePerPoint * wanted;
        search(ball);
        if (count < wanted && MAX_GROWTH * count > FIRST_BALL * wanted) {
            search(FIRST_BALL * ball * wanted / count);
        }
        if (count < wanted) {
            search(Double.POSITIVE_INFINITY);
        }
    }

    private void search(double ball) {
        count = 0;
        squaredRadius = ball;
        balls.searchLeaves(centre, Vec.ZERO, ball, collector);
    }

    private double collect(int leaf, double limit) {
        for (int first = tree.start(leaf), end = tree.end(leaf); first < end; first += KdTree.LEAF) {
            append(first, Math.min(end, first + KdTree.LEAF));
            if (count >= (squaredRadius < Double.POSITIVE_INFINITY ? 3 * wanted : wanted)) {
                trim();
            }
        }
        return squaredRadius;
    }

    private void append(int from, int to) {
        double x = tree.x[centre];
        double y = tree.y[centre];
        double z = tree.z[centre];
        double limit = squaredRadius;
        int self = centre;
        int size = count;
        for (int i = from; i < to; i++) {
            double dx = tree.x[i] - x;
            double dy = tree.y[i] - y;
            double dz = tree.z[i] - z;
            double square = dx * dx + dy * dy + dz * dz;
            found[size] = i;
            squares[size] = square;
            size += (1 - KdTree.below(limit, square)) & -(i ^ self) >>> 31;
        }
        count = size;
    }

    /** Keeps the wanted points and their ties. Ties beyond as many again, as around the centre of a sphere, are dropped. */
    private void trim() {
        double limit = count == 0 ? 0 : select(Math.min(wanted, count) - 1);
        int kept = 0;
        int ties = wanted;
        for (int i = 0; i < count; i++) {
            double square = squares[i];
            found[kept] = found[i];
            squares[kept] = square;
            kept += square == limit && ties-- > 0 ? 1 : KdTree.below(square, limit);
        }
        count = kept;
        squaredRadius = limit;
    }

    /** The squared distance of a given rank. */
    private double select(int rank) {
        double scale = squaredRadius > Double.MIN_NORMAL * BUCKETS ? BUCKETS / squaredRadius : 0;
        Arrays.fill(buckets, 0);
        for (int i = 0; i < count; i++) {
            buckets[(int) (squares[i] * scale)]++;
        }
        int bucket = 0;
        int rest = rank;
        while (rest >= buckets[bucket]) {
            rest -= buckets[bucket++];
        }
        int size = 0;
        for (int i = 0; i < count; i++) {
            scratch[size] = squares[i];
            size += (((int) (squares[i] * scale) ^ bucket) - 1) >>> 31;
        }
        return quickselect(rest, size);
    }

    private double quickselect(int rank, int size) {
        int from = 0;
        int to = size;
        while (true) {
            double pivot = scratch[(from + to) >>> 1];
            int below = partition(from, to, pivot);
            if (rank < below) {
                to = below;
            } else {
                from = partition(below, to, Math.nextUp(pivot));
                if (rank < from) {
                    return pivot;
                }
            }
        }
    }

    /** Moves the values under the limit to the front of a range, and returns where they end. */
    private int partition(int from, int to, double limit) {
        int end = from;
        for (int i = from; i < to; i++) {
            double value = scratch[i];
            scratch[i] = scratch[end];
            scratch[end] = value;
            end += KdTree.below(value, limit);
        }
        return end;
    }

    /** The points that the last search found. The next one overwrites them. */
    public int[] found() {
        return found;
    }

    /** The squared distance to one of the points found. */
    public double square(int place) {
        return squares[place];
    }

    /** The distance to the farthest point found. */
    public double radius() {
        return Math.sqrt(squaredRadius);
    }
}
