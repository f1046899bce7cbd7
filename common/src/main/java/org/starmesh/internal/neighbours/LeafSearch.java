package org.starmesh.internal.neighbours;

import java.util.Arrays;
import org.starmesh.internal.geometry.Vec;
import org.starmesh.internal.points.PointBlock;

/**
 * Finds what {@link Nearest} finds, but for a whole leaf at once: it gathers the points around the leaf, and each point
 * sifts those. The radius is a guess from the leaf before; a point for which it was too small is searched for alone.
 */
final class LeafSearch {
    private static final int ROOM = 1024;
    private static final int BUCKETS = 48;

    private final KdTree tree;
    private final PointBlock points;
    private final Nearest alone;
    private final int wanted;
    private final int[] lists;
    private final double[] reaches;
    private final int[] further;
    private final float[] horizons;
    private final double[] x = new double[ROOM];
    private final double[] y = new double[ROOM];
    private final double[] z = new double[ROOM];
    private final int[] gathered = new int[ROOM];
    private final double[] squares = new double[ROOM];
    private final int[] close = new int[ROOM];
    private final int[] bucketEnds = new int[BUCKETS + 2];
    private final int[] sorted = new int[ROOM];
    private final double[] sortedSquares = new double[ROOM];
    private int size;

    /** The squared radius that held the neighbours of the last points. */
    private double usual;

    /** It fills the arrays of {@link Neighbours}. The horizons are in squared reaches. */
    LeafSearch(KdTree tree, int wanted, int[] lists, double[] reaches, int[] further, float[] horizons) {
        this.lists = lists;
        this.reaches = reaches;
        this.further = further;
        this.horizons = horizons;
        this.tree = tree;
        this.wanted = wanted;
        points = tree.points();
        alone = new Nearest(tree, wanted);
    }

    void search(int leaf) {
        double radius = 1.75 * usual;
        size = 0;
        boolean fits = radius > 1e-290 && gather(0, leaf, radius);
        for (int point = tree.start(leaf); point < tree.end(leaf); point++) {
            double square;
            int count = fits ? sift(point, radius) : 0;
            if (count > 0) {
                System.arraycopy(sorted, 1, lists, point * wanted, wanted);
                square = sortedSquares[wanted];
                keepFurther(point, count, radius);
            } else {
                alone.around(point, wanted);
                System.arraycopy(alone.found(), 0, lists, point * wanted, wanted);
                square = Vec.between(points, point, alone.found()[wanted - 1]).squared();
            }
            reaches[point] = Math.sqrt(square);
            usual = fits ? 0.75 * usual + 0.25 * Math.min(square, 3 * usual) : square;
        }
    }

    /** They are sorted by their buckets, so none that is left out lies in a bucket before that of the first one left out. */
    private void keepFurther(int point, int count, double radius) {
        int end = wanted + 1 + Neighbours.FURTHER;
        for (int at = wanted + 1; at < end; at++) {
            further[Neighbours.FURTHER * point + at - wanted - 1] = sorted[Math.min(at, count - 1)];
        }
        double known = count <= end ? radius : sortedSquares[end] - radius / BUCKETS;
        horizons[point] = (float) Math.min(ROOM, 0.999 * known / sortedSquares[wanted]);
    }

    private boolean gather(int node, int leaf, double radius) {
        double[] boxes = tree.boxes;
        int at = 6 * node;
        int own = 6 * leaf;
        double dx = KdTree.gap(boxes[at] - boxes[own + 3], 0, boxes[at + 3] - boxes[own]);
        double dy = KdTree.gap(boxes[at + 1] - boxes[own + 4], 0, boxes[at + 4] - boxes[own + 1]);
        double dz = KdTree.gap(boxes[at + 2] - boxes[own + 5], 0, boxes[at + 5] - boxes[own + 2]);
        if (dx * dx + dy * dy + dz * dz > radius) {
            return true;
        }
        if (!tree.isLeaf(node)) {
            return gather(node + 1, leaf, radius) && gather(tree.right(node), leaf, radius);
        }
        if (size + tree.end(node) - tree.start(node) >= ROOM) {
            return false;
        }
        take(node, leaf, radius);
        return true;
    }

    private void take(int node, int leaf, double radius) {
        int count = size;
        for (int i = tree.start(node); i < tree.end(node); i++) {
            x[count] = tree.x[i];
            y[count] = tree.y[i];
            z[count] = tree.z[i];
            gathered[count] = i;
            count += KdTree.below(tree.distance(leaf, tree.x[i], tree.y[i], tree.z[i]), radius);
        }
        size = count;
    }

    /** Sorts the point itself and the others within the radius into {@code sorted}. It returns their number, or 0 if that is too low. */
    private int sift(int point, double radius) {
        double px = tree.x[point];
        double py = tree.y[point];
        double pz = tree.z[point];
        int count = 0;
        for (int i = 0; i < size; i++) {
            double dx = x[i] - px;
            double dy = y[i] - py;
            double dz = z[i] - pz;
            double square = dx * dx + dy * dy + dz * dz;
            squares[count] = square;
            close[count] = gathered[i];
            count += KdTree.below(square, radius);
        }
        if (count <= wanted) {
            return 0;
        }
        sort(count, BUCKETS / radius);
        return sorted[0] == point ? count : 0;
    }

    /** Squared distances on a surface are spread evenly, so after a pass into buckets little is left to sort. */
    private void sort(int count, double scale) {
        Arrays.fill(bucketEnds, 0);
        for (int i = 0; i < count; i++) {
            bucketEnds[(int) (squares[i] * scale) + 1]++;
        }
        int sum = 0;
        int needed = count;
        for (int bucket = 1; bucket < bucketEnds.length; bucket++) {
            sum += bucketEnds[bucket];
            bucketEnds[bucket] = sum;
            needed = Math.min(needed, sum + ((sum - wanted - 1) >>> 31 << 20));
        }
        for (int i = 0; i < count; i++) {
            int at = bucketEnds[(int) (squares[i] * scale)]++;
            sorted[at] = close[i];
            sortedSquares[at] = squares[i];
        }
        for (int i = 1; i < needed; i++) {
            if (sortedSquares[i] <= sortedSquares[i - 1]) {
                Nearest.insert(points, sorted, sortedSquares, i, sorted[i], sortedSquares[i]);
            }
        }
    }
}
